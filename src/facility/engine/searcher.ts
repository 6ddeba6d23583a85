import { InfeasibleError } from "../../problem/errors.js";
import { costSites } from "../../problem/plan-cost.js";
import { iterate } from "../../swarm/loop.js";
import type { Pausing } from "../../swarm/pacer.js";
import type { Run } from "../../swarm/run.js";
import { type Accepts, insistOn } from "../program/accepts.js";
import { keepsLimits } from "../program/check.js";
import type { Choice, Hints } from "../program/hints.js";
import type { Program } from "../program/program.js";
import { type Formulation, type Layout, noPlanError } from "./formulation.js";
import { Hybrid, type HybridSetup } from "./hybrid.js";
import type { LoadedModel } from "./loaded-model.js";
import { type LongProof, layoutOf, resumed, type SavedSearch } from "./long-proof.js";
import type { Standing, Watcher } from "./progress.js";
import { Preparation, Session, type ThreadOptions } from "./session.js";
import { outcomeOf } from "./tasks.js";

/** What a search found. Its bounds are on the whole cost. */
export interface Found extends Choice {
  bound?: number;
  rootBound?: number;
  nodes: number;
  /** How far the terms of a cost can cancel, which widens its rounding error. */
  cancellation: number;
  run: Run;
  /** How many of the evaluations were computed, where some may be skipped. */
  computed?: number;
}

export type Fallback = Pick<Formulation, "fallbackPlan" | "explainInfeasible">;

/** What a run gives when it has stopped with no feasible plan of its own. */
export function fallBack(formulation: Fallback, program: Program, run: Run, hints: Hints): Found {
  const plan = formulation.fallbackPlan(program, hints);
  if (!plan) throw noPlanError(formulation, program, false);
  return withoutBound(plan, run);
}

function withoutBound(plan: Choice, run: Run): Found {
  run.bestAtMs = run.effort().elapsedMs;
  return { ...plan, nodes: 0, cancellation: 0, run };
}

/** A run that is aborted before it starts loads nothing, if it can have a plan without. */
export function unlessWanted(
  formulation: Fallback,
  program: Program,
  run: Run,
  hints: Hints,
): Found | undefined {
  const plan = run.rules.signal?.aborted && run.check() && formulation.fallbackPlan(program, hints);
  return plan ? withoutBound(plan, run) : undefined;
}

/** For a program with nothing left to choose. */
export function onlyPlan(program: Program, run: Run): Found {
  const { offset, forced } = program;
  if (!keepsLimits(program, () => forced))
    throw new InfeasibleError("The sites that must be open break a limit.");
  const cost = costSites(program, forced).cost + offset;
  run.evaluations = 1;
  run.improve(cost);
  run.stopReason = "optimal";
  return { open: [...forced], bound: cost, rootBound: cost, nodes: 0, cancellation: Math.abs(offset), run };
}

/** What a saved search gives as it stands, if it has a plan. */
function asSaved(
  { plan, bound, rootBound, nodes, credit: cancellation }: SavedSearch,
  run: Run,
): Found | undefined {
  if (plan && plan.cost < run.best) run.improve(plan.cost);
  const known = bound > -Infinity ? bound : undefined;
  return (
    plan && {
      open: plan.open,
      allocation: plan.allocation,
      bound: known,
      rootBound,
      nodes,
      cancellation,
      run,
    }
  );
}

/** Searches one program's costs, under any limits. It must be closed. */
export type Searching = Pick<Searcher, "search" | "close"> & { formulation: { name: string } };

/** Runs the hybrid on a program, whose costs it loads once however many searches there are. It must be closed. */
export class Searcher {
  private readonly planning: Preparation<LoadedModel>;
  private session: Session | undefined;
  private lastWarmStart: unknown;
  /** Where the blocks of a search begin, after those of the costs and the workspaces. */
  private searchBytes: number | undefined;

  constructor(
    readonly formulation: Formulation & { accepts: Accepts },
    private readonly program: Program,
    private readonly threading: ThreadOptions,
    private readonly layout: Omit<Layout, "threads"> = {},
  ) {
    this.planning = new Preparation(this.layOut(program));
  }

