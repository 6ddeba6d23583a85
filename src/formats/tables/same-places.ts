// A long table with the same places on both sides often lists each pair once, and no place to itself.
import { orderPairs } from "../../problem/costs/pairs.js";
import { InputError } from "../../problem/errors.js";
import { MAX_PAIRS } from "../../problem/limits.js";
import { counted, listed as named } from "../../problem/phrases.js";
import type { Axis, CostTable, Records } from "./cost-table.js";
import { tooManyRows } from "./grid/table.js";
import { idFinder } from "./ids.js";
import { hasAll, type Places } from "./places.js";
import type { Reading } from "./reading.js";

type LongTable = CostTable & { site: Required<Axis>; customer: Required<Axis>; layout: Records };

const AS_LISTED = "`pairs` as-listed";

/** A long table as arcs among all its places: the sites, then the customers that are no sites. */
class Graph {
  readonly labels: string[];
  /** Each place's entry among the customers; -1 if it has none. */
  readonly asCustomer: Int32Array;
  readonly shared: number;
  private readonly placeOfCustomer: number[];
  heads = new Int32Array(0);
  /** The records that have no reverse, and the places that have a record to themselves. */
  readonly oneWay: number[] = [];
  readonly looped = new Set<number>();
  hasOwnCosts = false;
  isSymmetric = true;

  constructor(private readonly table: LongTable) {
    const { site, customer } = table;
    const find = idFinder(site.labels);
    const taken = new Set<number | undefined>();
    this.labels = [...site.labels];
    this.placeOfCustomer = customer.labels.map((label) => {
      const place = find(label);
      return place === undefined || taken.size === taken.add(place).size
        ? this.labels.push(label) - 1
        : place;
    });
    this.asCustomer = new Int32Array(this.labels.length).fill(-1);
    for (const [entry, place] of this.placeOfCustomer.entries()) this.asCustomer[place] = entry;
    this.shared = site.count + customer.count - this.labels.length;
  }

  /** Looks up each record's reverse. */
  survey(): void {
    const { sites: tails, customers, values } = this.table.layout;
    const heads = customers.map((entry) => this.placeOfCustomer[entry]);
    const size = this.labels.length;
    const { starts, order } = orderPairs(tails, heads, { sites: size, customers: size });
    for (let record = 0; record < tails.length; record++) {
      const [tail, head] = [tails[record], heads[record]];
      let low = starts[tail];
      for (let high = starts[tail + 1]; low < high; ) {
        const middle = (low + high) >>> 1;
        if (tails[order[middle]] < head) low = middle + 1;
        else high = middle;
      }
      if (tail === head) {
        this.looped.add(tail);
        this.hasOwnCosts ||= values[record] !== 0;
      } else if (low === starts[tail + 1] || tails[order[low]] !== head) this.oneWay.push(record);
      else this.isSymmetric &&= values[order[low]] === values[record];
    }
    this.heads = heads;
  }
}

/** Whether all the places stand on both sides, only those that the table has on both, or none. */
function samePlaces(graph: Graph, table: LongTable, tables: Places[]): "all" | "shared" | undefined {
  const { labels, shared, looped, hasOwnCosts } = graph;
  const [size, fewer] = [labels.length, Math.min(table.site.count, table.customer.count)];
  const between = table.layout.values.length - looped.size;
  // The first place of a list of pairs is never on one side, and the last never on the other.
  const isPairList =
    isOneWay(graph, table) &&
    (shared === size || (shared < fewer && !tables.some(({ side, count }) => count === table[side].count)));
  if (isPairList && size > 2 && 2 * between === size * (size - 1)) return "all";
  // Site 3 and customer 3 may be two places. Then a pair of them would most likely be listed, and cost something.
  if (areNumbered(labels))
    return shared === size &&
      !hasOwnCosts &&
      (looped.size > 0 || !table.areTwoKinds || between >= 3 * (size - 1))
      ? "all"
      : undefined;
  const isOneList = () => 2 * shared > size || tables.some((places) => hasAll(places, labels));
  if (shared === size || (isPairList && !table.areTwoKinds && isOneList())) return "all";
  return shared === fewer && looped.size === 0 ? "shared" : undefined;
}

const isOneWay = ({ oneWay, looped }: Graph, { layout }: LongTable): boolean =>
  oneWay.length + looped.size === layout.values.length;

const areNumbered = (labels: string[]): boolean => labels.every((label) => /^\d+(\.0+)?$/.test(label));

