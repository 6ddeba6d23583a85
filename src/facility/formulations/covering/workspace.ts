import type { Arena, Block } from "../../../wasm/arena.js";
import { COVER, COVER_ASCENT, COVER_WALK, type Kernels } from "../../../wasm/kernels.generated.js";
import type { Pointer } from "../../../wasm/pointer.js";
import { Random } from "../../../wasm/random.js";
import { Dual } from "../../lagrangian/dual.js";
import { Instance, type Limits } from "../../lagrangian/instance.js";
import { Lists } from "../sparse/costs.js";

/** The sizes from which every thread plans the same memory for a cover. */
export interface CoveringShape extends Limits {
  purpose: "cover";
  pairs: number;
}

/** Which sites reach which customers, in Wasm memory. */
export class CoverLists {
  readonly pointer: Pointer;
  readonly instance: Instance;
  readonly byCustomer: Lists;
  readonly bySite: Lists;

  constructor(arena: Arena, shape: CoveringShape) {
    this.instance = new Instance(arena, shape);
    this.byCustomer = new Lists(arena, shape.customers, shape.pairs, false);
    this.bySite = new Lists(arena, shape.sites, shape.pairs, false);
    this.pointer = arena.struct(COVER, {
      instance: this.instance,
      byCustomer: this.byCustomer,
      bySite: this.bySite,
    }).pointer;
  }
}

/** All that one thread writes to while it works on a cover. */
export class CoveringWorkspace {
  readonly dual: Dual;
  readonly random: Random;
  readonly ascent;
  readonly walk;
  readonly open: Block<Uint8Array>;
  readonly bestOpen: Block<Uint8Array>;
  readonly weights: Block<Float64Array>;
  /** Room for a list of sites to try. */
  readonly trials: Block<Int32Array>;

  constructor(
    private readonly arena: Arena,
    readonly cover: CoverLists,
  ) {
    const { sites, customers } = cover.instance.shape;
    const [forSites, forCustomers] = [sites, customers].map((count) => ({
      words: () => arena.block(Int32Array, count),
      floats: () => arena.block(Float64Array, count + 2),
    }));
    this.dual = new Dual(arena, cover.instance);
    this.random = new Random(arena);
    this.open = arena.block(Uint8Array, sites);
    this.bestOpen = arena.block(Uint8Array, sites);
    this.weights = arena.block(Float64Array, customers);
    this.trials = forSites.words();
    this.ascent = arena.struct(COVER_ASCENT, {
      cover,
      dual: this.dual,
      multipliers: forCustomers.floats(),
      levels: forCustomers.floats(),
      offers: forCustomers.floats(),
      curvatures: forSites.floats(),
      moving: forSites.words(),
      random: this.random,
    });
    this.walk = arena.struct(COVER_WALK, {
      cover,
      open: this.open,
      bestOpen: this.bestOpen,
      openSites: forSites.words(),
      openPlaces: forSites.words(),
      missed: forCustomers.words(),
      missedPlaces: forCustomers.words(),
      counts: forCustomers.words(),
      sums: forCustomers.words(),
      holders: forCustomers.words(),
      weights: this.weights,
      losses: forSites.floats(),
      savings: forSites.floats(),
      stamps: forSites.words(),
      random: this.random,
    });
  }

  get kernels(): Kernels {
    return this.arena.kernels;
  }

  /** Makes a plan the walk's, and returns its cost. */
  evaluate(plan: ArrayLike<number>): number {
    this.open.write(plan);
    return this.kernels.startCoverWalk(this.walk.pointer);
  }
}
