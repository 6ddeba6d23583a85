import type { ListedPairs } from "../../../problem/costs/pairs.js";
import { LoadedModel } from "../../engine/loaded-model.js";
import { transpose } from "../../lagrangian/instance.js";
import type { Choice, Model } from "../../model/model.js";
import { type CoveringShape, type CoveringWorkspace, planCoveringWorkspace } from "./workspace.js";

/** In set covering a missed customer costs 1, as a site does, since `choiceOf` opens a site for it. */
export class CoveringModel extends LoadedModel<CoveringShape, CoveringWorkspace> {
  private readonly pairs: ListedPairs;

  constructor(model: Model, threads: number) {
    const { pairs, coversAll } = model.cover as Required<Model>["cover"];
    super(model, { ...model.shape, pairs: pairs.sites.length, coversAll }, planCoveringWorkspace, threads);
    this.pairs = pairs;
  }

  *load(): Generator<void> {
    const { byCustomer, bySite, instance } = this.workspace.cover;
    const { problem, penalties = new Float64Array(this.shape.customers).fill(1) } = this.model;
    instance.fixed.write(problem.fixedCosts);
    instance.fallbacks.write(penalties);
    byCustomer.starts.write(this.pairs.starts);
    byCustomer.indices.write(this.pairs.sites);
    yield* transpose(this.arena, byCustomer, bySite);
    const greatest = penalties.reduce((sum, penalty) => sum + penalty);
    this.measure({ least: 0, greatest, credit: 0, isWhole: penalties.every(Number.isInteger) });
  }

  override choiceOf(plan: ArrayLike<number>): Choice {
    const { starts, sites } = this.pairs;
    const open = Uint8Array.from(plan);
    for (let customer = 0; this.shape.coversAll && customer < this.shape.customers; customer++) {
      const own = sites.subarray(starts[customer], starts[customer + 1]);
      if (!own.some((site) => open[site])) open[own[0]] = 1;
    }
    return super.choiceOf(open);
  }
}
