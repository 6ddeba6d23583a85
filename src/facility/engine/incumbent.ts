import type { Run } from "../../swarm/run.js";
import type { Routing } from "../formulations/capacitated/routing.js";
import type { LoadedModel } from "./loaded-model.js";

/** A plan and its cost. With capacities, the open sites alone do not say who serves whom. */
export interface Costed {
  plan: Uint8Array;
  cost: number;
  routing?: Routing;
}

/** The best plan so far, at the loaded model's cost. */
export class Incumbent {
  plan: Uint8Array = new Uint8Array(0);
  cost = Infinity;
  routing: Routing | undefined;

  constructor(
    private readonly loaded: LoadedModel,
    private readonly run: Run,
  ) {}

  get isFeasible(): boolean {
    return this.cost <= this.loaded.ceiling && this.plan.length > 0;
  }

  /** Takes a plan if it is better, and says whether it did. */
  offer({ plan, cost, routing }: Costed): boolean {
    if (cost >= this.cost) return false;
    this.plan = plan;
    this.cost = cost;
    this.routing = routing;
    this.run.improve(this.isFeasible ? cost + this.loaded.offset : Infinity);
    return true;
  }
}
