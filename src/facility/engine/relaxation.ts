import type { Block } from "../../wasm/arena.js";
import type { Routing } from "../formulations/capacitated/routing.js";
import type { Dual } from "../lagrangian/dual.js";
import type { Pausing } from "./pausing.js";

/** Where an ascent goes on from. */
export interface WarmStart {
  multipliers: Float64Array;
  step: number;
  /** What a pass over the lists last cost. */
  listWork: number;
  /** On a network: the sites' shares, and the core, which is empty before the first pass. */
  fractions?: Float64Array;
  core?: Uint8Array;
  /** On a cover, which has shares too: what each site pays for the limit on their number. */
  countMultiplier?: number;
  /** How many bouts have had too small a core. */
  retries?: number;
  /** In a part: the site that was just branched on. */
  branch?: number;
}

/** Where the root's ascent begins, and for each customer the scale on which its price moves in any node. */
export interface Root {
  warmStart: WarmStart;
  scales: Float64Array;
}

/** A part of the search tree: the plans that agree with `states`. */
export interface TreeNode {
  states: Uint8Array;
  /** With one site for each customer, the pairs that are decided too: see `KnapsackBound.decide`. */
  pairs?: number[];
  warmStart: WarmStart;
  bound: number;
  depth: number;
  /** How many of the branches that led to it opened a site. */
  openings: number;
}

/** What a node's bound is measured against. */
export interface Target {
  upper: number;
  /** A node whose bound reaches this holds no plan worth having. */
  cutoff: number;
}

/** The outcome of one bout of ascent, which may also have fixed sites in the relaxation's states. */
export interface Pass {
  bound: number;
  /** Whether another bout would pay more than a branch. */
  gainsByMore: boolean;
  isStopped: boolean;
  /** A plan that is worth costing. */
  suggestion: Block<Uint8Array> | undefined;
}

/** With capacities, at the root's prices: no plan costs less than the base and the worths of its open sites. */
export interface RootReducedCosts {
  base: number;
  sites: Float64Array;
  fractions: Float64Array;
}

/** What the relaxation has to tell the swarm. */
export interface Guidance {
  /** Its answer, rounded: a good place for a particle to start. */
  hint?: Uint8Array;
  /** From the root of a network or a cover: each site's share once it has climbed, and its merit, of which less is better. */
  guide?: { fractions: Float64Array | undefined; reducedRanks: Float64Array };
  reduced?: RootReducedCosts;
}

/** How the tree bounds a node, for one kind of costs. */
export interface Relaxation {
  readonly dual: Dual;
  /** Makes a node the relaxation's. False if it breaks the limits on open sites. */
  enter(node: TreeNode): boolean;
  /** Undefined if it was stopped before it had anything. */
  ascend(node: TreeNode, target: Target): Pausing<Pass | undefined>;
  /** A cost of `upper` or more may be only a bound. Undefined if it was stopped. */
  evaluate(plan: Block<Uint8Array>, target: Target): Pausing<number | undefined>;
  /** Who serves whom in the plan that was last costed. */
  readonly routing?: Routing;
  /** Present if `evaluate` does not settle a node with no free site: the pairs of its children, if it can have any. */
  readonly divideLeaf?: (node: TreeNode) => number[][];
  /** The free site to branch on; -1 if there is none. `wasIdle` says that the last branch gained next to nothing. */
  chooseBranch(wasIdle: boolean): number;
  /** For the node that was last climbed, if it `goesOn`, or else for its children. */
  warmStart(node: TreeNode, goesOn: boolean): WarmStart;
  guidance(threshold: number): Guidance;
}
