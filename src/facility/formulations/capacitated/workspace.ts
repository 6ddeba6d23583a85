import type { Capacities } from "../../../problem/capacities.js";
import type { LimitRow } from "../../../problem/limit-options.js";
import { accurateSum } from "../../../problem/loads.js";
import type { Arena, Block } from "../../../wasm/arena.js";
import {
  ARC,
  CAPACITATED_COSTS,
  CHOICE,
  CHOICES,
  FLOWS,
  GENERALISED_ASSIGNMENT,
  KNAPSACK,
  KNAPSACK_BOUND,
  KNAPSACK_DEPTH,
  MOVER,
  NO_DEMAND,
  SHORT_LIST,
} from "../../../wasm/kernels.generated.js";
import type { Random } from "../../../wasm/random.js";
import { SITE_STATE } from "../../engine/relaxation.js";
import { DualWorkspace } from "../../lagrangian/dual.js";
import { planInstance, planLists } from "../../lagrangian/instance.js";
import type { OpenLimits, Shape } from "../../program/program.js";

export interface CapacitatedShape extends Shape {
  /** Of the customers' lists, with the one that ends each. */
  entries: number;
  isSingle: boolean;
  /** Too large, or listed too briefly, to find the very cheapest flows for every set of sites. */
  isLarge: boolean;
  /** Of the block in which a thread lays out a region; 0 in a region's own shape. */
  regionBytes: number;
}

const ITEM_BYTES = 16;

export function planCosts(arena: Arena, shape: CapacitatedShape) {
  return arena.struct(CAPACITATED_COSTS, {
    instance: planInstance(arena, shape),
    lists: planLists(arena, shape.customers, shape.entries),
    demands: arena.block(Float64Array, shape.customers),
    capacities: arena.block(Float64Array, shape.sites),
    siteStarts: arena.block(Int32Array, shape.sites + 1),
  });
}

export type CapacitatedCosts = ReturnType<typeof planCosts>;

/** Even a site of no capacity has capacity for every customer of no demand. */
const LEAST_CAPACITY = 1e10 * NO_DEMAND;

/** Any site after those of `capacities` is the dummy, which has capacity for everybody. */
export function writeAmounts(
  cflp: CapacitatedCosts,
  { demands: given, tolerance }: Pick<Capacities, "demands" | "tolerance">,
  capacities: Iterable<number>,
): void {
  const demands = given.map((demand) => demand || NO_DEMAND);
  const total = accurateSum(demands);
  Object.assign(cflp, { tolerance, totalDemand: total });
  cflp.demands.write(demands);
  cflp.capacities.row(0).fill(Math.max(LEAST_CAPACITY, total));
  cflp.capacities.write(
    Array.from(capacities, (capacity) => Math.max(LEAST_CAPACITY, Math.min(total, capacity))),
  );
}

/** All that a `Router` needs. `siteOf` gives each site's number in a solution. */
export function planRouting(
  arena: Arena,
  cflp: CapacitatedCosts,
  siteOf: Block<Int32Array>,
  random: Random,
  { sites, customers, entries, isSingle }: Omit<CapacitatedShape, keyof OpenLimits>,
) {
  const arcs = Math.min(entries, 4 * customers + 64 * sites) + sites;
  const movers = isSingle ? customers : 0;
  const flows = arena.struct(FLOWS, {
    cflp,
    customers,
    arcCapacity: arcs,
    arcs: arena.block(Uint8Array, ARC.bytes * arcs),
    freeArcs: 0,
    shortLists: arena.block(Int32Array, SHORT_LIST * customers + 1),
    firstArcs: arena.block(Int32Array, customers),
    ...arena.blocks(Uint8Array, sites + 1, "open", "isStuck"),
    ...arena.blocks(Int32Array, sites + 1, "openSites", "heads", "viaArcs", "viaEntries", "reached"),
    ...arena.blocks(Float64Array, sites + 1, "loads", "multipliers", "multiplierSteps", "distances"),
  });
  const assignment = arena.struct(GENERALISED_ASSIGNMENT, {
    flows,
    random,
    movers: arena.block(Uint8Array, (MOVER.bytes + CHOICES * CHOICE.bytes) * (movers + 1)),
    slots: arena.block(Int32Array, CHOICES * movers),
    keys: arena.block(Float64Array, movers),
    order: arena.block(Int32Array, movers),
    scratch: arena.block(Float64Array, 3 * movers),
    ...arena.blocks(Float64Array, sites, "excesses", "penalties"),
    ...arena.blocks(Int32Array, sites, "slotStarts", "slotEnds"),
  });
  // Where flows are read out: each customer's entry in its list, and the parts of those that are split.
  const served = arena.block(Int32Array, customers);
  const parts = {
    shares: arena.block(Float64Array, arcs),
    ...arena.blocks(Int32Array, arcs, "owners", "entries"),
  };
  return { arena, cflp, siteOf, flows, assignment, served, parts };
}

