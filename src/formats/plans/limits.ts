// A plan's limits and alternatives, in words.
import type { Alternative, LimitUse } from "../../problem/plan.js";
import { amount, quantity } from "../figures.js";

export function allowedText({ min, max }: LimitUse): string {
  return [min !== null && `at least ${quantity(min)}`, max !== null && `at most ${quantity(max)}`]
    .filter(Boolean)
    .join(", ");
}

export const usedText = ({ used }: LimitUse): string => (used === null ? "none" : quantity(used));

export const limitText = (use: LimitUse): string => `${use.name}: ${usedText(use)} (${allowedText(use)})`;

export function changeText({ opens, closes }: Alternative): string {
  return (
    [opens.length > 0 && `opens ${opens.join(", ")}`, closes.length > 0 && `closes ${closes.join(", ")}`]
      .filter(Boolean)
      .join("; ") || "the best"
  );
}

export function alternativeText(own: Alternative, bestCost: number, isGrouped = false): string {
  const more = own.cost - bestCost;
  const cost = `${amount(own.cost, isGrouped)}${more === 0 ? "" : ` (${more > 0 ? "+" : ""}${amount(more, isGrouped)})`}`;
  const value = own.goal === undefined ? cost : `${quantity(own.goal)}, at a cost of ${cost}`;
  return `${value}: ${changeText(own)}; its place is ${own.proven ? "proven" : "not proven"}`;
}
