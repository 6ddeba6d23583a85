import { unservedError } from "../../../problem/allowed.js";
import { nearestAmong } from "../../../problem/costs/costs.js";
import { checkMatrixSize } from "../../../problem/limits.js";
import { indicesOf } from "../../../wasm/arena.js";
import { LoadedModel } from "../../engine/loaded-model.js";
import type { Choice, Model } from "../../model/model.js";
import type { DenseShape } from "./costs.js";
import { orderKeeper } from "./known-order.js";
import { ListBuilder } from "./list-builder.js";
import { type DenseWorkspace, planDenseWorkspace } from "./workspace.js";

/** A model with every customer's full list of sites in Wasm memory. */
export class DenseModel extends LoadedModel<DenseShape, DenseWorkspace> {
  private readonly builder: ListBuilder;

  /**
   * With `caps`, customer j pays at most min_i (c_ij + f_i), the cost of opening a site for it alone. That keeps the
   * optimum, since `choiceOf` can open that site at no extra cost, and it shortens the lists and flattens big-M
   * costs. It is wrong under a limit on open sites, and would change what a published variant sees.
   */
  constructor(
    model: Model,
    threads: number,
    purpose: DenseShape["purpose"],
    private readonly caps = purpose === "search" &&
      model.shape.maxOpen === model.shape.sites &&
      !model.isRecounted,
  ) {
    const user = model.hasOwnCosts
      ? "The matrix of coverage under `maxDistance`"
      : "A published variant's matrix";
    checkMatrixSize(model.problem.siteIds.length, model.shape.customers, {}, user);
    super(model, { purpose, ...model.shape }, planDenseWorkspace, threads);
    this.builder = new ListBuilder(
      this.arena,
      this.workspace.instance,
      model,
      caps,
      orderKeeper(this.arena, model),
    );
  }

  *load(): Generator<void> {
    const { builder, model } = this;
    yield* builder.load();
    const unserved = builder.unserved();
    if (unserved.length > 0)
      throw unservedError(model, unserved, [...model.free, ...model.forced], "allowed");
    builder.seal(this.measure(builder.serviceRange()));
  }

  /** With any site that a customer needs for itself. */
  override choiceOf(plan: ArrayLike<number>): Choice {
    const { problem, costs, free } = this.model;
    const { open } = super.choiceOf(plan);
    if (!this.caps) return { open };
    const [capSites, fallbacks] = [this.builder.state.capSites.data, this.workspace.instance.fallbacks.data];
    let nearest = nearestAmong(costs, open);
    this.workspace.startWalk(plan);
    for (const customer of indicesOf(this.workspace.walk.nearest.row(0), free.length)) {
      if (capSites[customer] < 0) continue;
      const site = nearest(customer);
      if (site >= 0 && costs.distance(customer, site) * problem.weights[customer] <= fallbacks[customer])
        continue;
      open.push(free[capSites[customer]]);
      nearest = nearestAmong(costs, open);
    }
    return { open: open.sort((a, b) => a - b) };
  }
}
