import { checkOptions, oneOf } from "../../problem/checks.js";
import { optionError } from "../../problem/errors.js";
import type { FacilityProblem } from "../../problem/facility.js";
import type { Evaluation } from "../../problem/plan.js";
import { csvText } from "../csv-text.js";
import { geoJson } from "./geojson.js";
import { idleSites, servedBy, services } from "./services.js";

export const PLAN_FORMATS = ["csv", "json", "geojson", "opt"] as const;
export type PlanFormat = (typeof PLAN_FORMATS)[number];

function csv(problem: FacilityProblem, plan: Evaluation): string {
  return csvText([
    ["customer", "site", "demand", "distance", "cost"],
    ...services(problem, plan).map((service) => Object.values(service)),
    ...idleSites(plan).map((id) => ["", id, "", "", ""]),
  ]);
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
