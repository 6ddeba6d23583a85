import { amount, percent, quantity } from "../../formats/figures.js";
import { areAlike } from "../../formats/plans/comparison.js";
import { distanceText } from "../../formats/plans/distances.js";
import { InfeasibleError } from "../../problem/errors.js";
import { evaluate } from "../../problem/evaluate.js";
import type { FacilityProblem, SiteId } from "../../problem/facility.js";
import { counted } from "../../problem/phrases.js";
import type { AnyEvaluation } from "../../problem/plan.js";
import { changesBetween } from "../../problem/plan.js";
import type { PlanMaps } from "../map/plan-maps.js";
import { type Markup, markup } from "../markup.js";
import { htmlTable, section } from "../page.js";
import { type Shown, showPlan } from "./shown.js";

const MAX_NAMED = 100;
/** Marks on a map of half the width. */
const HALF_SIZE = 1.6;

/** Today's plan. One that breaks the new plan's rules has no cost to compare, and is shown as far as it serves. */
export interface Today extends Shown {
  isCosted: boolean;
}

export function showToday(
  problem: FacilityProblem,
  start: AnyEvaluation | readonly SiteId[],
  { plan, within }: Shown,
  maxDistance: number | undefined,
): Today {
  const shown = (today: AnyEvaluation, isCosted: boolean) => ({
    ...showPlan(problem, today),
    within,
    isCosted,
  });
  if ("open" in start) return shown(start, true);
  try {
    return shown(
      evaluate(problem, start, { maxDistance, unservedCost: plan.unservedCost }),
      !plan.capacities,
    );
  } catch (error) {
    if (!(error instanceof InfeasibleError)) throw error;
    return shown(evaluate(problem, start, { maxDistance, unservedCost: 1e30 }), false);
  }
}

function named(heading: string, ids: string[]): Markup {
  const more = ids.length > MAX_NAMED ? `, and ${quantity(ids.length - MAX_NAMED)} more` : "";
  return markup`<p><b>${heading}${ids.length > 0 && ` ${counted(ids.length, "site")}`}:</b> ${ids.slice(0, MAX_NAMED).join(", ") || "none"}${more}</p>`;
}

/** Today's plan beside the new one. In `maps`, they are the second plan and the first. */
export function comparisonSection(
  problem: FacilityProblem,
  shown: Shown,
  today: Today,
  maps: PlanMaps | undefined,
): Markup {
  const { goal, within } = shown.plan;
  const distance = (value: number) => distanceText(problem, value);
  const money = (cost: (plan: Shown["plan"]) => number | undefined) => (it: Shown) =>
    it === today && !today.isCosted ? undefined : cost(it.plan);
  const measures: [string, (it: Shown) => number | undefined, (value: number) => string][] = [
    ["Total cost", money(({ cost }) => cost), amount],
    ["Fixed cost", ({ plan }) => plan.fixedCost, amount],
    ["Service cost", money(({ serviceCost }) => serviceCost), amount],
    ["Handling cost", money(({ handlingCost }) => handlingCost), amount],
    ["Penalties", money(({ penaltyCost }) => penaltyCost), amount],
    ["Open sites", ({ open }) => open.length, quantity],
    [
      "Unserved customers",
      ({ plan }) => plan.unserved?.length ?? (today.plan.unserved || shown.plan.unserved ? 0 : undefined),
      quantity,
    ],
    ["Mean distance", ({ distances }) => distances?.mean, distance],
    ["Greatest distance", ({ distances }) => distances?.greatest, distance],
    [
      `Demand within ${distance(within ?? 0)}`,
      ({ distances }) => (within === undefined ? within : distances?.sharesWithin([within])[0]),
      percent,
    ],
  ];
  // The goal comes first, and money second.
  const first = goal && { coverage: "Demand within", sites: "Open sites", farthest: "Greatest" }[goal.name];
  const isFirst = ([label]: (typeof measures)[number]) =>
    Number(first !== undefined && label.startsWith(first));
  const rows = measures
    .toSorted((a, b) => isFirst(b) - isFirst(a))
    .flatMap(([label, measure, write]) => {
      const [then, now] = [measure(today), measure(shown)];
      if (now === undefined) return [];
      const change =
        then === undefined
          ? ""
          : `${["−", "", "+"][Math.sign(now - then) + 1]}${write(Math.abs(now - then))}`;
      return [[label, then === undefined ? "-" : write(then), write(now), change]];
    });
  const { opens, closes } = changesBetween(today.plan.open, shown.plan.open);
  maps?.compare(0, 1);
  return section(
    "Today and this plan",
    maps && [
      markup`<div class="pair"><div><h3>Today</h3>${maps.draw(1, "Map of today's plan", HALF_SIZE)}</div><div><h3>This plan</h3>${maps.draw(0, "Map of this plan", HALF_SIZE)}</div></div>`,
      maps.legend(),
    ],
    named("Opens", opens),
    named("Closes", closes),
    !today.isCosted &&
      markup`<p class="warning">Today's plan is not known to serve every customer under this plan's rules, so it has no total cost here.</p>`,
    today.isCosted &&
      !areAlike(problem, today.plan, shown.plan) &&
      markup`<p class="warning">The two plans serve different demand, so a lower cost is no saving.</p>`,
    htmlTable(["", "Today", "This plan", "Change"], rows),
  );
}
