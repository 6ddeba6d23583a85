import { InputError } from "../../problem/errors.js";
import { positionIds } from "../../problem/facility.js";
import { counted, listed, show, suggestion } from "../../problem/phrases.js";
import type { CostTable } from "./cost-table.js";
import { arePlaceholders, doubtLookalikes, idFinder } from "./ids.js";
import { fitOf, hasAll, type Places } from "./places.js";
import type { Reading } from "./reading.js";
import type { Side } from "./roles.js";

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
    reading.warnings.push(...doubtLookalikes(labels ?? [], costs.file, side));
    return { ids: labels ?? positionIds(count), positions: inOrder };
  }
  const isMadeUp = labels && "rowsAre" in costs.layout && count === places.count && arePlaceholders(labels);
  // Numbers from 0 may be among the ids by chance, but are no ids unless 0 is one.
  const goesByPosition =
    isMadeUp &&
    !hasAll(places, labels) &&
    (fitOf(places, labels) === 0 || (labels[0] === "0" && !hasAll(places, ["0"])));
  const ids = places.ids(goesByPosition ? undefined : labels);
  const find = idFinder(labels ? ids : []);
  if (goesByPosition) {
    const matched = `so they are matched to the ${side}s of ${places.file} by position`;
    reading.warnings.push(
      `The labels ${show(labels[0])} to ${show(labels[count - 1])} of ${costs.file} name nothing, ${matched}.`,
    );
  }
  if (!labels || goesByPosition) {
    if (count === ids.length) return { ids, positions: inOrder };
    const sizes = `${counted(count, side)}, but ${places.file} has ${ids.length}`;
    throw new InputError(`The matrix has costs for ${sizes}.`, { file: costs.file });
  }
  const positions = labels.map((label, index) => {
    const position = find(label);
    if (position !== undefined) return position;
    // A number that is nearly another is no misspelling of it.
    const hint = /^\d+$/.test(label) ? `It has ${listed(ids, 5)}.` : suggestion(label, ids);
    const fix = count > ids.length ? ` Add it there, or delete it if it is no ${side}.` : "";
    throw new InputError(
      `The ${side} ${show(label)} is not in ${places.file}. ${hint}${fix}`,
      placeOf(index),
    );
  });
  const matched = new Set(positions);
  if (matched.size < count && "rowsAre" in costs.layout) {
    const twice = positions.findIndex((position, index) => positions.indexOf(position) < index);
    throw new InputError(
      `The label ${show(labels[twice])} names the same ${side} as an earlier one.`,
      placeOf(twice),
    );
  }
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
