import { UNSERVED } from "../../problem/allocation.js";
import { BOOLEAN, checkOptions } from "../../problem/checks.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { show } from "../../problem/phrases.js";
import type { Evaluation } from "../../problem/plan.js";
import { toBytes } from "../bytes.js";
import { asFile, isList, type TableSource } from "../tables/open.js";
import { meaningOf } from "./edits.js";
import { fromFile, type PlanFile } from "./from-file.js";
import { fromList } from "./from-json.js";
import { byItsNames } from "./numbering.js";
import type { Statement } from "./statement.js";

/** A plan that kept to capacities has its assignment too, and the options that it was made under. */
export interface SavedPlan<Site extends string | null = string>
  extends Partial<
    Pick<Evaluation<Site>, "assignment" | "shares" | "capacities" | "capacity" | "unservedCost">
  > {
  open: string[];
  /** The cost that the file states, if it does. */
  cost?: number;
  /** Doubts about how a table was read, if there are any. */
  warnings?: string[];
}

function savedPlan(
  problem: FacilityProblem,
  statement: Statement,
  wantsAssignment: boolean | undefined,
  file: string,
): SavedPlan<string | null> {
  const { siteIds, customerIds } = problem;
  const { allocation, capacities, unservedCost, ...meant } = meaningOf(
    problem,
    statement,
    wantsAssignment,
    file,
  );
  const idOf = (site: number) => (site === UNSERVED ? null : siteIds[site]);
  const shares = [...(allocation?.splits ?? [])]
    .sort(([a], [b]) => a - b)
    .flatMap(([customer, parts]) =>
      parts.map(({ site, share }) => ({ customer: customerIds[customer], site: idOf(site), share })),
    );
  const warnings = [...statement.warnings, ...meant.warnings];
  const { unit } = statement.totals;
  if (unit && problem.unit && unit !== problem.unit) {
    const fix = "Give the `unit`, and any `speed` or `roads`, that it was made with";
    warnings.push(`${file} has distances in ${show(unit)}, and these are in ${show(problem.unit)}. ${fix}.`);
  }
  const fields = {
    cost: statement.totals.cost,
    unservedCost,
    capacities,
    capacity: statement.totals.capacity,
    assignment: allocation && Array.from(allocation.sites, idOf),
    shares: shares.length > 0 ? shares : undefined,
    warnings: warnings.length > 0 ? warnings : undefined,
  };
  return {
    open: [...statement.open].map((site) => siteIds[site]),
    ...Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)),
  };
}

/** As `readPlan`, from a file that need not be held whole. */
export async function readPlanFile(
  problem: FacilityProblem,
  file: PlanFile,
  wantsAssignment: boolean | undefined,
): Promise<SavedPlan<string | null>> {
  const statement = await byItsNames(problem, file.name, (reading) => fromFile(file, reading));
  return savedPlan(problem, statement, wantsAssignment, file.name);
}

/**
 * A saved plan: JSON, GeoJSON, a workbook, a table with a column of sites, or the solution format. `assignment` says
 * whether to read who serves whom, where the file has that; by default it is read from a plan that kept to capacities,
 * or that puts a customer elsewhere than at its cheapest open site. It has null for a customer that the plan leaves unserved.
 */
export async function readPlan<Site extends string | null = string>(
  problem: FacilityProblem,
  source: TableSource,
  options: { assignment?: boolean } = {},
): Promise<SavedPlan<Site>> {
  checkOptions(options, { assignment: BOOLEAN });
  if (isList(source)) {
    const statement = await byItsNames(problem, "plan", async (reading) => fromList(source, reading));
    return savedPlan(problem, statement, options.assignment, "plan") as SavedPlan<Site>;
  }
  const { content, name = "plan", ...rest } = asFile(source);
  const bytes = toBytes(content, { file: name });
  return (await readPlanFile(
    problem,
    { pieces: () => [bytes], name, ...rest },
    options.assignment,
  )) as SavedPlan<Site>;
}
