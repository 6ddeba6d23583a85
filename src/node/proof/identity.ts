// The hashes by which a checkpoint is known. They are stored, so what goes into them must stay as it is.
import { type Program, programOf, ruleOf } from "../../facility/program/program.js";
import { scaleOf } from "../../problem/costs/positions.js";
import type { CostSource } from "../../problem/costs/source.js";
import { assemble, partsOf, sourceOf } from "../../problem/facility.js";
import { fitsMatrix } from "../../problem/limits.js";
import { hashOf } from "../hash.js";
import { pack } from "../packing.js";

export interface Identity {
  problem: string;
  rules: string;
}

function numbersOf(source: CostSource | undefined): unknown[] {
  if (source?.kind === "pairs") return [source.starts, source.sites, source.values];
  if (source?.kind !== "positions") return [source?.values];
  const { geometry, round, measure } = source;
  return [geometry.kind, geometry.sites, geometry.customers, round, scaleOf(measure)];
}

/** Each by itself, so that it does not matter which arrays are one and the same. */
const hashOfAll = (values: unknown[]): string => hashOf(values.flatMap((value) => pack(value ?? null)));

/** The same program over the other form of its costs, if it has one. To read a problem's `distances` turns it into a matrix. */
export function inOtherForm(program: Program): Program | undefined {
  const { problem } = program;
  const { source, siteIds, customerIds } = problem;
  if (!source || !fitsMatrix(siteIds.length, customerIds.length)) return undefined;
  const other = assemble({ ...partsOf(problem), source });
  const { distances } = assemble(partsOf(other));
  if (sourceOf(problem) === source)
    return programOf({ ...program, problem: { ...partsOf(other), distances } });
  const isEdited = distances.some((distance, pair) => distance !== problem.distances[pair]);
  return isEdited ? undefined : programOf({ ...program, problem: other });
}

/** All that the cheapest plan depends on. Names, the seed, the start and the stop rules are no part of that. */
export function identityOf(program: Program): Identity {
  const { problem, free, forced, shape, maxDistance, forbidden, capacities, penalties } = program;
  const barred = [...forbidden]
    .sort(([a], [b]) => a - b)
    .map(([customer, sites]) => [customer, [...sites].sort((a, b) => a - b)]);
  return {
    problem: hashOfAll([problem.fixedCosts, problem.weights, ...numbersOf(sourceOf(problem))]),
    rules: hashOfAll([
      ...[free, forced, shape.minOpen, shape.maxOpen, maxDistance, barred, penalties],
      ...[capacities?.sourcing, capacities?.siteCapacities, capacities?.demands],
      ...numbersOf(maxDistance < Infinity ? problem.lengths : undefined),
      ...(ruleOf(program, "limit")?.rows ?? []),
    ]),
  };
}
