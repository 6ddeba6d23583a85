import { ABSENT } from "../../../wasm/pointer.js";
import { type Pausing, WORK_SLICE } from "../../engine/pausing.js";
import { LISTS } from "../../model/sizes.js";
import { type Routed, type Routing, soundRouting } from "./routing.js";
import type { CapacitatedWorkspace } from "./workspace.js";

const MULTIPLIER_ROUNDS = 60;
/** Flows from guessed tolls that take more work for each customer go a long way, and will not beat a cutoff. */
const MOST_GUESSED_WORK = 4000;
/** Heats are shares of the packing's roughness. The relief is shared among the open sites, so that all fit at once now and then. */
const ANNEALING = {
  firstTemperature: 0.5,
  lastTemperature: 0.06,
  stages: 10,
  pace: 0.2,
  relief: 0.4,
};

/** Finds who serves whom once the open sites are chosen. It works for all customers, or those of a region. */
export class Router {
  isStopped = false;
  private pauseAt = WORK_SLICE;

  /** A `region` has a byte for each open site whose customers, in `served`, are to be routed anew. */
  constructor(
    private readonly workspace: CapacitatedWorkspace,
    region?: { sites: Uint8Array; served: Int32Array },
  ) {
    const { flows, kernels, plan } = workspace;
    flows.state.set("work", 0);
    if (region) {
      flows.served.write(region.served);
      plan.write(region.sites);
    }
    kernels.chooseCustomers(flows.pointer, region ? flows.served.pointer : ABSENT, plan.pointer);
  }

  get work(): number {
    return this.workspace.flows.state.get("work");
  }

  /** The demand for which the last flows had no room. */
  get shortfall(): number {
    return this.workspace.flows.state.get("shortfall");
  }

  get customers(): Int32Array {
    const { customers, state } = this.workspace.flows;
    return customers.data.subarray(0, state.get("customerCount"));
  }

  /** Counts work that was done outside the kernels. */
  spend(work: number): void {
    this.workspace.flows.state.set("work", this.work + work);
  }

  *pauseIfDue(): Pausing<void> {
    if (this.work < this.pauseAt) return;
    this.pauseAt = this.work + WORK_SLICE;
    if (yield) this.isStopped = true;
  }

  /**
   * The cost of flows from these sites, which end early once it reaches `cutoff`; Infinity if they are short or
   * stopped. It is an estimate: only `flowPlan` gives a plan, and only `provenCost` a bound.
   */
  *flow(
    open: Uint8Array,
    cutoff: number,
    guesses = this.customers.length > LISTS.exactFlowsUpTo,
  ): Pausing<number> {
    const { tolerance, state } = this.workspace.cflp;
    const cost = yield* this.push(open, cutoff, guesses, false);
    const isRounding = this.shortfall > 0 && this.shortfall <= 2 * tolerance * state.get("totalDemand");
    return isRounding ? yield* this.push(open, cutoff, guesses, true) : cost;
  }

  /** As `flow`, filling each site to its capacity or, if it `stretches`, half way from there to the most that fits. */
  *push(open: Uint8Array, cutoff: number, guesses: boolean, stretches: boolean): Pausing<number> {
    const { flows, kernels, cflp } = this.workspace;
    flows.state.set("stretch", stretches ? cflp.tolerance / 2 : 0);
    flows.open.write(open);
    kernels.listOpen(flows.pointer);
    const giveUpAt =
      guesses && cutoff < Infinity ? this.work + MOST_GUESSED_WORK * this.customers.length : Infinity;
    for (let round = 0; guesses && round < MULTIPLIER_ROUNDS && !this.isStopped; round++) {
      kernels.estimateMultipliers(flows.pointer, Number(round === 0));
      yield* this.pauseIfDue();
    }
    kernels.startFlows(flows.pointer);
    while (!this.isStopped && !kernels.pushFlows(flows.pointer, cutoff, this.pauseAt)) {
      if (this.work > giveUpAt) return Infinity;
      yield* this.pauseIfDue();
    }
    return this.isStopped || this.shortfall > 0 ? Infinity : flows.state.get("cost");
  }

  /** No plan with the sites of the last flows costs less; Infinity if they have none. Only over complete lists. */
  provenCost(): number {
    const { flows, kernels } = this.workspace;
    return this.shortfall > 0 && kernels.isCutShort(flows.pointer)
      ? Infinity
      : kernels.dualOfFlows(flows.pointer);
  }

  /** After flows that were short: the customers who have no open site, or none with room to spare. */
  strandedCustomers(): number[] {
    const { flows, cflp } = this.workspace;
    flows.served.data.fill(-1);
    this.readParts();
    const [served, sites] = [flows.served.data, cflp.lists.indices.data];
    return [...this.customers].filter(
      (customer) => served[customer] < 0 || flows.isStuck.data[sites[served[customer]]],
    );
  }

  /** The last flows, which were complete, as a plan; undefined if only rounding made them fit. */
  flowPlan(): Routed | undefined {
    return this.planOf(this.readParts());
  }

  /**
   * A plan under `cutoff` with one site for each customer, from the last flows; undefined if it finds none. It
   * anneals for so many `passes`, among moves that give up less than `reach` times the usual.
   */
  *assignWhole(cutoff: number, passes: number, reach: number): Pausing<Routed | undefined> {
    const { flows, assignment, kernels } = this.workspace;
    if (this.readParts().size === 0) return this.planOf(new Map());
    kernels.startAssignment(assignment.pointer, flows.served.pointer, cutoff, reach);
    const { firstTemperature, lastTemperature, stages, pace } = ANNEALING;
    const relief = Math.min(0.5, ANNEALING.relief / flows.state.get("openCount"));
    const slice = Math.ceil(WORK_SLICE / (25 * assignment.get("moverCount") + 100));
    for (let stage = 0; stage < stages; stage++) {
      const temperature =
        assignment.get("roughness") *
        firstTemperature *
        (lastTemperature / firstTemperature) ** (stage / (stages - 1));
      for (let left = Math.ceil(passes / stages); left > 0 && !this.isStopped; left -= slice) {
        kernels.annealAssignment(assignment.pointer, Math.min(left, slice), temperature, pace, relief);
        yield* this.pauseIfDue();
      }
    }
    if (!assignment.get("hasBest")) return undefined;
    kernels.readAssignment(assignment.pointer, flows.served.pointer);
    const assigned = this.planOf(new Map());
    return assigned && assigned.cost < cutoff ? assigned : undefined;
  }

  private planOf(splits: Routing["splits"]): Routed | undefined {
    const { cflp, flows } = this.workspace;
    const open = flows.openSites.data.subarray(0, flows.state.get("openCount"));
    return soundRouting(cflp, this.customers, open, { served: flows.served.read(), splits });
  }

  /** Also writes each customer's largest part to `flows.served`. */
  private readParts(): Routing["splits"] {
    const { flows, kernels, cflp } = this.workspace;
    const { pointer, served, owners, entries, shares } = flows;
    const count = kernels.readFlows(pointer, served.pointer, owners.pointer, entries.pointer, shares.pointer);
    const splits: Routing["splits"] = new Map();
    for (let part = 0; part < count; part++) {
      const [customer, entry] = [owners.data[part], entries.data[part]];
      const own = { site: cflp.lists.indices.data[entry], entry, share: shares.data[part] };
      splits.set(customer, [...(splits.get(customer) ?? []), own]);
    }
    return splits;
  }
}
