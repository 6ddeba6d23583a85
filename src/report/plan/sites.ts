import { whatIfWithin } from "../../facility/what-if/capacitated.js";
import { blankOutlooks, type SiteOutlook, whatIf } from "../../facility/what-if/uncapacitated.js";
import { amount, fullness, percent, quantity } from "../../formats/figures.js";
import { forEachPart, UNSERVED } from "../../problem/allocation.js";
import { allow } from "../../problem/allowed.js";
import { type Capacities, capacitiesOf } from "../../problem/capacities.js";
import { penaltiesOf } from "../../problem/demands.js";
import { costsOf, type FacilityProblem } from "../../problem/facility.js";
import { LIMITS_OF } from "../../problem/limit-use.js";
import { shortName } from "../map/scene.js";
import { type Insertable, type Markup, markup } from "../markup.js";
import { htmlTable, note, section } from "../page.js";
import type { Shown } from "./shown.js";

const MAX_ROWS = 1000;
const CLOSED_ROWS = 10;

const cutShort = (count: number): string =>
  count > MAX_ROWS ? `The first ${quantity(MAX_ROWS)} of ${quantity(count)} are shown. ` : "";

/** Under a goal, what a flip would do to the cost is beside the point, so these have only what each site serves. */
function servedOutlooks(problem: FacilityProblem, { open, allocation }: Shown): SiteOutlook[] {
  const [{ outlooks }, costs] = [blankOutlooks(problem, open), costsOf(problem)];
  forEachPart(allocation, (customer, site, share) => {
    if (site === UNSERVED) return;
    outlooks[site].customers++;
    outlooks[site].demand += share * (problem.demands?.[customer] ?? 1);
    outlooks[site].serviceCost += share * costs.distance(customer, site) * problem.weights[customer];
  });
  return outlooks;
}

function outlooksOf(
  problem: FacilityProblem,
  shown: Shown,
  capacities: Capacities | undefined,
  maxDistance: number,
): SiteOutlook[] {
  const { plan, open, allocation } = shown;
  if (plan.goal) return servedOutlooks(problem, shown);
  const penalties = penaltiesOf(problem, plan.unservedCost);
  return capacities
    ? whatIfWithin({ ...allow(problem, maxDistance), penalties }, capacities, open, allocation)
    : whatIf(problem, open, Array.from(allocation.sites), maxDistance, penalties);
}

function siteTable(
  problem: FacilityProblem,
  outlooks: SiteOutlook[],
  changeHeading: string | false,
  breaks: (site: number) => string,
  siteCapacities: Float64Array | undefined,
  colours?: Map<number, string>,
): Markup {
  const changeText = (change: number) =>
    change < Infinity
      ? `${change > 0 ? "+" : ""}${amount(change)}`
      : siteCapacities
        ? "no room nearby"
        : "strands a customer";
  const rows = outlooks.map(({ site, customers, demand, serviceCost, change }) => [
    markup`${colours?.has(site) && markup`<b style="color:${colours.get(site)}">■</b> `}${shortName(problem.siteIds[site])}`,
    quantity(customers),
    siteCapacities
      ? fullness({ load: demand, capacity: siteCapacities[site] < Infinity ? siteCapacities[site] : null })
      : quantity(demand),
    amount(problem.fixedCosts[site]),
    amount(serviceCost),
    ...(changeHeading ? [changeText(change) + breaks(site)] : []),
  ]);
  return htmlTable(
    [
      "Site",
      "Customers",
      "Demand",
      "Fixed cost",
      problem.handling ? "Service and handling" : "Service cost",
      ...(changeHeading ? [changeHeading] : []),
    ],
    rows,
  );
}

function splitCustomers({ shares = [] }: Shown["plan"]): Insertable {
  const rows = shares
    .slice(0, MAX_ROWS)
    .map(({ customer, site, share }) => [
      shortName(customer),
      shortName(site ?? "(unserved)"),
      percent(share),
    ]);
  return (
    rows.length > 0 &&
    section(
      "Split customers",
      htmlTable(["Customer", "Site", "Share"], rows),
      note(`${cutShort(shares.length)}On the map, each has the colour of its largest share.`),
    )
  );
}

function unservedCustomers(
  { customerIds, demands }: FacilityProblem,
  { allocation: { sites } }: Shown,
): Insertable {
  const demandOf = (customer: number) => demands?.[customer] ?? 1;
  const unserved = [...customerIds.keys()]
    .filter((customer) => sites[customer] === UNSERVED)
    .sort((a, b) => demandOf(b) - demandOf(a));
  const rows = unserved
    .slice(0, MAX_ROWS)
    .map((customer) => [shortName(customerIds[customer]), quantity(demandOf(customer))]);
  return (
    rows.length > 0 &&
    section(
      "Unserved customers",
      htmlTable(["Customer", "Demand"], rows),
      note(`${cutShort(unserved.length)}The largest come first.`),
    )
  );
}

/** The tables of sites, and of the customers who do not have one site each. */
export function siteSections(
  problem: FacilityProblem,
  shown: Shown,
  maxDistance: number,
  colours: Map<number, string> | undefined,
): Insertable {
  const { plan, open } = shown;
  const capacities = capacitiesOf(problem, plan);
  const outlooks = outlooksOf(problem, shown, capacities, maxDistance);
  const isOpen = new Set(open);
  const closed = plan.goal
    ? []
    : outlooks.filter(({ site }) => !isOpen.has(site)).sort((a, b) => a.change - b.change);
  const limits = plan.limits && LIMITS_OF.get(plan.limits);
  function breaks(site: number): string {
    const broken =
      limits?.brokenBy(isOpen.has(site) ? open.filter((other) => other !== site) : [...open, site]) ?? [];
    return broken.length > 0
      ? `, but breaks ${broken[0].name}${broken.length > 1 ? ` and ${broken.length - 1} more` : ""}`
      : "";
  }
  const caveat =
    `Each change is of that site alone, whatever limits there are on ${limits ? "how many" : "which"} sites open.` +
    (capacities
      ? " It keeps to the capacities and moves no other customer, so a new solve may do better."
      : "");
  const shownOpen = open.slice(0, MAX_ROWS).map((site) => outlooks[site]);
  return [
    section(
      "Open sites",
      siteTable(
        problem,
        shownOpen,
        !plan.goal && "Cost of closing it",
        breaks,
        capacities?.siteCapacities,
        colours,
      ),
      note(cutShort(open.length) + (plan.goal ? "" : caveat)),
    ),
    unservedCustomers(problem, shown),
    splitCustomers(plan),
    closed.length > 0 &&
      section(
        "Best closed sites",
        siteTable(
          problem,
          closed.slice(0, CLOSED_ROWS),
          "Cost of opening it",
          breaks,
          capacities?.siteCapacities,
        ),
        note("Customers, demand and service cost are what the site would take over."),
      ),
  ];
}
