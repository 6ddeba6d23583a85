import type { Arena, Block } from "../../../wasm/arena.js";
import {
  ARC,
  CHOICE,
  CHOICES,
  FLOWS,
  GENERALISED_ASSIGNMENT,
  type Kernels,
  KNAPSACK,
  KNAPSACK_BOUND,
  KNAPSACK_DEPTH,
  MOVER,
  SHORT_LIST,
} from "../../../wasm/kernels.generated.js";
import type { Pointer } from "../../../wasm/pointer.js";
import { Random } from "../../../wasm/random.js";
import { Dual } from "../../lagrangian/dual.js";
import type { CapacitatedCosts } from "./costs.js";

const ITEM_BYTES = 16;

/** One thread's flows from open sites to customers, and the room to read them out. */
class Flows {
  readonly pointer: Pointer;
  readonly state;
  readonly open: Block<Uint8Array>;
  readonly openSites: Block<Int32Array>;
  readonly customers: Block<Int32Array>;
  readonly isStuck: Block<Uint8Array>;
  /** Each customer's entry in its list; and the parts of those that are split. */
  readonly served: Block<Int32Array>;
  readonly owners: Block<Int32Array>;
  readonly entries: Block<Int32Array>;
  readonly shares: Block<Float64Array>;

  constructor(arena: Arena, cflp: CapacitatedCosts) {
    const { sites, customers, entries } = cflp.shape;
    const parts = Math.min(entries, 4 * customers + 64 * sites) + sites;
    const [floats, words] = [
      () => arena.block(Float64Array, sites + 1),
      () => arena.block(Int32Array, sites + 1),
    ];
    this.open = arena.block(Uint8Array, sites + 1);
    this.openSites = words();
    this.customers = arena.block(Int32Array, customers);
    this.isStuck = arena.block(Uint8Array, sites + 1);
    this.served = arena.block(Int32Array, customers);
    this.owners = arena.block(Int32Array, parts);
    this.entries = arena.block(Int32Array, parts);
    this.shares = arena.block(Float64Array, parts);
    this.state = arena.struct(FLOWS, {
      arcCapacity: parts,
      cflp,
      open: this.open,
      openSites: this.openSites,
      customers: this.customers,
      shortLists: arena.block(Int32Array, SHORT_LIST * customers + 1),
      firstArcs: arena.block(Int32Array, customers),
      loads: floats(),
      multipliers: floats(),
      multiplierSteps: floats(),
      heads: words(),
      isStuck: this.isStuck,
      distances: floats(),
      viaArcs: words(),
      viaEntries: words(),
      reached: words(),
      arcs: arena.block(Uint8Array, ARC.bytes * parts),
      freeArcs: 0,
    });
    this.pointer = this.state.pointer;
  }
}

function planAssignment(arena: Arena, { shape }: CapacitatedCosts, flows: Flows, random: Random) {
  const customers = shape.isSingle || shape.isLarge ? shape.customers : 0;
  return arena.struct(GENERALISED_ASSIGNMENT, {
    flows,
    movers: arena.block(Uint8Array, (MOVER.bytes + CHOICES * CHOICE.bytes) * (customers + 1)),
    excesses: arena.block(Float64Array, shape.sites),
    penalties: arena.block(Float64Array, shape.sites),
    slotStarts: arena.block(Int32Array, shape.sites),
    slotEnds: arena.block(Int32Array, shape.sites),
    slots: arena.block(Int32Array, CHOICES * customers),
    keys: arena.block(Float64Array, customers),
    order: arena.block(Int32Array, customers),
    scratch: arena.block(Float64Array, 3 * customers),
    random,
  });
}

/** One thread's relaxation with capacities, and the pairs that its node has decided. */
class KnapsackBound {
  readonly pointer: Pointer;
  readonly state;
  readonly served: Block<Int32Array>;
  private readonly pins: Block<Int32Array>;
  private readonly banned: Block<Uint8Array>;
  private bans: number[] = [];

  constructor(arena: Arena, cflp: CapacitatedCosts, dual: Dual) {
    const { sites, customers, entries, isSingle } = cflp.shape;
    this.served = arena.block(Int32Array, customers);
    this.pins = arena.block(Int32Array, customers);
    this.banned = arena.block(Uint8Array, entries);
    this.state = arena.struct(KNAPSACK_BOUND, {
      isSingle: Number(isSingle),
      cflp,
      dual,
      sack: arena.struct(KNAPSACK, {
        items: 0,
        weights: 0,
        changes: arena.block(Int32Array, KNAPSACK_DEPTH + 1),
      }),
      items: arena.block(Uint8Array, ITEM_BYTES * (entries + sites)),
      counts: arena.block(Int32Array, sites),
      takens: arena.block(Int32Array, sites),
      fractions: arena.block(Float64Array, sites),
      isClose: arena.block(Uint8Array, sites),
      capacities: arena.block(Float64Array, sites),
      pins: this.pins,
      banned: this.banned,
      uses: arena.block(Uint8Array, isSingle ? entries : 0),
      served: this.served,
      siteItems: arena.block(Uint8Array, ITEM_BYTES * sites),
      siteWeights: arena.block(Float64Array, sites),
      trial: arena.block(Uint8Array, sites),
    });
    this.pointer = this.state.pointer;
  }

  get isAllPinned(): boolean {
    return !this.pins.row(0).includes(-1);
  }

  /** Takes a customer and an entry for each decision. The entry is banned where the customer is -1, and else pinned. */
  decide(pairs: ArrayLike<number>): void {
    for (const entry of this.bans) this.banned.data[entry] = 0;
    this.bans = [];
    this.pins.data.fill(-1);
    for (let index = 0; index < pairs.length; index += 2) {
      if (pairs[index] < 0) this.bans.push(pairs[index + 1]);
      else this.pins.data[pairs[index]] = pairs[index + 1];
    }
    for (const entry of this.bans) this.banned.data[entry] = 1;
    this.state.set("hasBans", this.bans.length);
  }
}

/** All that one thread writes to while it works on a problem with capacities. */
export class CapacitatedWorkspace {
  readonly random: Random;
  readonly dual: Dual;
  readonly bound: KnapsackBound;
  readonly flows: Flows;
  readonly assignment;
  readonly plan: Block<Uint8Array>;

  constructor(
    private readonly arena: Arena,
    readonly cflp: CapacitatedCosts,
  ) {
    this.random = new Random(arena);
    this.dual = new Dual(arena, cflp.instance);
    this.bound = new KnapsackBound(arena, cflp, this.dual);
    this.flows = new Flows(arena, cflp);
    this.assignment = planAssignment(arena, cflp, this.flows, this.random);
    this.plan = arena.block(Uint8Array, cflp.shape.sites);
  }

  get kernels(): Kernels {
    return this.arena.kernels;
  }
}
