import type { Allowed } from "../../../problem/allowed.js";
import { checkMatrix } from "../../../problem/soundness.js";
import { type Arena, type Block, indicesOf } from "../../../wasm/arena.js";
import { LIST_BUILDER } from "../../../wasm/kernels.generated.js";
import type { ServiceRange } from "../../engine/cost-range.js";
import type { DenseCosts } from "../../lagrangian/instance.js";

/** Which of a problem's sites and pairs are in play. */
export interface Selection extends Allowed {
  free: readonly number[];
  forced: readonly number[];
}

/**
 * Costs enter Wasm memory in batches of about this many, so they are never there twice. A running
 * kernel is not replaced by its optimised code, so short calls also get a first solve up to speed sooner.
 */
const BATCH_COSTS = 8192;

/** Fills an instance from a problem. */
export class ListBuilder {
  private readonly lengths: Block<Int32Array>;
  readonly capSites: Block<Int32Array>;
  private readonly state;
  private readonly distances: Block<Float64Array>;
  private readonly weights: Block<Float64Array>;
  private readonly penalties: Block<Float64Array>;
  private readonly columns: Block<Int32Array>;

  constructor(
    private readonly arena: Arena,
    private readonly instance: DenseCosts,
    private readonly selection: Selection,
    caps: boolean,
  ) {
    const { sites, customers } = instance.shape;
    const columnCount = selection.problem.fixedCosts.length;
    const batch = Math.min(customers, Math.ceil(BATCH_COSTS / columnCount));
    this.distances = arena.block(Float64Array, batch * columnCount);
    this.weights = arena.block(Float64Array, batch);
    this.penalties = arena.block(Float64Array, batch);
    this.columns = arena.block(Int32Array, columnCount);
    this.lengths = arena.block(Int32Array, customers);
    this.capSites = arena.block(Int32Array, customers);
    this.state = arena.struct(LIST_BUILDER, {
      columnCount,
      forcedCount: selection.forced.length,
      caps: Number(caps),
      distances: this.distances,
      weights: this.weights,
      penalties: this.penalties,
      columns: this.columns,
      lengths: this.lengths,
      capSites: this.capSites,
      scratch: arena.block(Float64Array, 3 * sites + selection.forced.length),
    });
  }

  /** Builds every customer's list, pausing after each batch. */
  *load(): Generator<void> {
    const { problem, costs, free, forced, penalties } = this.selection;
    const { fixedCosts, weights } = problem;
    this.instance.fixed.write(free.map((site) => fixedCosts[site]));
    this.columns.write([...free, ...forced]);
    this.penalties.data.fill(Infinity);
    for (let first = 0; first < weights.length; first += this.weights.length) {
      const end = Math.min(weights.length, first + this.weights.length);
      costs.writeRows(first, end, this.distances.data);
      this.weights.write(weights.slice(first, end));
      if (penalties) this.penalties.write(penalties.slice(first, end));
      this.arena.kernels.loadCustomers(this.instance.pointer, this.state.pointer, first, end - first);
      yield;
    }
    if (this.state.get("hasFault")) checkMatrix(problem.distances);
  }

  /** The customers that no site may serve. */
  unserved(): number[] {
    return indicesOf(this.lengths.row(0), 0).filter(
      (customer) => this.instance.fallbacks.data[customer] === Infinity,
    );
  }

  serviceRange(): ServiceRange {
    const { state } = this;
    return {
      least: state.get("leastService"),
      greatest: state.get("greatestService"),
      credit: state.get("serviceCredit"),
      isWhole: !state.get("hasFractions"),
    };
  }

  seal(penalty: number): void {
    this.arena.kernels.sealLists(this.instance.pointer, this.state.pointer, penalty);
  }
}
