import { type Arena, type Block, padded } from "../../wasm/arena.js";
import { INSTANCE, TILE } from "../../wasm/kernels.generated.js";
import type { Pointer } from "../../wasm/pointer.js";

/** A problem as the kernels see it: only the sites that are free to open or close. */
export interface Limits {
  sites: number;
  customers: number;
  minOpen: number;
  maxOpen: number;
}

export interface DenseShape extends Limits {
  /** What the instance is mostly for, which decides the extra tables that a small one gets. */
  purpose: "search" | "evaluation" | "walk";
}

/** Up to this many costs, extra tables are worth their memory. */
const SMALL = 2_000_000;
const TILED = 50_000_000;

type Tables = Record<keyof typeof NO_TABLES, Block | 0>;
const NO_TABLES = { sorted: 0, order: 0, ranks: 0, rows: 0, tiles: 0, quadRanks: 0, quadFixed: 0 } as const;

const rankShiftOf = (sites: number): number => (sites < 2 ** 8 ? 0 : sites < 2 ** 16 ? 1 : 2);

/** What every kind of costs has in Wasm memory: sizes, limits, fixed costs and fallbacks. */
export class Instance<Own extends Limits = Limits> {
  readonly pointer: Pointer;
  private readonly state;
  readonly fixed: Block<Float64Array>;
  readonly fallbacks: Block<Float64Array>;

  constructor(
    arena: Arena,
    readonly shape: Own,
    tables: Tables = NO_TABLES,
  ) {
    const { sites, customers, minOpen, maxOpen } = shape;
    this.fixed = arena.block(Float64Array, sites);
    this.fallbacks = arena.block(Float64Array, customers);
    this.state = arena.struct(INSTANCE, {
      sites,
      customers,
      stride: padded(customers),
      rankShift: rankShiftOf(sites),
      minOpen,
      maxOpen,
      fixed: this.fixed,
      fallbacks: this.fallbacks,
      ...tables,
    });
    this.pointer = this.state.pointer;
  }

  /** For an instance with no tables, up to the sizes that were planned. */
  resize(sites: number, customers: number): void {
    Object.assign(this.shape, { sites, customers });
    this.state.set("sites", sites);
    this.state.set("customers", customers);
    this.state.set("stride", padded(customers));
    this.fixed.resize(sites);
    this.fallbacks.resize(customers);
  }

  limitOpen(minOpen: number, maxOpen: number): void {
    Object.assign(this.shape, { minOpen, maxOpen });
    this.state.set("minOpen", minOpen);
    this.state.set("maxOpen", maxOpen);
  }
}

function planTables(arena: Arena, { sites, customers, purpose }: DenseShape): Tables {
  const [stride, rankShift] = [padded(customers), rankShiftOf(sites)];
  const isSmall = sites * stride <= SMALL && rankShift < 2 && purpose !== "walk";
  const hasQuads = isSmall && purpose === "evaluation";
  const hasTiles = purpose === "evaluation" && rankShift === 0 && sites * stride <= TILED;
  return {
    sorted: arena.block(Float64Array, (sites + 1) * customers),
    order: arena.block(Int32Array, (sites + 1) * customers),
    ranks: arena.block(Uint8Array, stride * 2 ** rankShift, sites),
    rows: isSmall && !hasQuads ? arena.block(Float64Array, customers, sites) : 0,
    tiles: hasTiles ? arena.block(Uint8Array, 9 * TILE * (sites + 1), Math.ceil(customers / TILE)) : 0,
    quadRanks: hasQuads ? arena.block(Uint8Array, stride * 2 ** rankShift, 4 * (sites + 3)) : 0,
    quadFixed: hasQuads ? arena.block(Float64Array, 4 * padded(sites)) : 0,
  };
}

/** The costs as a matrix in Wasm memory. */
export class DenseCosts extends Instance<DenseShape> {
  /** Whether it also has its costs by site. */
  readonly hasRows: boolean;

  constructor(arena: Arena, shape: DenseShape, tables = planTables(arena, shape)) {
    super(arena, shape, tables);
    this.hasRows = tables.rows !== 0;
  }
}
