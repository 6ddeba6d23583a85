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

function fromGrid({ values, rowsAre }: Grid, sites: Joined, customers: Joined): Sourced {
  const distances = new Float64Array(values.length);
  const siteOffsets = sites.positions;
  const customerOffsets = customers.positions.map((position) => position * sites.ids.length);
  const [down, across] = rowsAre === "site" ? [siteOffsets, customerOffsets] : [customerOffsets, siteOffsets];
  let [index, forbidden] = [0, 0];
  for (const offset of down) {
    for (let column = 0; column < across.length; column++, index++) {
      distances[offset + across[column]] = values[index];
      if (values[index] === Infinity) forbidden++;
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
