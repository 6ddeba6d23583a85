import type { Pausing } from "../../swarm/pacer.js";
import { Arena } from "../../wasm/arena.js";
import type { KernelBuild } from "../../wasm/module.js";
import type { Choice } from "../program/hints.js";
import type { OpenLimits, Program, Shape } from "../program/program.js";
import { costRange, type ServiceRange } from "./cost-range.js";
import { DIVES, THREADED_BYTES } from "./parameters.js";
import { SITE_STATE } from "./relaxation.js";

/** All that one thread writes to. The engine sets the limits on open sites in it, and reads nothing. */
export interface Workspace {
  instance: OpenLimits;
}

/** Plans the costs, which all threads share, and returns what plans one thread's workspace. */
type WorkspacePlan<Size, Own> = (arena: Arena, shape: Size) => () => Own;

/** What a formulation that extends another has of its own. */
export interface Extension<Size, Own> {
  shape: object;
  plan: WorkspacePlan<Size, Own>;
  build: KernelBuild;
}

/** Every thread makes this same plan, and so finds the same addresses. */
export function planWorkspaces<Own>(arena: Arena, plan: () => Own, threads: number): Own[] {
  const before = arena.bytes;
  const first = plan();
  const fitting = Math.floor((THREADED_BYTES - arena.bytes) / (arena.bytes - before));
  return [first, ...Array.from({ length: Math.min(threads - 1, fitting) }, plan)];
}

/** A program in Wasm memory. A plan has a byte for each free site, and its cost leaves out the sites that are forced open. */
export abstract class LoadedModel<Size extends Shape = Shape, Own extends Workspace = Workspace> {
  readonly arena: Arena;
  /** This thread's. */
  readonly workspace: Own;
  readonly threads: number;
  /** What a plan's cost leaves out. */
  offset = 0;
  /** No plan costs less. */
  floor = -Infinity;
  /** A plan costs more than this only by breaking a constraint. */
  ceiling = Infinity;
  /** Whether every plan's cost is a whole number, so that a bound may be rounded up. */
  isIntegral = false;
  /** The most that the negative terms of a plan's cost can come to, as a size. */
  cancellation = 0;
  /** Dives that overrun their work by this much are made fewer, and must make up for it. */
  slowNode = DIVES.slowNode;

  constructor(
    readonly program: Program,
    readonly shape: Size,
    plan: WorkspacePlan<Size, Own>,
    threads: number,
    build: KernelBuild,
  ) {
    this.arena = new Arena(build);
    const workspaces = planWorkspaces(this.arena, plan(this.arena, shape), threads);
    [this.workspace, this.threads] = [workspaces[0], workspaces.length];
  }

  /** Loads the costs once the arena is open, pausing between batches. */
  abstract load(): Pausing;

  /** Before each search, takes the offset and the limits on open sites from a program that differs in no other way. */
  limitTo({ problem, forced, shape, offset }: Program): void {
    const limits = { minOpen: shape.minOpen, maxOpen: Math.min(shape.maxOpen, this.shape.sites) };
    this.offset = forced.reduce((sum, site) => sum + problem.fixedCosts[site], offset);
    for (const own of [this.shape, this.workspace.instance]) Object.assign(own, limits);
  }

  /** A plan in the problem's own terms. */
  choiceOf(plan: ArrayLike<number>, _solution?: unknown): Choice {
    const { free, forced } = this.program;
    return { open: [...forced, ...free.filter((_, index) => plan[index])].sort((a, b) => a - b) };
  }

  /** The plan that opens these of the problem's sites. */
  planOf(sites: readonly number[]): Uint8Array {
    const open = new Set(sites);
    return Uint8Array.from(this.program.free, (site) => Number(open.has(site)));
  }

  rootStates(): Uint8Array {
    return new Uint8Array(this.shape.sites).fill(SITE_STATE.free);
  }

  /** Sets the range of a plan's cost, and returns the big M that puts an unserved customer beyond it. */
  protected measure(service: ServiceRange): number {
    const { problem, free, forced, offset } = this.program;
    const fixedCosts = free.map((site) => problem.fixedCosts[site]);
    const { penalty, ...range } = costRange(fixedCosts, service);
    Object.assign(this, range);
    this.cancellation -= Math.min(0, offset);
    for (const site of forced) this.cancellation -= Math.min(0, problem.fixedCosts[site]);
    return penalty;
  }
}
