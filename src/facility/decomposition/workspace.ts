import type { Arena } from "../../wasm/arena.js";
import type { Kernels } from "../../wasm/kernels.generated.js";
import { planPrimalDual } from "../formulations/sparse/core.js";
import { Lists, type NetworkShape } from "../formulations/sparse/costs.js";
import { Relaxation } from "../lagrangian/dual.js";
import { BareInstance } from "../lagrangian/instance.js";

/** Each customer's sites, cheapest first, and then an entry with no site: what it pays if none of them is open. */
export interface EndedLists {
  starts: Int32Array;
  sites: Int32Array;
  costs: Float64Array;
}

/** A problem cut out of a network, as a task carries it. */
export interface PartData extends EndedLists {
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
export class PartWorkspace {
  readonly instance: BareInstance;
  readonly relaxation: Relaxation;
  readonly lists: Lists;
  /** Those of the node that was last listed. */
  readonly nodeLists: Lists;
  readonly ascent;

  constructor(
    private readonly arena: Arena,
    { sites, customers, partEntries }: NetworkShape,
  ) {
    this.instance = new BareInstance(arena, { sites, customers, minOpen: 0, maxOpen: sites });
    this.relaxation = new Relaxation(arena, this.instance);
    this.lists = new Lists(arena, customers, partEntries);
    this.nodeLists = new Lists(arena, customers, partEntries);
    this.ascent = planPrimalDual(arena, this.relaxation, this.nodeLists);
  }

  get kernels(): Kernels {
    return this.arena.kernels;
  }

  load({ fixed, starts, sites, costs, scales }: PartData, minOpen: number, maxOpen: number): void {
    const { instance, relaxation, lists } = this;
    instance.resize(fixed.length, scales.length);
    instance.limitOpen(minOpen, maxOpen);
    instance.fixed.write(fixed);
    instance.fallbacks.write(scales.map((_, customer) => costs[starts[customer + 1] - 1]));
    for (const block of [relaxation.states, relaxation.chosen, relaxation.shares]) block.resize(fixed.length);
    relaxation.prices.resize(scales.length);
    relaxation.scales.write(scales);
    lists.starts.write(starts);
    lists.indices.write(sites);
    lists.costs.write(costs);
    relaxation.state.set("work", 0);
    relaxation.state.set("discarded", Infinity);
  }

  /** Readies the ascent for a node. False if it breaks the limits on open sites. */
  enter(states: Uint8Array, prices: Float64Array, shares: Float64Array): boolean {
    const { relaxation, kernels, ascent } = this;
    relaxation.states.write(states);
    relaxation.prices.write(prices);
    const isFeasible = kernels.enterNode(relaxation.pointer);
    relaxation.shares.write(shares);
    kernels.listNode(ascent.pointer, this.lists.pointer);
    kernels.startPrimalDual(ascent.pointer, relaxation.states.pointer);
    return Boolean(isFeasible);
  }
}
