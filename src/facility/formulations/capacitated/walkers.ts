import type { HeuristicContext } from "../../engine/heuristic.js";
import type { Costed } from "../../engine/incumbent.js";
import type { CapacitatedModel } from "./model.js";
import { PARTICLE_WORK, SLACK, STARTS } from "./parameters.js";
import type { RootCosts } from "./relaxation.js";
import type { Relocated, RelocateTask } from "./relocate.js";

/** The particles that walk over whole plans, each from a cross of its own best sites, the swarm's and the relaxation's. */
export class Walkers {
  readonly bests: Costed[] = [];
  /** The relaxations that the last dives have rounded. */
  hints: Uint8Array[] = [];

  constructor(
    private readonly loaded: CapacitatedModel,
    private readonly context: HeuristicContext,
  ) {}

  /** Returns what the walk gained on a feasible incumbent. */
  absorb(particle: number, task: RelocateTask, { better, cheapest }: Relocated): number {
    if (better) this.context.best.offer(better);
    if (cheapest.cost < (this.bests[particle]?.cost ?? Infinity)) this.bests[particle] = cheapest;
    return better && task.upper < task.ceiling ? task.upper - better.cost : 0;
  }

  /** A rounded relaxation from the tree, or each site as in the swarm's best, the particle's own, or a draw by the root's fractional values. */
  nextPlan(particle: number, atRoot: RootCosts): Uint8Array {
    const { best, random } = this.context;
    const hint = random.uniform() < STARTS.hint ? this.hints.pop() : undefined;
    if (hint) return hint;
    const leader = best.plan.length > 0 ? best.plan : undefined;
    const [own, boldness] = [this.bests[particle]?.plan, random.uniform() ** 2];
    if (leader && random.uniform() < STARTS.incumbent) return leader;
    return Uint8Array.from(atRoot.fractions, (fraction, site) => {
      const parent = random.uniform() < boldness ? undefined : random.uniform() < 0.5 ? own : leader;
      return parent ? parent[site] : Number(random.uniform() < fraction);
    });
  }

  taskFrom(plan: Uint8Array, atRoot: RootCosts, passes: number): RelocateTask {
    const { best, random, params } = this.context;
    const { ceiling, penalty, shape } = this.loaded;
    const upper = Math.min(best.cost, ceiling);
    return {
      kind: "relocate",
      plan,
      upper,
      ceiling,
      penalty,
      reducedCosts: atRoot.reducedCosts,
      slack: shape.isSingle ? this.drawSlack(atRoot) : 0,
      reducedLimit: upper - atRoot.base,
      passes,
      work: Math.min(
        PARTICLE_WORK.most,
        (shape.isSingle ? PARTICLE_WORK.single : PARTICLE_WORK.split) * shape.customers,
      ),
      patience: params.patience,
      evaluations: 1,
      seed: random.below(2 ** 30),
    };
  }

  /** The share of the demand that a particle keeps as spare capacity: often none, and else less than the incumbent has. */
  private drawSlack(atRoot: RootCosts): number {
    const { best, random } = this.context;
    const [{ capacities, totalDemand }, { shape }] = [this.loaded.workspace.cflp, this.loaded];
    const plan = best.isFeasible ? best.plan : atRoot.fractions;
    const sumOver = (amounts: Float64Array) =>
      amounts.reduce((sum, amount, site) => sum + amount * plan[site], 0);
    const most = (SLACK.waste * sumOver(capacities.read().fill(1))) / shape.customers;
    const spare = sumOver(capacities.row(0)) / totalDemand - 1;
    return best.isFeasible ? Math.max(0, 1.5 * random.uniform() - 0.6) * Math.min(most, spare) : most;
  }
}
