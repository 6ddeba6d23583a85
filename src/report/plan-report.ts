import { whatIfWithin } from "../facility/capacity/what-if.js";
import { type SiteOutlook, whatIf } from "../facility/what-if.js";
import { amount, duration, fullness, percent } from "../formats/figures.js";
import { describeProof } from "../formats/plans/proof.js";
import { findAllocation } from "../problem/allocation.js";
import { allow } from "../problem/allowed.js";
import { capacitiesOf } from "../problem/capacities.js";
import { checkOptions, LIST, numberFrom, TEXT } from "../problem/checks.js";
import { type FacilityProblem, findSites } from "../problem/facility.js";
import { counted } from "../problem/phrases.js";
import type { Evaluation, Plan } from "../problem/plan.js";
import { lineChart, type Pair, type Series, stepped } from "./chart.js";
import { planMap } from "./map.js";
import { colourOf, type Markup, markup } from "./markup.js";
import { htmlTable, note, page, section } from "./page.js";

export interface ReportOptions {
  title?: string;
  /** Lines about the inputs and constraints. */
  notes?: string[];
  /** The limit that the plan was made under, so that closing a site respects it too. */
  maxDistance?: number;
}

const MAX_OPEN_ROWS = 5000;
const CLOSED_ROWS = 10;

function headline(problem: FacilityProblem, plan: Evaluation | Plan): Markup {
  const figure = (label: string, value: string) =>
    markup`<div><span class="note">${label}</span><b>${value}</b></div>`;
  const hasSplit = plan.fixedCost >= 0 && plan.serviceCost >= 0 && plan.cost > 0;
  const share = (cost: number) => (hasSplit ? `, ${percent(cost / plan.cost)}` : "");
  const bar = (cost: number, index: number) =>
    markup`<i style="width:${(100 * cost) / plan.cost}%;background:${colourOf(index)}"></i>`;
  return markup`<section><div class="figures">${[
    figure("Total cost", amount(plan.cost)),
    figure(`Fixed${share(plan.fixedCost)}`, amount(plan.fixedCost)),
    figure(`Service${share(plan.serviceCost)}`, amount(plan.serviceCost)),
    figure("Open sites", `${plan.open.length} of ${problem.siteIds.length}`),
    figure("Customers", problem.customerIds.length.toLocaleString("en-US")),
  ]}</div>${hasSplit && markup`<div class="split">${[plan.fixedCost, plan.serviceCost].map(bar)}</div>`}
${"status" in plan && markup`<p>This plan is ${describeProof(plan)}.</p>`}
${plan.warnings.map((warning) => markup`<p class="warning">${warning}</p>`)}</section>`;
}

function siteTable(
  problem: FacilityProblem,
  outlooks: SiteOutlook[],
  changeHeading: string,
  hasColours: boolean,
  rooms: Float64Array | undefined,
): Markup {
  const rows = outlooks.map(({ site, customers, demand, serviceCost, change }, index) => [
    markup`${hasColours && markup`<span style="color:${colourOf(index)}">■</span> `}${problem.siteIds[site]}`,
    customers.toLocaleString("en-US"),
    rooms
      ? fullness({ load: demand, capacity: rooms[site] < Infinity ? rooms[site] : null })
      : demand.toLocaleString("en-US"),
    amount(problem.fixedCosts[site]),
    amount(serviceCost),
    change === Infinity
      ? rooms
        ? "no room nearby"
        : "strands a customer"
      : `${change > 0 ? "+" : ""}${amount(change)}`,
  ]);
  return htmlTable(["Site", "Customers", "Demand", "Fixed cost", "Service cost", changeHeading], rows);
}

function splitCustomers({ shares = [] }: Evaluation): Markup | false {
  const rows = shares
    .slice(0, MAX_OPEN_ROWS)
    .map(({ customer, site, share }) => [customer, site, percent(share)]);
  const remark = `The map has each at the site of its largest share.${shares.length > rows.length ? ` The first ${rows.length} shares are shown.` : ""}`;
  return (
    rows.length > 0 &&
    section("Split customers", htmlTable(["Customer", "Site", "Share"], rows), note(remark))
  );
}

function convergence(plan: Plan): Markup {
  const found = (plan.history ?? []).map(({ elapsedMs, cost }): Pair => [elapsedMs, cost]);
  const points = stepped([
    ...(found.length > 0 ? found : [[plan.bestAtMs, plan.cost] as Pair]),
    [plan.elapsedMs, plan.cost],
  ]);
  const series: Series[] = [{ name: "Best plan", points }];
  const { lowerBound } = plan;
  if (lowerBound !== null) {
    series.push({
      name: "Final lower bound",
      isDashed: true,
      points: [0, plan.elapsedMs].map((ms) => [ms, lowerBound]),
    });
  }
  const effort = `${counted(plan.iterations, "iteration")} and ${counted(plan.evaluations, "evaluation")}`;
  return section(
    "Convergence",
    lineChart("Cost over time", { label: "Milliseconds" }, "Cost", series),
    note(
      `${plan.algorithm}, seed ${plan.seed}: ${effort} in ${duration(plan.elapsedMs)}. Stopped on: ${plan.stopReason}.`,
    ),
  );
}

/** One HTML file about a plan, which works offline. Solve with `history` to get its convergence curve. */
export function renderReport(
  problem: FacilityProblem,
  plan: Evaluation | Plan,
  options: ReportOptions = {},
): string {
  checkOptions(options, { title: TEXT, notes: LIST, maxDistance: numberFrom(0) });
  const { title = "Facility plan", notes = [], maxDistance = Infinity } = options;
  const { geometry } = problem;
  const open = findSites(problem, plan.open, "open");
  const allocation = findAllocation(problem, plan);
  const served = Array.from(allocation.sites);
  const capacities = capacitiesOf(problem, plan);
  const outlooks = capacities
    ? whatIfWithin(allow(problem, maxDistance), capacities, open, allocation)
    : whatIf(problem, open, served, maxDistance);
  const isOpen = new Set(open);
  const closed = outlooks.filter(({ site }) => !isOpen.has(site)).sort((a, b) => a.change - b.change);
  const shownOpen = open.slice(0, MAX_OPEN_ROWS).map((site) => outlooks[site]);
  const caveat =
    "Each change is of that site alone, whatever limits there are on which sites open." +
    (capacities
      ? " It keeps to the capacities and moves no other customer, so a new solve may do better."
      : "");
  return page(title, [
    headline(problem, plan),
    geometry && section("Map", planMap(problem, geometry, open, served)),
    section(
      "Open sites",
      siteTable(problem, shownOpen, "Cost of closing it", Boolean(geometry), capacities?.rooms),
      note(open.length > MAX_OPEN_ROWS ? `The first ${MAX_OPEN_ROWS} are shown. ${caveat}` : caveat),
    ),
    splitCustomers(plan),
    closed.length > 0 &&
      section(
        "Best closed sites",
        siteTable(problem, closed.slice(0, CLOSED_ROWS), "Cost of opening it", false, capacities?.rooms),
        note("Customers, demand and service cost are what the site would take over."),
      ),
    "status" in plan && convergence(plan),
    notes.length > 0 && section("Inputs", notes.map(note)),
  ]);
}