export type RoutingWorkspace = ReturnType<typeof planRouting>;

/** What all threads read. `mustOpen` has a byte for each site. */
export function planShared(arena: Arena, shape: CapacitatedShape) {
  const [cflp, mustOpen] = [planCosts(arena, shape), arena.block(Uint8Array, shape.sites)];
  return { cflp, mustOpen, siteOf: arena.block(Int32Array, shape.sites) };
}

export class CapacitatedWorkspace extends DualWorkspace {
  readonly cflp: CapacitatedCosts;
  readonly mustOpen: Block<Uint8Array>;
  readonly bound;
  readonly routing: RoutingWorkspace;
  readonly regionBlock: Block<Uint8Array>;
  private bans: number[] = [];

  constructor(
    arena: Arena,
    { cflp, mustOpen, siteOf }: ReturnType<typeof planShared>,
    readonly shape: Omit<CapacitatedShape, keyof OpenLimits>,
  ) {
    super(arena, cflp.instance, shape);
    [this.cflp, this.mustOpen] = [cflp, mustOpen];
    const { sites, customers, entries, isSingle } = shape;
    this.bound = arena.struct(KNAPSACK_BOUND, {
      isSingle: Number(isSingle),
      cflp,
      dual: this.dual,
      sack: arena.struct(KNAPSACK, {
        items: 0,
        weights: 0,
        changes: arena.block(Int32Array, KNAPSACK_DEPTH + 1),
      }),
      items: arena.block(Uint8Array, ITEM_BYTES * (entries + sites)),
      siteItems: arena.block(Uint8Array, ITEM_BYTES * sites),
      banned: arena.block(Uint8Array, entries),
      uses: arena.block(Uint8Array, isSingle ? entries : 0),
      ...arena.blocks(Uint8Array, sites, "isClose", "trial"),
      ...arena.blocks(Int32Array, sites, "counts", "takens"),
      ...arena.blocks(Float64Array, sites, "fractions", "capacities", "siteWeights"),
      ...arena.blocks(Int32Array, customers, "pins", "served"),
    });
    this.routing = planRouting(arena, cflp, siteOf, this.random, shape);
    this.regionBlock = arena.block(Uint8Array, shape.regionBytes);
  }

  /** Writes the root's first multipliers, and their scales. */
  startMultipliers(): void {
    this.kernels.multipliersFromCapacities(this.bound.pointer);
  }

  /** One pass of ascent. False if it paused at `workLimit`. */
  ascend(upper: number, cutoff: number, workLimit: number): number {
    return this.kernels.ascendCapacitated(this.bound.pointer, upper, cutoff, workLimit);
  }

  /** Whether a set of sites keeps to any rules beside their count and their capacity. */
  admits(_plan: ArrayLike<number>): boolean {
    return true;
  }

  /** A region's workspace, in this thread's block for regions. */
  layOutRegion(shape: CapacitatedShape, _rows?: readonly LimitRow[]): CapacitatedWorkspace {
    return this.arena.inside(this.regionBlock, (inner) => planCapacitatedWorkspace(inner, shape)());
  }

  /** A state for each site, at the root of a tree. */
  rootStates(): Uint8Array {
    return this.mustOpen.row(0).map((must) => (must ? SITE_STATE.open : SITE_STATE.free));
  }

  /** Takes a customer and an entry for each decision. The entry is banned where the customer is -1, and else pinned. */
  decide(decisions: number[]): void {
    const { pins, banned } = this.bound;
    for (const entry of this.bans) banned.data[entry] = 0;
    this.bans = [];
    pins.data.fill(-1);
    for (let index = 0; index < decisions.length; index += 2) {
      if (decisions[index] < 0) this.bans.push(decisions[index + 1]);
      else pins.data[decisions[index]] = decisions[index + 1];
    }
    for (const entry of this.bans) banned.data[entry] = 1;
    this.bound.hasBans = this.bans.length;
  }
}

export function planCapacitatedWorkspace(arena: Arena, shape: CapacitatedShape): () => CapacitatedWorkspace {
  const shared = planShared(arena, shape);
  return () => new CapacitatedWorkspace(arena, shared, shape);
}
