import type { Allocation } from "../../problem/allocation.js";
import { Arena } from "../../wasm/arena.js";
import type { Routing } from "../formulations/capacitated/routing.js";
import { SITE_STATE } from "../lagrangian/dual.js";
import type { Model } from "../model/model.js";
import { costRange, type ServiceRange } from "./cost-range.js";
import { type AnyShape, planWorkspaces, type Workspace } from "./workspaces.js";

function offsetOf({ problem, forced, offset = 0 }: Model): number {
  return forced.reduce((sum, site) => sum + problem.fixedCosts[site], offset);
}

/** A model in Wasm memory. A plan has a byte for each free site, and its cost leaves out the sites that are forced open. */
export abstract class LoadedModel<Own extends Workspace = Workspace> {
  readonly arena = new Arena();
  /** This thread's workspace. */
  readonly workspace: Own;
  readonly threads: number;
  /** What a plan's cost leaves out. */
  offset: number;
  /** No plan costs less. */
  floor = -Infinity;
  /** A plan costs more than this only by leaving a customer unserved. */
  ceiling = Infinity;
  /** Whether every plan's cost is a whole number, so that a bound may be rounded up. */
  isIntegral = false;
  /** The most that the negative terms of a plan's cost can come to, as a size. */
  credit = 0;

  constructor(
    readonly model: Model,
    readonly shape: AnyShape,
    threads: number,
  ) {
    const workspaces = planWorkspaces(this.arena, shape, threads);
    this.workspace = workspaces[0] as Own;
    this.threads = workspaces.length;
    this.offset = offsetOf(model);
  }

  /** Loads the costs once the arena is open, pausing between batches. */
  abstract load(): Generator<void>;

  /** Takes the offset and the limits on open sites from a model that differs in no other way. */
  limitTo(model: Model): void {
    const { shape } = model;
    this.offset = offsetOf(model);
    this.workspace.dual.instance.limitOpen(shape.minOpen, Math.min(shape.maxOpen, this.shape.sites));
  }

  /** The problem's sites that a plan opens. */
  sitesOf(plan: ArrayLike<number>): number[] {
    const { free, forced } = this.model;
    return [...forced, ...free.filter((_, index) => plan[index])].sort((a, b) => a - b);
  }

  /** Who serves whom, where that is not each customer's cheapest open site. */
  allocationOf?(routing: Routing): Allocation;

  rootStates(): Uint8Array {
    return new Uint8Array(this.shape.sites).fill(SITE_STATE.free);
  }

  /** The plan that opens these of the problem's sites. */
  planOf(sites: readonly number[]): Uint8Array {
    const open = new Set(sites);
    return Uint8Array.from(this.model.free, (site) => Number(open.has(site)));
  }

  /** Sets the range of a plan's cost, and returns the penalty that puts an unserved customer beyond it. */
  protected measure(service: ServiceRange): number {
    const { problem, free, forced, offset = 0 } = this.model;
    const { penalty, credit, ...range } = costRange(
      free.map((site) => problem.fixedCosts[site]),
      service,
    );
    Object.assign(this, range);
    this.credit = forced.reduce(
      (sum, site) => sum - Math.min(0, problem.fixedCosts[site]),
      credit - Math.min(0, offset),
    );
    return penalty;
  }
}