  /** `program` is the searcher's own or, if that is recounted, one with limits that are no higher. */
  async search(program: Program, hints: Hints, run: Run, setup: HybridSetup, watch: Watcher): Promise<Found> {
    const { formulation, lastWarmStart } = this;
    const { longProof } = setup;
    insistOn(formulation.accepts, program, `The ${formulation.name} formulation`);
    if (program.shape.maxOpen === 0 && !formulation.searchesEmpty) return onlyPlan(program, run);
    const saved = resumed(longProof, program, formulation.choosesAssignment);
    if (saved?.isOver) run.stopReason = saved.isProven ? "optimal" : "stall";
    if (saved?.isOver && !saved.plan) throw noPlanError(formulation, program, saved.isProven);
    const unsearched = () => (saved && asSaved(saved, run)) ?? fallBack(formulation, program, run, hints);
    if (saved?.isOver) return unsearched();
    const unwanted = !saved && unlessWanted(formulation, program, run, hints);
    if (unwanted) return unwanted;
    const loaded = (await this.planning.finish(run))?.result;
    if (!loaded) return unsearched();
    this.searchBytes ??= loaded.arena.bytes;
    loaded.arena.rewind(this.searchBytes);
    const hybrid = new Hybrid(formulation, loaded, run, {
      start: saved?.plan?.open ?? hints.start,
      incumbent: hints.incumbent,
      relaxed: hints.relaxed,
      floor: hints.relaxed?.bound,
      lastWarmStart,
      ...setup,
    });
    this.session ??= new Session(formulation, loaded, this.threading);
    if (!(await this.session.loading.finish(run))) return unsearched();
    loaded.limitTo(program);
    const { best, heuristic } = hybrid;
    const standing: Standing = {
      loaded,
      choice: () => loaded.choiceOf(best.plan, best.solution),
      particles: () => heuristic.particles(),
      bound: () => hybrid.bound,
      proof: () => hybrid,
    };
    const save = longProof && this.keep(longProof, hybrid, loaded, saved, hints.relaxed?.bound);
    run.onIteration = () => {
      if (longProof?.isDue) save?.();
      watch(standing);
    };
    const { pool, pacer } = this.session;
    for (const round of iterate(hybrid, run)) {
      if (round) await (round.until ?? pool.complete(round, run));
      else if (pacer.isDue) await pacer.pause();
    }
    save?.();
    const { tree, bound } = hybrid;
    this.lastWarmStart = best.isFeasible ? tree?.root.warmStart : undefined;
    if (!best.isFeasible && hybrid.isProven && setup.cutoff === undefined)
      throw noPlanError(formulation, program, true);
    const { open, allocation } = best.isFeasible
      ? standing.choice()
      : fallBack(
          formulation,
          program,
          run,
          best.plan.length > 0 ? { ...hints, start: standing.choice().open } : hints,
        );
    const rootBound = tree && tree.rounded(tree.root.bound) + loaded.offset;
    return {
      open,
      allocation,
      run,
      bound,
      rootBound,
      nodes: hybrid.nodeCount,
      cancellation: loaded.cancellation,
    };
  }

  close(): void {
    this.session?.close();
  }

  /** Takes up what was saved, and any workers. Returns what saves the search as it then stands. */
  private keep(
    longProof: LongProof,
    hybrid: Hybrid,
    loaded: LoadedModel,
    saved: SavedSearch | undefined,
    floor = -Infinity,
  ): () => void {
    const { formulation, program } = this;
    const { incumbent } = this.layout;
    const layout = layoutOf(formulation.name, loaded);
    if (saved) hybrid.restore(saved, saved.layout === layout);
    if (saved?.tree && saved.layout !== layout)
      longProof.warnings.add(
        "This release lays the proof out in another way. It keeps the saved plan and bound, and begins the tree anew.",
      );
    const workers = longProof.workersFor({ formulation: formulation.name, program, incumbent, layout });
    if (workers) hybrid.dealTo(workers, program);
    return () => {
      const { best, tree, prover, isProven, nodeCount: nodes } = hybrid;
      const { offset, cancellation } = loaded;
      longProof.save({
        assigns: formulation.choosesAssignment,
        plan: best.isFeasible
          ? { ...loaded.choiceOf(best.plan, best.solution), cost: best.cost + offset }
          : undefined,
        basis: incumbent && { open: incumbent.open, allocation: incumbent.allocation, cost: incumbent.cost },
        bound: hybrid.bound ?? floor,
        rootBound: tree && tree.rounded(tree.root.bound) + offset,
        isOver: isProven || tree?.isClosed === true,
        ...{ credit: cancellation, nodes, isProven, layout, tree: tree?.save(), prover: prover?.save() },
      });
    };
  }

  private *layOut(program: Program): Pausing<LoadedModel> {
    return yield* outcomeOf(
      this.formulation.layOut(program, { threads: this.threading.threads, ...this.layout }),
    );
  }
}
