import { UNSERVED } from "../../problem/allocation.js";
import { type FacilityProblem, findSites } from "../../problem/facility.js";
import type { AnyEvaluation } from "../../problem/plan.js";
import type { CsvCell } from "../csv-text.js";
import { unitCells } from "./distances.js";
import { cellsOf } from "./names.js";
import { idleSites, isAllocated, leavesUnserved, loadsOf, services } from "./services.js";

export const CUSTOMER_HEADINGS = ["customer", "site", "demand", "distance", "cost"];

/** A heading, then a row for each customer or part of one and, if asked, for each open site that serves nobody. */
export function* customerRows(
  problem: FacilityProblem,
  plan: AnyEvaluation,
  listsIdle: boolean,
): Generator<CsvCell[]> {
  const loads = loadsOf(plan);
  const [siteCell, customerCell] = [cellsOf(problem.siteIds), cellsOf(problem.customerIds)];
  const [hasShares, hasUnserved] = [isAllocated(plan), leavesUnserved(plan)];
  const units = unitCells(problem);
  const row = (always: CsvCell[], shares: CsvCell[], unserved: string, unit = units): CsvCell[] =>
    always.concat(hasShares ? shares : [], hasUnserved ? [unserved] : [], unit);
  const fullness = (site: number) => {
    const use = loads.get(problem.siteIds[site]);
    return [use?.load, use?.capacity];
  };
  yield row(
    CUSTOMER_HEADINGS,
    ["share", "load", "capacity"],
    "unserved",
    units.map(() => "unit"),
  );
  for (const { customer, site, demand, distance, cost, share } of services(problem, plan)) {
    const always = [customerCell(customer), siteCell(site), demand, distance, cost];
    yield row(always, [share, ...fullness(site)], site === UNSERVED ? "yes" : "no");
  }
  for (const site of listsIdle ? findSites(problem, idleSites(plan), "open") : [])
    yield row(["", siteCell(site), "", "", ""], ["", ...fullness(site)], "");
}
