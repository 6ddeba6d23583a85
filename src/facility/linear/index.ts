import { type CsvCell, csvLines, isPastAscii } from "../../formats/csv-text.js";
import { allow } from "../../problem/allowed.js";
import { type FacilityProblem, lengthsOf } from "../../problem/facility.js";
import { questionOf } from "../limits/question.js";
import { buildProgram } from "../program/build.js";
import { checkSolve } from "../program/check-options.js";
import type { SolveOptions } from "../program/options.js";
import { LinearModel, pairsAmong } from "./model.js";
import { lpLines, mpsLines } from "./writers.js";

export const EXPORT_FORMATS = ["lp", "mps", "csv"] as const;

/** A table that reads back as the same costs: for a unit of demand or, where the weights are no demands, as totals with none. */
function* pairRows(problem: FacilityProblem, maxDistance: number | undefined): Generator<CsvCell[]> {
  const { siteIds, customerIds, fixedCosts, weights, demands, rate, unit } = problem;
  const [neighbours, lengths] = [
    allow(problem, maxDistance).costs.among([...siteIds.keys()]),
    lengthsOf(problem),
  ];
  const isWritten = [
    true,
    true,
    true,
    unit ?? problem.lengths ?? weights.some((weight) => (rate ?? weight) !== 1),
    demands && rate !== undefined,
    fixedCosts.some(Boolean),
  ];
  const written = (cells: CsvCell[]) => cells.filter((_, column) => isWritten[column]);
  yield written([
    "site",
    "customer",
    "cost",
    unit ? `distance (${unit})` : "distance",
    "demand",
    "fixed cost",
  ]);
  for (const [customer, id] of customerIds.entries()) {
    for (const [site, cost] of pairsAmong(neighbours, customer)) {
      const length = lengths.distance(customer, site);
      const amounts = [
        cost * (rate ?? weights[customer]),
        Number.isNaN(length) ? "" : length,
        demands?.[customer],
        fixedCosts[site],
      ];
      yield written([siteIds[site], id, ...amounts]);
    }
  }
}

/** Whatever is wrong is refused before the first line. */
export async function exportLines(
  given: FacilityProblem,
  asked: SolveOptions,
  format: (typeof EXPORT_FORMATS)[number],
): Promise<{ lines: Iterable<string>; warnings: string[] }> {
  checkSolve(given, asked);
  const isMarked = () => [given.siteIds, given.customerIds].some((ids) => ids.some(isPastAscii));
  if (format === "csv")
    return { lines: csvLines(pairRows(given, asked.maxDistance), isMarked()), warnings: [] };
  const { problem, options, named, limits } = await questionOf(given, asked);
  const model = new LinearModel(buildProgram(problem, options), options, named);
  return { lines: format === "lp" ? lpLines(model) : mpsLines(model), warnings: limits.warnings };
}
