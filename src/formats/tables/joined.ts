// Several tables for one purpose, each read by its own headings, as one.
import { InputError, type Place } from "../../problem/errors.js";
import { positionIds } from "../../problem/facility.js";
import type { SiteColumns } from "../../problem/limit-options.js";
import { listed, show } from "../../problem/phrases.js";
import type { Axis, CostTable, Records } from "./cost-table.js";
import type { Places, PlaceTable } from "./places.js";
import type { Reading } from "./reading.js";
import { ROLE_NAMES, type Side } from "./roles.js";

const DEFAULTS = { fixed: 0, capacity: Infinity, demand: 1 };
const AMOUNTS = Object.keys(DEFAULTS) as (keyof typeof DEFAULTS)[];

/** The ids of several tables. One that two have is one place, of which they may not say different things. */
class Union implements Required<Axis> {
  readonly labels: string[] = [];
  /** For each table, where each of its own is among them. */
  readonly positions: number[][];

  constructor(
    private readonly side: Side,
    private readonly parts: Required<Omit<Axis, "count">>[],
  ) {
    const known = new Map<string, number>();
    const positionOf = (id: string) => known.get(id) ?? known.set(id, this.labels.push(id) - 1).size - 1;
    this.positions = parts.map(({ labels }) => labels.map(positionOf));
  }

  get count(): number {
    return this.labels.length;
  }

  readonly placeOf = (position: number): Place => {
    const part = this.positions.findIndex((own) => own.includes(position));
    return this.parts[part].placeOf(this.positions[part].indexOf(position));
  };

  /** Each list has `width` numbers for each of its table's ids. What none gives is NaN. */
  gather(what: string, lists: (Float64Array | undefined)[], width = 1): Float64Array {
    const all = new Float64Array(width * this.count).fill(NaN);
    for (const [part, list = []] of lists.entries()) {
      for (const [at, value] of list.entries()) {
        const index = Math.floor(at / width);
        const position = this.positions[part][index];
        const slot = width * position + (at % width);
        if (!Number.isNaN(all[slot]) && all[slot] !== value) {
          const clash = `The ${this.side} ${show(this.labels[position])} has another ${what} in ${this.placeOf(position).file}`;
          throw new InputError(
            `${clash}. If they are two places, rename one.`,
            this.parts[part].placeOf(index),
          );
        }
        all[slot] = value;
      }
    }
    return all;
  }

  amounts(parts: Partial<Record<keyof typeof DEFAULTS, Float64Array>>[], { warnings }: Reading) {
    const given = AMOUNTS.filter(
      (role) => (role === "demand") === (this.side === "customer") && parts.some((own) => own[role]),
    );
    const entries = given.map((role) => {
      const values = this.gather(
        ROLE_NAMES[role],
        parts.map((own) => own[role]),
      );
      const lacking = this.labels.filter((_, position) => Number.isNaN(values[position]));
      const fallback = DEFAULTS[role] < Infinity ? DEFAULTS[role] : "unlimited";
      if (lacking.length > 0)
        warnings.push(`No table gives a ${ROLE_NAMES[role]} for ${listed(lacking)}, so it is ${fallback}.`);
      return [role, values.map((value) => (Number.isNaN(value) ? DEFAULTS[role] : value))];
    });
    return Object.fromEntries(entries) as (typeof parts)[number];
  }
}

