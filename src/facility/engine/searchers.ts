import type { InfeasibleError } from "../../problem/errors.js";
import type { Run } from "../../swarm/run.js";
import { type Listing, listingFor } from "../program/accepts.js";
import type { Choice, Hints } from "../program/hints.js";
import type { Program } from "../program/program.js";
import { type Formulation, noPlanError } from "./formulation.js";
import { type Fallback, Searcher, type Searching } from "./searcher.js";
import { ThreadOptions } from "./session.js";

/** A formulation whose searches need more than the engine's loop. */
export interface Staged extends Formulation {
  staged?(program: Program, searchers: Searchers, isRecounted: boolean): Searching;
}

/** Gives each program of one solve or sweep a searcher, by the formulations that were loaded for that. */
export class Searchers {
  /** The parameters of `hybrid` that some search has read. */
  readonly used = new Set<string>();

  constructor(
    private readonly catalogue: readonly Listing[],
    private readonly loaded: Partial<Record<string, Staged>>,
    readonly threading = new ThreadOptions(),
    /** Whether every program's costs may be searched under other limits on open sites too, as in a sweep. */
    readonly isRecounted = false,
    /** Looks for any plan that keeps to the rules, where that part was loaded. */
    readonly findFeasible?: (
      program: Program,
      start: Hints["start"],
      run: Run,
      seed: number,
    ) => Promise<Choice | undefined>,
  ) {}

  /** The same on this thread, with nothing kept. */
  get alone(): Searchers {
    return new Searchers(this.catalogue, this.loaded);
  }

  /** The engine's own searcher, with the `incumbent` that its costs are laid out by. */
  plain(program: Program, isRecounted = this.isRecounted, incumbent?: Hints["incumbent"]): Searcher {
    const { listing, formulation } = this.choose(program, isRecounted);
    for (const name of listing.parameters) this.used.add(name);
    return new Searcher({ accepts: listing.accepts, ...formulation }, program, this.threading, {
      isRecounted,
      incumbent,
    });
  }

  open(program: Program, isRecounted = this.isRecounted): Searching {
    const { listing, formulation } = this.choose(program, isRecounted);
    for (const name of listing.parameters) this.used.add(name);
    return formulation.staged?.(program, this, isRecounted) ?? this.plain(program, isRecounted);
  }

  /** Lends a searcher, and closes it. */
  lend<Result>(program: Program, use: (searcher: Searching) => Promise<Result>): Promise<Result> {
    const searcher = this.open(program);
    return use(searcher).finally(() => searcher.close());
  }

  /** What gives a program a plan with no search. */
  fallbackFor(program: Program): Fallback {
    return this.choose(program, this.isRecounted).formulation;
  }

  noPlan(program: Program, proven: boolean): InfeasibleError {
    return noPlanError(this.fallbackFor(program), program, proven);
  }

  private choose(program: Program, isRecounted: boolean) {
    const listing = listingFor(this.catalogue, program, isRecounted);
    const formulation = this.loaded[listing.name];
    if (!formulation) throw new Error(`The ${listing.name} formulation was not loaded.`);
    return { listing, formulation };
  }
}
