import { unservedError } from "../../../problem/allowed.js";
import { nearestAmong } from "../../../problem/costs/costs.js";
import { checkMatrixSize } from "../../../problem/limits.js";
import type { Pausing } from "../../../swarm/pacer.js";
import { indicesOf } from "../../../wasm/arena.js";
import { BUILDS } from "../../../wasm/builds.js";
import type { Layout } from "../../engine/formulation.js";
import { LoadedModel } from "../../engine/loaded-model.js";
import { type Accepts, isAccepted } from "../../program/accepts.js";
import type { Choice } from "../../program/hints.js";
import type { Program } from "../../program/program.js";
import type { DenseShape } from "./costs.js";
import { orderCache } from "./known-order.js";
import { ListBuilder } from "./list-builder.js";
import { type DenseWorkspace, planDenseWorkspace } from "./workspace.js";

/** Under any other rule, the site that a customer would open for itself may not be free to open. */
const CAPS: Accepts = {
  objectives: ["cost", "repriced"],
  rules: ["open", "closed", "minOpen", "reach", "forbidden"],
};

/** A program with every customer's full list of sites in Wasm memory. */
export class DenseModel extends LoadedModel<DenseShape, DenseWorkspace> {
  private readonly builder: ListBuilder;

  /**
   * With `caps`, customer j pays at most min_i (c_ij + f_i), the cost of opening a site for it alone. That keeps the
   * optimum, since `choiceOf` can open that site at no extra cost, and it shortens the lists and flattens big-M
   * costs. It would change what a published variant sees.
   */
  constructor(
    program: Program,
    { threads, isRecounted }: Layout,
    purpose: DenseShape["purpose"],
    private readonly caps = purpose === "search" && !isRecounted && isAccepted(CAPS, program),
  ) {
    const user =
      program.objective.kind === "repriced"
        ? "The matrix of coverage under `maxDistance`"
        : "A published variant's matrix";
    checkMatrixSize(program.problem.siteIds.length, program.shape.customers, {}, user);
    super(
      program,
      { purpose, ...program.shape },
      planDenseWorkspace,
      threads,
      BUILDS[purpose === "search" ? "dense" : "published"],
    );
    this.builder = new ListBuilder(
      this.arena,
      this.workspace.instance,
      program,
      caps,
      orderCache(this.arena, program),
    );
  }

  *load(): Pausing {
    const { builder, program } = this;
    yield* builder.load();
    const unserved = builder.unserved();
    if (unserved.length > 0)
      throw unservedError(program, unserved, [...program.free, ...program.forced], "allowed");
    builder.seal(this.measure(builder.serviceRange()));
  }

  /** With any site that a customer needs for itself. */
  override choiceOf(plan: ArrayLike<number>): Choice {
    const { problem, costs, free } = this.program;
    const { open } = super.choiceOf(plan);
    if (!this.caps) return { open };
    const [capSites, fallbacks] = [this.builder.state.capSites.data, this.workspace.instance.fallbacks.data];
    let nearest: ((customer: number) => number) | undefined;
    this.workspace.startWalk(plan);
    for (const customer of indicesOf(this.workspace.walk.nearest.row(0), free.length)) {
      if (capSites[customer] < 0) continue;
      nearest ??= nearestAmong(costs, open);
      const site = nearest(customer);
      if (site >= 0 && costs.distance(customer, site) * problem.weights[customer] <= fallbacks[customer])
        continue;
      open.push(free[capSites[customer]]);
      nearest = undefined;
    }
    return { open: open.sort((a, b) => a - b) };
  }
}