export function joinedPlaces(parts: PlaceTable[], reading: Reading): Places {
  const [{ side }] = parts;
  const total = (of: (part: PlaceTable) => number) => parts.reduce((sum, part) => sum + of(part), 0);
  let union: Union;
  /** From the first table that has a place and the heading. */
  function gathered<Cell>(
    read: (columns: SiteColumns) => ArrayLike<Cell> | undefined,
  ): (Cell | undefined)[] | undefined {
    const [lists, all] = [
      parts.map(({ columns }) => read(columns)),
      new Array<Cell | undefined>(union.count).fill(undefined),
    ];
    for (const [part, list] of lists.entries())
      for (const [index, position] of union.positions[part].entries()) all[position] ??= list?.[index];
    return lists.some(Boolean) ? all : undefined;
  }
  const joined: Places = {
    columns: {
      headings: () => parts.flatMap(({ columns }) => columns.headings()),
      texts: (heading) => gathered((own) => own.texts(heading))?.map((text) => text ?? ""),
      numbers: (heading) =>
        gathered((own) => own.numbers(heading))?.map((value, position) => {
          if (value !== undefined) return value;
          throw new InputError(`No table gives ${show(heading)} for this ${side}.`, union.placeOf(position));
        }),
    },
    ...{ side, file: parts.map(({ file }) => file).join(" and "), numberedIn: 0, required: undefined },
    // These two are rough until the ids are known.
    count: total(({ count }) => count),
    numbers: Object.assign({}, ...parts.map(({ numbers }) => numbers)),
    positions: () => parts.flatMap((part) => part.positions()),
    matched: (labels) =>
      Math.min(
        labels.length,
        total((part) => part.matched(labels)),
      ),
    placeOf: (index) => union.placeOf(index),
    ids(labels) {
      let before = 0;
      const lists = parts.map((part) => {
        const own = part.ids(labels);
        before += own.length;
        const placeOf = (index: number) => part.placeOf(index);
        return { labels: part.isNumbered ? positionIds(before).slice(-own.length) : own, placeOf };
      });
      union = new Union(side, lists);
      const required = parts.flatMap(
        (part, at) => part.required?.map((index) => union.positions[at][index]) ?? [],
      );
      const numbers = union.amounts(
        parts.map((part) => part.numbers),
        reading,
      );
      Object.assign(
        joined,
        { count: union.count, numbers },
        parts.some((part) => part.required) && { required: [...new Set(required)] },
      );
      return union.labels;
    },
    placesFrom(lists) {
      const left = [...lists];
      const places = union.gather(
        "position",
        parts.map((part) => (part.positions().length > 0 ? left.shift() : undefined)),
        2,
      );
      return places.some(Number.isNaN) ? undefined : places;
    },
  };
  return joined;
}

/** As one long table. */
export function joinedCosts(parts: CostTable[], reading: Reading) {
  const unit = parts.find((part) => part.unit)?.unit;
  for (const { file, site, customer, unit: own = unit } of parts) {
    if (!site.labels || !customer.labels)
      throw new InputError(
        "To join other costs, this matrix needs labels for its rows and columns. Add them.",
        { file },
      );
    if (own !== unit)
      throw new InputError(`These costs are in ${own}, and others in ${unit}. Put all in one.`, { file });
  }
  const [site, customer] = (["site", "customer"] as const).map(
    (side) =>
      new Union(
        side,
        parts.map((part) => part[side] as Required<Axis>),
      ),
  );
  const starts = [0];
  for (const { layout } of parts) starts.push(starts[starts.length - 1] + layout.values.length);
  const size = starts.pop() as number;
  const hasLengths = parts.some(({ layout }) => "lengths" in layout && layout.lengths);
  const layout: Records = {
    ...{ values: new Float64Array(size), sites: new Int32Array(size), customers: new Int32Array(size) },
    lengths: hasLengths ? new Float64Array(size).fill(NaN) : undefined,
    placeOf(record) {
      const part = starts.findLastIndex((start) => start <= record);
      const { layout: own, file } = parts[part];
      return "placeOf" in own ? own.placeOf(record - starts[part]) : { file };
    },
  };
  for (const [at, { layout: own, ...part }] of parts.entries()) {
    layout.values.set(own.values, starts[at]);
    if ("lengths" in own && own.lengths) layout.lengths?.set(own.lengths, starts[at]);
    for (const [side, union, list] of [
      ["site", site, "sites"],
      ["customer", customer, "customers"],
    ] as const) {
      const step = "rowsAre" in own && own.rowsAre === side ? own.values.length / part[side].count : 1;
      for (let record = 0; record < own.values.length; record++) {
        const entry = "rowsAre" in own ? Math.floor(record / step) % part[side].count : own[list][record];
        layout[list][starts[at] + record] = union.positions[at][entry];
      }
    }
  }
  const file = parts.map((part) => part.file).join(" and ");
  return {
    file,
    unit,
    site,
    customer,
    layout,
    ...site.amounts(parts, reading),
    ...customer.amounts(parts, reading),
  };
}
