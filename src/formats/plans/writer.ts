import { checkOptions, oneOf } from "../../problem/checks.js";
import { optionError } from "../../problem/errors.js";
import type { FacilityProblem } from "../../problem/facility.js";
import type { Evaluation } from "../../problem/plan.js";
import { csvText } from "../csv-text.js";
import { geoJson } from "./geojson.js";
import { idleSites, isAllocated, loadsOf, servedBy, services } from "./services.js";

export const PLAN_FORMATS = ["csv", "json", "geojson", "opt"] as const;
export type PlanFormat = (typeof PLAN_FORMATS)[number];

function csv(problem: FacilityProblem, plan: Evaluation): string {
  const loads = loadsOf(plan);
  const fullness = (site: string) => [loads.get(site)?.load ?? "", loads.get(site)?.capacity ?? ""];
  const rows = [
    ["customer", "site", "demand", "distance", "cost", "share", "load", "capacity"],
    ...services(problem, plan).map(({ customer, site, demand, distance, cost, share }) => {
      const id = problem.siteIds[site];
      return [problem.customerIds[customer], id, demand, distance, cost, share, ...fullness(id)];
    }),
    ...idleSites(plan).map((id) => ["", id, "", "", "", "", ...fullness(id)]),
  ];
  if (!isAllocated(plan)) for (const row of rows) row.length = 5;
  return csvText(rows);
}

export function checkFormat(problem: FacilityProblem, format: PlanFormat, splits: boolean): void {
  checkOptions({ format }, { format: oneOf(PLAN_FORMATS) }, ["format"]);
  if (format === "opt" && splits)
    throw optionError("A .opt file has one site for each customer, so it cannot hold split demand.");
  if (format === "geojson" && !problem.geometry) {
    throw optionError("GeoJSON needs coordinates for both sites and customers, and this problem has none.");
  }
}

/** A plan as the text of a file that `readPlan` reads back. */
export function formatPlan(problem: FacilityProblem, plan: Evaluation, format: PlanFormat): string {
  checkFormat(problem, format, Boolean(plan.shares?.length));
  if (format === "json") return `${JSON.stringify(plan)}\n`;
  if (format === "opt") return `${servedBy(problem, plan).join(" ")} ${plan.cost}\n`;
  return format === "csv" ? csv(problem, plan) : geoJson(problem, plan);
}
