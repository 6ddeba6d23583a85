import { unservedError } from "../../problem/allowed.js";
import { nearestAmong } from "../../problem/costs/costs.js";
import { checkMatrix } from "../../problem/soundness.js";
import { Arena } from "../../wasm/arena.js";
import { ListBuilder } from "../../wasm/facility/list-builder.js";
import { planWorkspaces, type Workspace } from "../../wasm/facility/workspace.js";
import type { Model } from "./model.js";

/** A model in Wasm memory. Its costs leave out the fixed costs of the sites that are forced open. */
export class LoadedModel {
  readonly arena = new Arena();
  /** This thread's workspace. */
  readonly workspace: Workspace;
  readonly forcedCost: number;
  /** No plan costs less. */
  floor = -Infinity;
  /** A plan costs more than this only by leaving a customer unserved. */
  ceiling = Infinity;
  /** Whether every plan's cost is a whole number, so that a bound may be rounded up. */
  isIntegral = false;
  /** The most that the negative terms of a plan's cost can come to, as a size. */
  credit = 0;
  private readonly builder: ListBuilder;

  /**
   * With `caps`, no customer pays more than it would to open a site for itself alone. That keeps the
   * optimum, since `sitesOf` can open that site at no extra cost, and it shortens the lists and
   * flattens big-M costs. It is wrong under a limit on open sites, and changes a published variant.
   */
  constructor(
    readonly model: Model,
    readonly threads: number,
    private readonly caps: boolean,
  ) {
    const { problem, shape, forced } = model;
    [this.workspace] = planWorkspaces(this.arena, shape, threads);
    this.builder = new ListBuilder(this.arena, this.workspace.instance, model, caps);
    this.forcedCost = forced.reduce((sum, site) => sum + problem.fixedCosts[site], 0);
  }

  /** Loads the costs once the arena is open, pausing between batches. */
  *load(): Generator<void> {
    const { builder, model } = this;
    const { fixed, fallbacks } = this.workspace.instance;
    yield* builder.load();
    if (builder.state.get("hasFault")) checkMatrix(model.problem.distances);
    const unserved: number[] = [];
    const [lengths, lastResorts] = [builder.lengths.data, fallbacks.data];
    for (let customer = 0; customer < model.shape.customers; customer++) {
      if (lengths[customer] === 0 && lastResorts[customer] === Infinity) unserved.push(customer);
    }
    if (unserved.length > 0)
      throw unservedError(model, unserved, [...model.free, ...model.forced], "allowed");

    const least = fixed.data.reduce(
      (sum, cost) => sum + Math.min(0, cost),
      builder.state.get("leastService"),
    );
    const greatest = fixed.data.reduce(
      (sum, cost) => sum + Math.max(0, cost),
      builder.state.get("greatestService"),
    );
    const size = Math.abs(least) + Math.abs(greatest);
    const margin = Math.ceil(greatest - least + 1e-6 * size) + 1;
    this.isIntegral =
      !builder.state.get("hasFractions") && fixed.data.every(Number.isInteger) && size < 2 ** 48;
    this.credit = model.problem.fixedCosts.reduce((sum, cost) => sum - Math.min(0, cost), 0);
    this.credit += builder.state.get("serviceCredit");
    this.floor = least - (this.isIntegral ? 0 : 1e-9 * size);
    this.ceiling = greatest + Math.ceil(margin / 4);
    builder.seal(2 * margin);
  }

  /** The problem's sites that a plan opens, with any that a customer needs for itself. */
  sitesOf(plan: ArrayLike<number>): number[] {
    const { problem, costs, free, forced } = this.model;
    const open = [...forced, ...free.filter((_, index) => plan[index])];
    const capSites = this.builder.capSites.data;
    const fallbacks = this.workspace.instance.fallbacks.data;
    let nearest = nearestAmong(costs, open);
    for (let customer = 0; this.caps && customer < problem.customerIds.length; customer++) {
      if (capSites[customer] < 0) continue;
      const site = nearest(customer);
      if (site >= 0 && costs.distance(customer, site) * problem.weights[customer] <= fallbacks[customer])
        continue;
      open.push(free[capSites[customer]]);
      nearest = nearestAmong(costs, open);
    }
    return open.sort((a, b) => a - b);
  }
}
