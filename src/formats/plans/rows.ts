import { UNSERVED } from "../../problem/allocation.js";
import type { FacilityProblem } from "../../problem/facility.js";
import type { AnyEvaluation } from "../../problem/plan.js";
import type { CsvCell } from "../csv-text.js";
import { idleSites, isAllocated, leavesUnserved, loadsOf, services } from "./services.js";

/** A heading, then a row for each customer or part of one and, if asked, for each open site that serves nobody. */
export function customerRows(problem: FacilityProblem, plan: AnyEvaluation, listsIdle: boolean): CsvCell[][] {
  const loads = loadsOf(plan);
  const [hasShares, hasUnserved] = [isAllocated(plan), leavesUnserved(plan)];
  const row = (always: CsvCell[], shares: CsvCell[], unserved: string): CsvCell[] =>
    always.concat(hasShares ? shares : [], hasUnserved ? [unserved] : []);
  const fullness = (site: string) => [loads.get(site)?.load, loads.get(site)?.capacity];
  return [
    row(["customer", "site", "demand", "distance", "cost"], ["share", "load", "capacity"], "unserved"),
    ...services(problem, plan).map(({ customer, site, demand, distance, cost, share }) => {
      const id = problem.siteIds[site];
      return row(
        [problem.customerIds[customer], id, demand, distance, cost],
        [share, ...fullness(id)],
        site === UNSERVED ? "yes" : "no",
      );
    }),
    ...(listsIdle ? idleSites(plan) : []).map((id) => row(["", id, "", "", ""], ["", ...fullness(id)], "")),
  ];
}
