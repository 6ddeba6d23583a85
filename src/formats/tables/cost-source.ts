import { type ListedPairs, orderPairs } from "../../problem/costs/pairs.js";
import type { CostSource } from "../../problem/costs/source.js";
import { InputError } from "../../problem/errors.js";
import { show } from "../../problem/phrases.js";
import type { CostTable, Grid, Records } from "./cost-table.js";
import type { Joined } from "./join.js";

interface Sourced {
  source: CostSource;
  lengths?: CostSource;
  /** How many pairs have no cost. */
  forbidden: number;
}

const BAND = 16;

function fromGrid({ values, rowsAre }: Grid, sites: Joined, customers: Joined): Sourced {
  let forbidden = 0;
  for (let index = 0; index < values.length; index++) if (values[index] === Infinity) forbidden++;
  const isInOrder = ({ positions }: Joined) => positions.every((position, index) => position === index);
  const isTight = values.buffer.byteLength < 1.25 * values.byteLength;
  if (rowsAre === "customer" && isTight && isInOrder(sites) && isInOrder(customers))
    return { source: { kind: "matrix", values }, forbidden };
  const distances = new Float64Array(values.length);
  const siteOffsets = sites.positions;
  const customerOffsets = customers.positions.map((position) => position * sites.ids.length);
  const [down, across] = rowsAre === "site" ? [siteOffsets, customerOffsets] : [customerOffsets, siteOffsets];
  // In bands, so that turning a matrix over writes whole cache lines.
  for (let first = 0; first < down.length; first += BAND) {
    const end = Math.min(down.length, first + BAND);
    for (let column = 0; column < across.length; column++) {
      for (let row = first; row < end; row++)
        distances[down[row] + across[column]] = values[row * across.length + column];
    }
  }
  return { source: { kind: "matrix", values: distances }, forbidden };
}

function fromRecords(records: Records, sites: Joined, customers: Joined): Sourced {
  const size = { sites: sites.ids.length, customers: customers.ids.length };
  const siteOf = records.sites.map((entry) => sites.positions[entry]);
  const customerOf = records.customers.map((entry) => customers.positions[entry]);
  const { starts, order } = orderPairs(siteOf, customerOf, size);
  let kept = 0;
  for (let customer = 0, pair = 0; customer < size.customers; customer++) {
    for (let last = -1; pair < starts[customer + 1]; pair++) {
      const record = order[pair];
      if (siteOf[record] === last) {
        const names = `${show(sites.ids[last])} and ${show(customers.ids[customer])}`;
        throw new InputError(`The pair ${names} is a duplicate of an earlier row.`, records.placeOf(record));
      }
      last = siteOf[record];
      if (records.values[record] < Infinity) order[kept++] = record;
    }
    starts[customer + 1] = kept;
  }
  const listed = order.subarray(0, kept);
  const shape = {
    kind: "pairs",
    siteCount: size.sites,
    starts,
    sites: listed.map((record) => siteOf[record]),
  } as const;
  const pairsOf = (values: Float64Array): ListedPairs => ({
    ...shape,
    values: new Float64Array(kept).map((_, pair) => values[listed[pair]]),
  });
  return {
    source: pairsOf(records.values),
    lengths: records.lengths && pairsOf(records.lengths),
    forbidden: size.sites * size.customers - kept,
  };
}

/** A cost table's numbers in the order of the problem's sites and customers. */
export function sourceOfTable({ layout }: CostTable, sites: Joined, customers: Joined): Sourced {
  return "rowsAre" in layout ? fromGrid(layout, sites, customers) : fromRecords(layout, sites, customers);
}
