import { amount, percent, quantity } from "../../formats/figures.js";
import { areAlike, compareGoal } from "../../formats/plans/comparison.js";
import { distanceText } from "../../formats/plans/distances.js";
import { describeGoal, describeProof, goalLabel } from "../../formats/plans/proof.js";
import type { FacilityProblem } from "../../problem/facility.js";
import type { AnyPlan } from "../../problem/plan.js";
import { colourOf, type Markup, markup } from "../markup.js";
import { figures, warning } from "../page.js";
import type { Today } from "./comparison.js";
import type { Shown } from "./shown.js";

function costParts({
  fixedCost,
  serviceCost,
  handlingCost = 0,
  penaltyCost = 0,
  cost,
}: Shown["plan"]): Markup | false {
  if (fixedCost === 0 && penaltyCost === 0 && handlingCost === 0) return false;
  const parts = Object.entries({
    Fixed: fixedCost,
    Service: serviceCost,
    ...(handlingCost > 0 && { Handling: handlingCost }),
    ...(penaltyCost > 0 && { Unserved: penaltyCost }),
  });
  const hasShares = cost > 0 && parts.every(([, part]) => part >= 0);
  const bars = parts.map(
    ([, part], index) => markup`<i style="width:${(100 * part) / cost}%;background:${colourOf(index)}"></i>`,
  );
  const keys = parts.map(
    ([name, part], index) =>
      markup`<span><b style="color:${colourOf(index)}">■</b> ${name} ${amount(part)}${hasShares && ` (${percent(part / cost)})`}</span>`,
  );
  return markup`${hasShares && markup`<div class="split">${bars}</div>`}<p class="legend">${keys}</p>`;
}

/** The figures that a reader wants first. `today` is the plan that this one is compared with. */
export function headline(
  problem: FacilityProblem,
  { plan, distances }: Shown,
  today: Today | undefined,
): Markup {
  const { goal, cost, unserved = [] } = plan;
  const before = today?.isCosted && areAlike(problem, today.plan, plan) ? today.plan.cost : undefined;
  const onGoal = today?.isCosted && compareGoal(problem, today.plan, plan);
  const saving = before === undefined ? 0 : before - cost;
  return markup`<section>${goal && markup`<p class="lead">${goalLabel(goal)}: ${describeGoal(problem, goal, plan)}.</p>`}${onGoal && markup`<p>Today: ${onGoal}.</p>`}${figures(
    [
      ["Total cost", amount(cost)],
      before !== undefined && [
        saving >= 0 ? "Saved on today" : "Added to today",
        `${amount(Math.abs(saving))}${before > 0 ? ` (${percent(Math.abs(saving) / before)})` : ""}`,
      ],
      ["Open sites", `${quantity(plan.open.length)} of ${quantity(problem.siteIds.length)}`],
      ["Customers", quantity(problem.customerIds.length)],
      unserved.length > 0 && ["Unserved", quantity(unserved.length)],
      distances && ["Mean distance", distanceText(problem, distances.mean)],
      distances && ["Greatest distance", distanceText(problem, distances.greatest)],
    ],
  )}${costParts(plan)}
${plan.status && markup`<p>This plan is ${describeProof(plan as AnyPlan, true)}.</p>`}
${plan.warnings.map(warning)}</section>`;
}
