import { amount, quantity } from "../../formats/figures.js";
import { distanceText } from "../../formats/plans/distances.js";
import { describeGoal } from "../../formats/plans/proof.js";
import { plansOf, sweepTable } from "../../formats/plans/sweep-table.js";
import { checkOptions, LIST, TEXT } from "../../problem/checks.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { counted } from "../../problem/phrases.js";
import type { Sweep } from "../../problem/plan.js";
import { PlanMaps } from "../map/plan-maps.js";
import { VIEWER } from "../map/viewer.generated.js";
import { type Markup, markup } from "../markup.js";
import { figures, htmlTable, note, page, section, warning } from "../page.js";
import type { ReportOptions } from "./plan-report.js";
import { type Shown, showPlan } from "./shown.js";
import { bestPlace, sweepCharts } from "./sweep-curves.js";

function lead(problem: FacilityProblem, { plan, distances }: Shown): Markup {
  const sites = counted(plan.open.length, "site");
  const words = plan.goal
    ? `The best has ${sites}: ${describeGoal(problem, plan.goal, plan)}.`
    : `The cheapest has ${sites}.`;
  return markup`<section><p class="lead">${words}</p>${figures([
    ["Total cost", amount(plan.cost)],
    ["Candidate sites", quantity(problem.siteIds.length)],
    ["Customers", quantity(problem.customerIds.length)],
    distances && ["Mean distance", distanceText(problem, distances.mean)],
    distances && ["Greatest distance", distanceText(problem, distances.greatest)],
  ])}${problem.doubts?.map(warning)}</section>`;
}

/** One HTML file about a sweep, with its curve, its table and any of its plans on the map. */
export function renderSweepReport(
  problem: FacilityProblem,
  sweep: Sweep,
  options: Pick<ReportOptions, "title" | "notes"> = {},
): string {
  checkOptions(options, { title: TEXT, notes: LIST });
  const { title = "Plans by number of sites", notes = [] } = options;
  const plans = plansOf(sweep);
  const shown = plans.map((plan) => showPlan(problem, plan));
  const best = bestPlace(plans);
  const maps = problem.geometry && new PlanMaps(problem, problem.geometry, shown);
  const choices = plans.map(
    ({ count, cost }, place) =>
      markup`<option value="${place}"${place === best && " selected"}>${counted(count, "site")}, cost ${amount(cost)}</option>`,
  );
  const [headings, ...rows] = sweepTable(problem, sweep, true, (reason) => reason.replaceAll("`", ""));
  const places = new Map(plans.map(({ count }, place) => [count, place]));
  const picks = sweep.plans.map(
    ({ count }) => maps && places.has(count) && markup` data-layer="${places.get(count)}"`,
  );
  const body = [
    lead(problem, shown[best]),
    section("Curve", markup`<div class="charts">${sweepCharts(sweep)}</div>`),
    maps &&
      section(
        "Map",
        markup`<p><label>Plan with <select disabled>${choices}</select></label> <span class="note screen">A point of the curve or a row of the table picks one too.</span></p>`,
        maps.draw(best, "Map of the plan that is picked"),
        maps.legend(),
      ),
    section(
      "Plans",
      htmlTable(headings, rows, { picks, endsInText: true }),
      note("The change is from the row above: + opens, and - closes."),
    ),
    notes.length > 0 && section("Inputs", notes.map(note)),
    maps?.closing(),
  ];
  return page(title, body, { script: maps && VIEWER.hash });
}
