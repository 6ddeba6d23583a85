import type { Costs, Neighbours } from "./costs.js";

/** The pairs that are allowed. Those of customer j run from starts[j] up to starts[j + 1], in the order of their sites. */
export interface ListedPairs {
  readonly kind: "pairs";
  readonly siteCount: number;
  readonly starts: Int32Array;
  readonly sites: Int32Array;
  readonly values: Float64Array;
  /** Where the pairs that are farther apart were never looked for. */
  readonly reach?: number;
}

export class PairCosts implements Costs {
  constructor(private readonly pairs: ListedPairs) {}

  distance(customer: number, site: number): number {
    const { starts, sites, values } = this.pairs;
    for (let low = starts[customer], high = starts[customer + 1]; low < high; ) {
      const middle = (low + high) >>> 1;
      if (sites[middle] === site) return values[middle];
      if (sites[middle] < site) low = middle + 1;
      else high = middle;
    }
    return Infinity;
  }

  writeRows(first: number, end: number, out: Float64Array): void {
    const { starts, sites, values } = this.pairs;
    out.fill(Infinity, 0, (end - first) * this.pairs.siteCount);
    for (let customer = first; customer < end; customer++) {
      const row = (customer - first) * this.pairs.siteCount;
      for (let pair = starts[customer]; pair < starts[customer + 1]; pair++)
        out[row + sites[pair]] = values[pair];
    }
  }

  among(wanted: readonly number[]): Neighbours {
    const { starts, sites, values } = this.pairs;
    const isWanted = new Uint8Array(this.pairs.siteCount);
    for (const site of wanted) isWanted[site] = 1;
    return (customer, firstLimit, visit) => {
      for (let pair = starts[customer], limit = firstLimit; pair < starts[customer + 1]; pair++) {
        if (isWanted[sites[pair]] && values[pair] <= limit) limit = visit(sites[pair], values[pair]);
      }
    };
  }
}

/** A stable counting sort of `records` by their keys. Returns them with the start of each key's run. */
function sortedBy(records: Int32Array, keys: Int32Array, keyCount: number) {
  const starts = new Int32Array(keyCount + 1);
  for (let index = 0; index < keys.length; index++) starts[keys[index] + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  const next = starts.slice();
  const order = new Int32Array(records.length);
  for (let index = 0; index < records.length; index++) order[next[keys[records[index]]]++] = records[index];
  return { starts, order };
}

/** Puts records of a site and a customer in the order of `ListedPairs`. A repeated pair keeps its order. */
export function orderPairs(
  siteOf: Int32Array,
  customerOf: Int32Array,
  size: { sites: number; customers: number },
): { starts: Int32Array; order: Int32Array } {
  const records = new Int32Array(siteOf.length);
  for (let record = 0; record < records.length; record++) records[record] = record;
  return sortedBy(sortedBy(records, siteOf, size.sites).order, customerOf, size.customers);
}
