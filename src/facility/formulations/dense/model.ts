import { unservedError } from "../../../problem/allowed.js";
import { nearestAmong } from "../../../problem/costs/costs.js";
import { checkMatrixSize } from "../../../problem/limits.js";
import { LoadedModel } from "../../engine/loaded-model.js";
import type { Model } from "../../model/model.js";
import { ListBuilder } from "./list-builder.js";
import type { DenseWorkspace } from "./workspace.js";

/** A model with every customer's full list of sites in Wasm memory. */
export class DenseModel extends LoadedModel<DenseWorkspace> {
  private readonly builder: ListBuilder;

  /**
   * With `caps`, no customer pays more than it would to open a site for itself alone. That keeps the
   * optimum, since `sitesOf` can open that site at no extra cost, and it shortens the lists and
   * flattens big-M costs. It is wrong under a limit on open sites, and changes a published variant.
   */
  constructor(
    model: Model,
    threads: number,
    private readonly caps: boolean,
  ) {
    const user = model.hasOwnCosts
      ? "The matrix of coverage under `maxDistance`"
      : "A published variant's matrix";
    checkMatrixSize(model.problem.siteIds.length, model.shape.customers, {}, user);
    super(model, { ...model.shape }, threads);
    this.builder = new ListBuilder(this.arena, this.workspace.instance, model, caps);
  }

  *load(): Generator<void> {
    const { builder, model } = this;
    yield* builder.load();
    const unserved = builder.unserved();
    if (unserved.length > 0)
      throw unservedError(model, unserved, [...model.free, ...model.forced], "allowed");
    builder.seal(this.measure(builder.serviceRange()));
  }

  /** The problem's sites that a plan opens, with any that a customer needs for itself. */
  override sitesOf(plan: ArrayLike<number>): number[] {
    const { problem, costs, free } = this.model;
    const open = super.sitesOf(plan);
    const capSites = this.builder.capSites.data;
    const fallbacks = this.workspace.instance.fallbacks.data;
    if (!this.caps) return open;
    let nearest = nearestAmong(costs, open);
    for (const customer of this.workspace.walk.onFallback(plan)) {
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
