import { checkOptions, oneOf } from "../../problem/checks.js";
import { optionError } from "../../problem/errors.js";
import type { FacilityProblem } from "../../problem/facility.js";
import type { AnyEvaluation } from "../../problem/plan.js";
import { csvText } from "../csv-text.js";
import { geoJson } from "./geojson.js";
import { customerRows } from "./rows.js";
import { servedBy } from "./services.js";

export const PLAN_FORMATS = ["csv", "json", "geojson", "opt"] as const;
export type PlanFormat = (typeof PLAN_FORMATS)[number];

export function checkFormat(
  problem: FacilityProblem,
  format: PlanFormat,
  splits: boolean,
  leavesOut: boolean,
): void {
  checkOptions({ format }, { format: oneOf(PLAN_FORMATS) }, ["format"]);
  if (format === "opt" && (splits || leavesOut))
    throw optionError(
      `A .opt file has one site for each customer, so it cannot hold ${splits ? "split" : "unserved"} demand.`,
    );
  if (format === "geojson" && !problem.geometry) {
    throw optionError("GeoJSON needs coordinates for both sites and customers, and this problem has none.");
  }
}

/** A plan as the text of a file that `readPlan` reads back. */
export function formatPlan(problem: FacilityProblem, plan: AnyEvaluation, format: PlanFormat): string {
  checkFormat(problem, format, Boolean(plan.shares?.length), Boolean(plan.unserved?.length));
  if (format === "json") return `${JSON.stringify(plan)}\n`;
  if (format === "opt") return `${servedBy(problem, plan).join(" ")} ${plan.cost}\n`;
  return format === "csv" ? csvText(customerRows(problem, plan, true)) : geoJson(problem, plan);
}
