import { quantity } from "../../formats/figures.js";
import { goalLabel } from "../../formats/plans/proof.js";
import { plansOf } from "../../formats/plans/sweep-table.js";
import { counted } from "../../problem/phrases.js";
import type { AnyPlan, Sweep } from "../../problem/plan.js";
import { lineChart, type Pair, type Series } from "../chart.js";
import type { Markup } from "../markup.js";

/** The goal's curve, which for the fewest sites would be a straight line, and the cost's. */
export function sweepCharts(sweep: Sweep): Markup[] {
  const plans = plansOf(sweep);
  const [{ goal, penaltyCost }] = plans;
  const curve = (name: string, value: (plan: AnyPlan) => number, isDashed = false): Series => ({
    name,
    isDashed,
    marks: isDashed
      ? undefined
      : plans.map((plan) => `${counted(plan.count, "site")}: ${quantity(value(plan))}`),
    points: plans.map((plan): Pair => [plan.count, value(plan)]),
  });
  const chart = (label: string, series: Series[]) =>
    lineChart(`${label} by number of sites`, { label: "Open sites", isWhole: true }, label, series);
  const hasParts = plans.some(({ fixedCost }) => fixedCost !== 0) || penaltyCost !== undefined;
  const cost = chart("Cost", [
    curve("Total", (plan) => plan.cost),
    ...(hasParts
      ? [curve("Fixed", (plan) => plan.fixedCost, true), curve("Service", (plan) => plan.serviceCost, true)]
      : []),
    ...(penaltyCost === undefined ? [] : [curve("Unserved", (plan) => plan.penaltyCost ?? 0, true)]),
  ]);
  if (!goal || goal.name === "sites") return [cost];
  const bound = plans.some(({ status }) => status !== "optimal")
    ? [curve("Bound", (plan) => plan.goal?.bound ?? 0, true)]
    : [];
  return [chart(goalLabel(goal), [curve("Best plan", (plan) => plan.goal?.value ?? 0), ...bound]), cost];
}

/** The place among a sweep's plans of the cheapest or, under a goal, of the smallest that does best on it. */
export function bestPlace(plans: AnyPlan[]): number {
  const losses = plans.map(({ goal, cost }) =>
    goal ? (goal.name === "coverage" ? -goal.value : goal.value) : cost,
  );
  return losses.indexOf(losses.reduce((a, b) => Math.min(a, b)));
}
