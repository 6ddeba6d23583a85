import { type Arena, type Block, padded } from "../../wasm/arena.js";
import { DUAL, type Kernels } from "../../wasm/kernels.generated.js";
import { Random } from "../../wasm/random.js";
import type { OpenLimits, Shape } from "../program/program.js";
import type { Instance } from "./instance.js";

type Size = Omit<Shape, keyof OpenLimits> & { moreMultipliers?: number };

function planDual(arena: Arena, instance: Instance, { sites, customers, moreMultipliers = 0 }: Size) {
  const length = moreMultipliers > 0 ? padded(customers) + moreMultipliers : customers;
  return arena.struct(DUAL, {
    instance,
    fixed: instance.fixed,
    moreMultipliers: padded(moreMultipliers),
    freeSites: arena.block(Int32Array, sites),
    scratch: arena.block(Float64Array, 3 * sites),
    ...arena.blocks(Uint8Array, sites, "states", "chosen"),
    ...arena.blocks(Float64Array, sites, "reducedCosts", "fractions", "sortKeys"),
    ...arena.blocks(Float64Array, length, "multipliers", "bestMultipliers", "ceilings"),
    ...arena.blocks(Float64Array, length, "scales", "gradient", "direction"),
  });
}

export type Dual = ReturnType<typeof planDual>;

/** What one thread needs for any formulation that relaxes the assignment constraints. */
export class DualWorkspace<Own extends Instance = Instance> {
  readonly dual: Dual;
  /** For a plan that arrives from outside Wasm memory, or leaves it. */
  readonly plan: Block<Uint8Array>;
  readonly random: Random;

  constructor(
    readonly arena: Arena,
    readonly instance: Own,
    shape: Size,
  ) {
    this.dual = planDual(arena, instance, shape);
    this.plan = arena.block(Uint8Array, shape.sites);
    this.random = new Random(arena);
  }

  get kernels(): Kernels {
    return this.arena.kernels;
  }

  /** Readies the dual for a node. False if that breaks the limits on open sites. */
  enter(states: Uint8Array, multipliers: Float64Array, kernel = this.kernels.enterNode): boolean {
    this.dual.states.write(states);
    this.dual.multipliers.write(multipliers);
    return Boolean(kernel(this.dual.pointer));
  }

  /** L(λ) at the current multipliers and reduced costs, less its rounding error. */
  settledBound(): number {
    this.kernels.settle(this.dual.pointer);
    return this.dual.value - this.dual.error;
  }

  /** Opens each site whose fractional value is above the threshold. */
  round(plan: Block<Uint8Array>, threshold: number): Block<Uint8Array> {
    this.kernels.roundFractions(this.dual.pointer, plan.pointer, threshold);
    return plan;
  }

  isWithinLimits(count: number): boolean {
    return count >= this.instance.minOpen && count <= this.instance.maxOpen;
  }
}

/** The part of a `Relaxation` that follows from its dual. */
export abstract class DualRelaxation<Own extends DualWorkspace> {
  protected readonly dual: Dual;
  readonly states: Block<Uint8Array>;
  private parameters: object | undefined;

  constructor(
    protected readonly workspace: Own,
    scales: Float64Array,
  ) {
    this.dual = Object.assign(workspace.dual, { work: 0, discarded: Infinity });
    this.states = this.dual.states;
    this.dual.scales.write(scales);
  }

  get isLeaf(): boolean {
    return this.dual.freeCount === 0;
  }

  get work(): number {
    return this.dual.work;
  }

  get discarded(): number {
    return this.dual.discarded;
  }

  /** Sets θ and, where they differ from the last node's, the other parameters of the subgradient method. */
  protected setSubgradient(step: number, parameters: Partial<Dual>): void {
    this.dual.step = step;
    if (parameters !== this.parameters) Object.assign(this.dual, parameters);
    this.parameters = parameters;
  }

  /** Whether a pass has fixed enough of the free sites that another, on the smaller problem, pays more than a branch. */
  protected hasShrunk(fixed: number): boolean {
    return fixed > this.dual.freeCount / 3;
  }

  chooseBranch(_wasIdle?: boolean): number {
    return this.workspace.kernels.chooseBranch(this.dual.pointer);
  }
}

/** A task's seed for a relaxation that draws random numbers. */
export const seedOf = ({ threshold }: { threshold: number }): number => Math.floor(threshold * 2 ** 30);
