import { findAllocation } from "../../problem/allocation.js";
import { checkOptions, oneOf } from "../../problem/checks.js";
import { InputError, optionError } from "../../problem/errors.js";
import type { FacilityProblem } from "../../problem/facility.js";
import type { AnyEvaluation } from "../../problem/plan.js";
import { csvLines, isPastAscii } from "../csv-text.js";
import { jsonLine } from "../json-text.js";
import { gathered } from "../pieces.js";
import { geoJson } from "./geojson.js";
import { customerRows } from "./rows.js";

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

/** A plan as the text of a file, in pieces. */
export function planPieces(
  problem: FacilityProblem,
  plan: AnyEvaluation,
  format: PlanFormat,
): Iterable<string> {
  checkFormat(problem, format, Boolean(plan.shares?.length), Boolean(plan.unserved?.length));
  if (format === "opt")
    return [`${Array.from(findAllocation(problem, plan).sites).join(" ")} ${plan.cost}\n`];
  if (format !== "csv") return jsonLine(format === "json" ? { ...plan } : geoJson(problem, plan));
  const isMarked = plan.open.some(isPastAscii) || problem.customerIds.some(isPastAscii);
  return gathered(csvLines(customerRows(problem, plan, true), isMarked));
}

/** A plan as the text of a file that `readPlan` reads back. */
export function formatPlan(problem: FacilityProblem, plan: AnyEvaluation, format: PlanFormat): string {
  try {
    return [...planPieces(problem, plan, format)].join("");
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(
      "This plan is too long for one string. `planPieces` gives it in pieces.",
      {},
      "limit",
    );
  }
}
