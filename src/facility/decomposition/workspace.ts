import type { Arena } from "../../wasm/arena.js";
import type { Kernels } from "../../wasm/kernels.generated.js";
import { planPrimalDual } from "../formulations/sparse/core.js";
import { Lists, type SparseShape } from "../formulations/sparse/costs.js";
import { Dual } from "../lagrangian/dual.js";
import { Instance } from "../lagrangian/instance.js";

/** Each customer's sites, cheapest first, and then an entry with no site: what it pays if none of them is open. */
export interface EndedLists {
  starts: Int32Array;
  sites: Int32Array;
  costs: Float64Array;
}

/** A problem cut out of a network, as a task carries it. */
export interface Subproblem extends EndedLists {
  fixed: Float64Array;
  /** As a root has them. */
  scales: Float64Array;
}

export function readLists({ starts, indices, costs }: Lists, customers: number): EndedLists {
  const entries = starts.data[customers];
  return {
    starts: starts.data.slice(0, customers + 1),
    sites: indices.data.slice(0, entries),
    costs: costs.data.slice(0, entries),
  };
}

/** One thread's room for any part of a network, up to the whole of it. */
export class SubproblemWorkspace {
  readonly instance: Instance;
  readonly dual: Dual;
  readonly lists: Lists;
  /** Those of the node that was last listed. */
  readonly nodeLists: Lists;
  readonly ascent;

  constructor(
    private readonly arena: Arena,
    { sites, customers, subproblemEntries }: SparseShape,
  ) {
    this.instance = new Instance(arena, { sites, customers, minOpen: 0, maxOpen: sites });
    this.dual = new Dual(arena, this.instance);
    this.lists = new Lists(arena, customers, subproblemEntries);
    this.nodeLists = new Lists(arena, customers, subproblemEntries);
    this.ascent = planPrimalDual(arena, this.dual, this.nodeLists);
  }

  get kernels(): Kernels {
    return this.arena.kernels;
  }

  load({ fixed, starts, sites, costs, scales }: Subproblem, minOpen: number, maxOpen: number): void {
    const { instance, dual, lists } = this;
    instance.resize(fixed.length, scales.length);
    instance.limitOpen(minOpen, maxOpen);
    instance.fixed.write(fixed);
    instance.fallbacks.write(scales.map((_, customer) => costs[starts[customer + 1] - 1]));
    for (const block of [dual.states, dual.chosen, dual.fractions]) block.resize(fixed.length);
    dual.multipliers.resize(scales.length);
    dual.scales.write(scales);
    lists.starts.write(starts);
    lists.indices.write(sites);
    lists.costs.write(costs);
    dual.state.set("work", 0);
    dual.state.set("discarded", Infinity);
  }

  /** Readies the ascent for a node. False if it breaks the limits on open sites. */
  enter(states: Uint8Array, multipliers: Float64Array, fractions: Float64Array): boolean {
    const { dual, kernels, ascent } = this;
    dual.states.write(states);
    dual.multipliers.write(multipliers);
    const isFeasible = kernels.enterNode(dual.pointer);
    dual.fractions.write(fractions);
    kernels.listNode(ascent.pointer, this.lists.pointer);
    kernels.startPrimalDual(ascent.pointer, dual.states.pointer);
    return Boolean(isFeasible);
  }
}
