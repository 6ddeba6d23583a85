import type { ListedPairs } from "../../../problem/costs/pairs.js";
import { LoadedModel } from "../../engine/loaded-model.js";
import type { Model } from "../../model/model.js";
import type { CoveringShape, CoveringWorkspace } from "./workspace.js";

/**
 * A model whose service is free. Either sites are free too and customers have penalties, or each site costs 1 and
 * everybody must be reached. A missed customer then costs 1 as well, for `sitesOf` opens a site for it.
 */
export class CoveringModel extends LoadedModel<CoveringWorkspace> {
  declare readonly shape: CoveringShape;
  readonly coversAll: boolean;

  constructor(
    model: Model,
    private readonly pairs: ListedPairs,
    threads: number,
  ) {
    super(model, { ...model.shape, purpose: "cover", pairs: pairs.sites.length }, threads);
    this.coversAll = !model.penalties;
  }

  *load(): Generator<void> {
    const { cover } = this.workspace;
    const { byCustomer, bySite, instance } = cover;
    const { customers } = this.shape;
    const { problem, penalties = new Float64Array(customers).fill(1) } = this.model;
    instance.fixed.write(problem.fixedCosts);
    instance.fallbacks.write(penalties);
    byCustomer.starts.write(this.pairs.starts);
    byCustomer.indices.write(this.pairs.sites);
    yield* byCustomer.fileUnder(bySite);
    const greatest = penalties.reduce((sum, penalty) => sum + penalty);
    this.measure({ least: 0, greatest, credit: 0, isWhole: penalties.every(Number.isInteger) });
  }

  override sitesOf(plan: ArrayLike<number>): number[] {
    const { starts, sites } = this.pairs;
    const open = Uint8Array.from(plan);
    for (let customer = 0; this.coversAll && customer < this.shape.customers; customer++) {
      const own = sites.subarray(starts[customer], starts[customer + 1]);
      if (!own.some((site) => open[site])) open[own[0]] = 1;
    }
    return super.sitesOf(open);
  }
}