/** The table with each place on both sides. An amount that only its rows gave is then not known for all. */
function withAllPlaces(table: LongTable, graph: Graph, tables: Places[]): LongTable {
  const { site, customer, layout, file } = table;
  const { labels, asCustomer, heads } = graph;
  const placeOf = (place: number) =>
    place < site.count ? site.placeOf(place) : customer.placeOf(asCustomer[place]);
  for (const [side, role] of [
    ["site", "fixed"],
    ["customer", "demand"],
  ] as const) {
    if (!table[role] || tables.some((places) => places.side === side && places.numbers[role])) continue;
    const fix = `Give a table of \`${side}s\`, or ${AS_LISTED}`;
    throw new InputError(`The table lists each pair once, so some places have no ${role} value. ${fix}.`, {
      file,
    });
  }
  const axis = { count: labels.length, labels, placeOf };
  return { file, unit: table.unit, site: axis, customer: axis, layout: { ...layout, customers: heads } };
}

/** Adds the reverse of each of these records, and a pair at no cost for each of these places. */
function extended(
  table: LongTable,
  heads: Int32Array,
  entryOf: (place: number) => number,
  reversed: number[],
  loops: number[],
): CostTable {
  const { layout } = table;
  const count = layout.values.length;
  if (count + reversed.length + loops.length > MAX_PAIRS) throw tooManyRows(table.file, MAX_PAIRS, "pair");
  function grown<List extends Int32Array | Float64Array>(
    own: List,
    ofRecord: (record: number) => number,
    ofLoop: (place: number) => number,
  ): List {
    const all = new (own.constructor as new (length: number) => List)(count + reversed.length + loops.length);
    all.set(own);
    all.set(reversed.map(ofRecord), count);
    all.set(loops.map(ofLoop), count + reversed.length);
    return all;
  }
  const costsOf = (own: Float64Array) =>
    grown(
      own,
      (record) => own[record],
      () => 0,
    );
  return {
    ...table,
    layout: {
      sites: grown(layout.sites, (record) => heads[record], Number),
      customers: grown(layout.customers, (record) => entryOf(layout.sites[record]), entryOf),
      values: costsOf(layout.values),
      lengths: layout.lengths && costsOf(layout.lengths),
      placeOf: (record) => layout.placeOf(reversed[record - count] ?? record),
    },
  };
}

export function withImpliedPairs(
  listed: LongTable,
  tables: Places[],
  { pairs, hasTotals, warnings, notes }: Reading,
): { costs: CostTable; isSymmetric?: boolean } {
  const graph = new Graph(listed);
  const { labels, shared, asCustomer, looped } = graph;
  const isTold = pairs === "both-ways";
  const isApart = shared === 0 || (shared < labels.length - 2 && areNumbered(labels));
  if (pairs === "as-listed" || (isApart && !isTold)) return { costs: listed };
  graph.survey();
  const same = isTold ? "all" : samePlaces(graph, listed, tables);
  if (!same) {
    const odd = labels.filter((_, place) => place >= listed.site.count || asCustomer[place] < 0);
    if (isOneWay(graph, listed) && odd.length > 0 && odd.length < shared) {
      const why = `${listed.file} lists no pair both ways, but has ${named(odd, 3)} on one side only, so what is not listed is forbidden`;
      warnings.push(`${why}. Give ${AS_LISTED} if it is, or \`pairs\` both-ways`);
    }
    return { costs: listed };
  }
  // A cost of a whole demand is that customer's own.
  const isMirrored = same === "all" && (isTold || !hasTotals);
  const isWidened = isMirrored && shared < labels.length;
  const table = isWidened ? withAllPlaces(listed, graph, tables) : listed;
  const entryOf = (place: number) => (isWidened ? place : asCustomer[place]);
  const reversed = isMirrored ? graph.oneWay : [];
  const loops = [...table.site.labels.keys()].filter((place) => entryOf(place) >= 0 && !looped.has(place));
  const isSymmetric = isMirrored && graph.isSymmetric;
  const implied = [
    reversed.length > 0 && `pairs listed once hold both ways (${counted(reversed.length, "pair")})`,
    loops.length > 0 &&
      `a place with no pair to itself serves itself at no distance (${counted(loops.length, "place")})`,
  ].filter(Boolean);
  if (implied.length === 0) return { costs: listed, isSymmetric };
  const said = `${listed.file} has the same places on both sides, so ${implied.join(", and ")}`;
  if (isTold) notes.push(said);
  else warnings.push(`${said}. Give ${AS_LISTED} to forbid what is not listed, or \`pairs\` both-ways`);
  return { costs: extended(table, graph.heads, entryOf, reversed, loops), isSymmetric };
}
