import { leafCount } from "../../../problem/costs/point-tree.js";
import type { Arena, Block } from "../../../wasm/arena.js";
import { FOUND, LISTS, POINT_BYTES, SELECTION, SPARSE_COSTS } from "../../../wasm/kernels.generated.js";
import type { Pointer } from "../../../wasm/pointer.js";
import { Instance, type Limits } from "../../lagrangian/instance.js";

/** The sizes from which every thread plans the same memory for a network. */
export interface SparseShape extends Limits {
  purpose: "sparse";
  /** Room for so many listed pairs; undefined with positions. */
  pairs: number | undefined;
  /** Room for so many forbidden pairs beside positions. */
  barred: number;
  /** Room in a thread's lists of the core. */
  coreEntries: number;
  /** Room in its lists of a part; 0 where the network is too large to be proven in parts. */
  subproblemEntries: number;
  /** The largest region. */
  region: { sites: number; customers: number };
}

const FILED_AT_ONCE = 200_000;
const POINT = POINT_BYTES / 8;

/** Lists one after another. A spare start lets the kernels count into them. */
export class Lists {
  readonly pointer: Pointer;
  readonly starts: Block<Int32Array>;
  readonly indices: Block<Int32Array>;
  readonly costs: Block<Float64Array>;

  constructor(
    private readonly arena: Arena,
    private readonly count: number,
    entries: number,
    hasCosts = true,
  ) {
    this.starts = arena.block(Int32Array, count + 2);
    this.indices = arena.block(Int32Array, entries);
    this.costs = arena.block(Float64Array, hasCosts ? entries : 0);
    this.pointer = arena.struct(LISTS, {
      starts: this.starts,
      indices: this.indices,
      costs: hasCosts ? this.costs : 0,
    }).pointer;
  }

  /** Fills the sites' lists from these, the customers', pausing now and then. */
  *fileUnder(bySite: Lists): Generator<void> {
    const { kernels } = this.arena;
    const step = Math.ceil((FILED_AT_ONCE * this.count) / (this.starts.data[this.count] + 1));
    for (const isCounted of [false, true]) {
      for (let first = 0; first < this.count; first += step) {
        const end = Math.min(this.count, first + step);
        if (isCounted) kernels.filePairs(this.pointer, bySite.pointer, bySite.count, first, end);
        else kernels.countPairs(this.pointer, bySite.pointer, first, end);
        yield;
      }
    }
  }
}

/** Room for what a search of the network finds. It may write one entry past the last that it keeps. */
export function planFound(arena: Arena, entries: number): { pointer: Pointer } {
  return arena.struct(FOUND, {
    indices: arena.block(Int32Array, entries + 1),
    costs: arena.block(Float64Array, entries + 1),
  });
}

function planBoxes(arena: Arena, shape: SparseShape, points: number): Block | 0 {
  return shape.pairs === undefined ? arena.block(Float64Array, 4 * POINT * leafCount(points)) : 0;
}

/** Some of a network's sites. The kernels must fit it again after its marks are written. */
export class Selection {
  readonly pointer: Pointer;
  readonly marks: Block<Uint8Array>;

  constructor(arena: Arena, shape: SparseShape) {
    this.marks = arena.block(Uint8Array, shape.sites);
    this.pointer = arena.struct(SELECTION, {
      marks: this.marks,
      boxes: planBoxes(arena, shape, shape.sites),
    }).pointer;
  }
}

/** Costs in Wasm memory with no matrix. Once they are loaded, no thread writes here. */
export class SparseCosts {
  readonly pointer: Pointer;
  readonly state;
  readonly instance: Instance;
  readonly fixed: Block<Float64Array>;
  readonly fallbacks: Block<Float64Array>;
  readonly weights: Block<Float64Array>;
  readonly least: Block<Float64Array>;
  readonly dearest: Block<Float64Array>;
  /** All the sites. */
  readonly every: Selection;
  /** The sites' points, then the customers'. */
  readonly points: Block<Float64Array>[] = [];
  readonly barred: Lists | undefined;
  readonly byCustomer: Lists | undefined;
  readonly bySite: Lists | undefined;

  constructor(
    arena: Arena,
    readonly shape: SparseShape,
  ) {
    const { sites, customers, pairs, barred } = shape;
    const perCustomer = () => arena.block(Float64Array, customers);
    this.instance = new Instance(arena, shape);
    this.fixed = this.instance.fixed;
    this.fallbacks = this.instance.fallbacks;
    this.weights = perCustomer();
    this.least = perCustomer();
    this.dearest = perCustomer();
    this.every = new Selection(arena, shape);
    if (pairs === undefined)
      this.points = [sites, customers].map((count) => arena.block(Float64Array, POINT * count));
    else [this.byCustomer, this.bySite] = [customers, sites].map((count) => new Lists(arena, count, pairs));
    if (barred > 0) this.barred = new Lists(arena, customers, barred);
    this.state = arena.struct(SPARSE_COSTS, {
      siteLeaves: leafCount(sites),
      customerLeaves: leafCount(customers),
      instance: this.instance,
      weights: this.weights,
      least: this.least,
      dearest: this.dearest,
      sitePoints: this.points[0] ?? 0,
      customerPoints: this.points[1] ?? 0,
      customerBoxes: planBoxes(arena, shape, customers),
      barred: this.barred ?? 0,
      byCustomer: this.byCustomer ?? 0,
      bySite: this.bySite ?? 0,
    });
    this.pointer = this.state.pointer;
  }

  /** Takes x, y, z triples: the sites', then the customers'. */
  writePoints(...coordinates: Float64Array[]): void {
    for (const [side, { data }] of this.points.entries()) {
      const triples = coordinates[side];
      for (let from = 0, to = 0; from < triples.length; from += 3, to += POINT) {
        for (let axis = 0; axis < 3; axis++) data[to + axis] = triples[from + axis];
      }
    }
  }
}
