// From what the tables say to what each site and each customer costs.
import type { ProblemParts } from "../../problem/facility.js";
import { describeMeasure } from "../../problem/measure.js";
import type { CommonOptions } from "../common-options.js";
import { type Parts, type Reading, warnOfUnused } from "./reading.js";

type Prices = CommonOptions & { rate?: number; totals?: boolean };

function fixedCostsOf({ fixedCosts, siteIds }: Parts, { fixedCost }: Prices, reading: Reading): Float64Array {
  if (fixedCost === undefined && fixedCosts) return fixedCosts.slice();
  if (fixedCosts) reading.warnings.push("`fixedCost` replaces the fixed costs that the tables have.");
  if (fixedCost === undefined) warnOfUnused(reading, "fixed");
  reading.notes.push(
    fixedCost === undefined
      ? "No fixed costs were found, so opening a site is free"
      : `Opening a site costs ${fixedCost}`,
  );
  return new Float64Array(siteIds.length).fill(fixedCost ?? 0);
}

/** Applies the demands, the rate and any one fixed cost. */
export function priced(
  parts: Parts,
  options: Prices,
  reading: Reading,
  measure = "the table's cost",
): ProblemParts {
  const { rate = 1, totals } = options;
  const demands = totals ? undefined : parts.demands;
  if (!totals && !demands) warnOfUnused(reading, "demand");
  const weights = new Float64Array(parts.customerIds.length).map(
    (_, customer) => rate * (demands?.[customer] ?? 1),
  );
  const { source } = parts;
  const unit = source.kind === "positions" ? describeMeasure(source.geometry, options) : measure;
  reading.notes.push(
    `Cost of service = ${unit}${demands ? " × demand" : ""}${rate === 1 ? "" : ` × ${rate}`}`,
  );
  return { ...parts, fixedCosts: fixedCostsOf(parts, options, reading), weights, ...(!totals && { rate }) };
}
