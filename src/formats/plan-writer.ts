import { checkOptions, oneOf } from "../problem/checks.js";
import { optionError } from "../problem/errors.js";
import { costsOf, type FacilityProblem, findSites, lengthsOf } from "../problem/facility.js";
import type { Evaluation } from "../problem/plan.js";
import { csvText } from "./csv-text.js";

export const PLAN_FORMATS = ["csv", "json", "geojson", "opt"] as const;
export type PlanFormat = (typeof PLAN_FORMATS)[number];

/** The position of each customer's site. */
export function servedBy(problem: FacilityProblem, plan: Evaluation): number[] {
  const positions = new Map(
    findSites(problem, plan.open, "open").map((site) => [problem.siteIds[site], site]),
  );
  return plan.assignment.map((id) => positions.get(id) as number);
}

export function idleSites(plan: Evaluation): string[] {
  const serving = new Set(plan.assignment);
  return plan.open.filter((id) => !serving.has(id));
}

function services(problem: FacilityProblem, plan: Evaluation) {
  const [costs, lengths] = [costsOf(problem), lengthsOf(problem)];
  return servedBy(problem, plan).map((site, customer) => ({
    customer: problem.customerIds[customer],
    site: problem.siteIds[site],
    demand: problem.demands?.[customer] ?? 1,
    distance: lengths.distance(customer, site),
    cost: costs.distance(customer, site) * problem.weights[customer],
  }));
}

function csv(problem: FacilityProblem, plan: Evaluation): string {
  return csvText([
    ["customer", "site", "demand", "distance", "cost"],
    ...services(problem, plan).map((service) => Object.values(service)),
    ...idleSites(plan).map((id) => ["", id, "", "", ""]),
  ]);
}

function geoJson(problem: FacilityProblem, plan: Evaluation): string {
  const { sites, customers } = problem.geometry as NonNullable<FacilityProblem["geometry"]>;
  const at = (places: Float64Array, index: number) => [places[2 * index], places[2 * index + 1]];
  const feature = (type: string, coordinates: unknown, properties: object) => ({
    type: "Feature",
    geometry: { type, coordinates },
    properties,
  });
  const open = new Set(plan.open);
  const served = servedBy(problem, plan);
  const features = [
    ...problem.siteIds.map((id, site) =>
      feature("Point", at(sites, site), {
        kind: "site",
        id,
        open: open.has(id),
        fixedCost: problem.fixedCosts[site],
      }),
    ),
    ...services(problem, plan).flatMap(({ customer: id, site, demand, distance, cost }, customer) => [
      feature("Point", at(customers, customer), { kind: "customer", id, site, demand }),
      feature("LineString", [at(customers, customer), at(sites, served[customer])], {
        kind: "assignment",
        customer: id,
        site,
        distance,
        cost,
      }),
    ]),
  ];
  const { formatVersion, cost } = plan;
  return `${JSON.stringify({ type: "FeatureCollection", formatVersion, cost, open: plan.open, features })}\n`;
}

export function checkFormat(problem: FacilityProblem, format: PlanFormat): void {
  checkOptions({ format }, { format: oneOf(PLAN_FORMATS) }, ["format"]);
  if (format === "geojson" && !problem.geometry) {
    throw optionError("GeoJSON needs coordinates for both sites and customers, and this problem has none.");
  }
}

/** A plan as the text of a file that `readPlan` reads back. */
export function formatPlan(problem: FacilityProblem, plan: Evaluation, format: PlanFormat): string {
  checkFormat(problem, format);
  if (format === "json") return `${JSON.stringify(plan)}\n`;
  if (format === "opt") return `${servedBy(problem, plan).join(" ")} ${plan.cost}\n`;
  return format === "csv" ? csv(problem, plan) : geoJson(problem, plan);
}
