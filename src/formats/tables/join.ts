import { InputError } from "../../problem/errors.js";
import { positionIds } from "../../problem/facility.js";
import { checkMatrixSize } from "../../problem/limits.js";
import { counted, show, suggestion } from "../../problem/phrases.js";
import type { CostTable } from "./cost-table.js";
import type { Reading } from "./headed.js";
import { findLookalikes, foldId } from "./ids.js";
import type { Places, Side } from "./places.js";

/** One side's ids, and for each entry of the cost table its position among them. */
export interface Joined {
  ids: string[];
  positions: number[];
}

/** Matches a cost table's labels to a table of places. An id that only one of them has is an error. */
export function joinSide(costs: CostTable, side: Side, places: Places | undefined, reading: Reading): Joined {
  const { labels, count, placeOf } = costs[side];
  const inOrder = Array.from({ length: count }, (_, index) => index);
  if (!places) {
    const alike = findLookalikes(labels ?? []);
    if (alike)
      reading.warnings.push(
        `${costs.file} has ${alike.map(show).join(" and ")}, which count as two ${side}s.`,
      );
    return { ids: labels ?? positionIds(count), positions: inOrder };
  }
  const ids = places.ids(labels);
  if (!labels) {
    if (count === ids.length) return { ids, positions: inOrder };
    const sizes = `${counted(count, side)}, but ${places.file} has ${ids.length}`;
    throw new InputError(`The matrix has costs for ${sizes}.`, { file: costs.file });
  }
  const positionOf = new Map(ids.map((id, position) => [id, position]));
  // Letter case may differ between tables, unless it is all that tells two ids apart.
  const folded = new Map(findLookalikes(ids) ? [] : ids.map((id, position) => [foldId(id), position]));
  const positions = labels.map((label, index) => {
    const position = positionOf.get(label) ?? folded.get(foldId(label));
    if (position !== undefined) return position;
    throw new InputError(
      `The ${side} ${show(label)} is not in ${places.file}. ${suggestion(label, ids)}`,
      placeOf(index),
    );
  });
  const matched = new Set(positions);
  const absent = ids.findIndex((_, position) => !matched.has(position));
  if (absent >= 0)
    throw new InputError(`The ${side} ${show(ids[absent])} is not in ${costs.file}.`, places.placeOf(absent));
  return { ids, positions };
}

/** The cost table's values for one side, in the order of the ids. */
export function reorder(
  values: Float64Array | undefined,
  { ids, positions }: Joined,
): Float64Array | undefined {
  if (!values) return undefined;
  const ordered = new Float64Array(ids.length);
  for (const [index, position] of positions.entries()) ordered[position] = values[index];
  return ordered;
}

export function joinDistances(costs: CostTable, sites: Joined, customers: Joined): Float64Array {
  checkMatrixSize(sites.ids.length, customers.ids.length, { file: costs.file });
  const distances = new Float64Array(sites.ids.length * customers.ids.length).fill(Infinity);
  costs.eachCost((site, customer, cost, place) => {
    const index = customers.positions[customer] * sites.ids.length + sites.positions[site];
    if (distances[index] !== Infinity) {
      const pair = `${show(sites.ids[sites.positions[site]])} and ${show(customers.ids[customers.positions[customer]])}`;
      throw new InputError(`The pair ${pair} is a duplicate of an earlier row.`, place());
    }
    distances[index] = cost;
  });
  return distances;
}
