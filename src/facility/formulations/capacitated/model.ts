import { setParts } from "../../../problem/allocation.js";
import { sourceOf } from "../../../problem/facility.js";
import { accurateSum, fits } from "../../../problem/loads.js";
import { UNSERVED } from "../../../problem/shares.js";
import { indicesOf } from "../../../wasm/arena.js";
import { NO_DEMAND } from "../../../wasm/kernels.generated.js";
import { LoadedModel } from "../../engine/loaded-model.js";
import { SITE_STATE } from "../../engine/relaxation.js";
import type { Choice, Model } from "../../model/model.js";
import { SHORTLISTS } from "./parameters.js";
import { Router } from "./router.js";
import type { RoutedShare, Routing } from "./routing.js";
import { checkTotalCapacity, crowdedError, unlistedError, type WithCapacities } from "./shortage.js";
import { listLengths, Shortlist } from "./shortlist.js";
import { type CapacitatedShape, type CapacitatedWorkspace, planCapacitatedWorkspace } from "./workspace.js";

/** The pairs that are listed between two pauses. */
const BATCH = 40_000;
/** Even a site of no capacity has capacity for every customer of no demand. */
const LEAST_CAPACITY = 1e10 * NO_DEMAND;

/**
 * A site that is forced open can fill up, so the search must see it too. Where customers may go unserved, one more
 * open site follows the free ones: the dummy site, which has capacity for all at their penalties.
 */
function withForcedAsFree(model: WithCapacities): WithCapacities {
  const { free, forced, shape, penalties } = model;
  const [sites, minOpen, maxOpen] = [shape.sites, shape.minOpen, shape.maxOpen].map(
    (count) => count + forced.length + Number(penalties !== undefined),
  );
  return {
    ...model,
    free: [...free, ...forced].sort((a, b) => a - b),
    forced: [],
    shape: { ...shape, sites, minOpen, maxOpen },
  };
}

/** A model with capacities: each customer's sites in a sorted list, whatever form its costs have. */
export class CapacitatedModel extends LoadedModel<CapacitatedShape, CapacitatedWorkspace> {
  declare readonly model: WithCapacities;
  /** What a plan costs more for being short of capacity. */
  penalty = Infinity;
  private readonly forced: ReadonlySet<number>;
  private readonly lengths: number[];

  constructor(given: WithCapacities, threads: number) {
    checkTotalCapacity(given);
    const model = withForcedAsFree(given);
    const [sites, { customers }] = [model.free.length, model.shape];
    const source = sourceOf(model.problem);
    const pairs = source.kind === "pairs" ? source.values.length : sites * customers;
    const lengths = listLengths(sites, customers, pairs);
    const entries =
      customers * (model.penalties ? 2 : 1) +
      Math.min(pairs, customers * lengths.reduce((sum, length) => sum + length));
    const [isSingle, isLarge] = [
      model.capacities.sourcing === "single",
      customers > SHORTLISTS.exactFlowsUpTo,
    ];
    super(model, { ...model.shape, entries, isSingle, isLarge }, planCapacitatedWorkspace, threads);
    this.forced = new Set(given.forced);
    this.lengths = lengths;
  }

  *load(): Generator<void> {
    const { cflp, mustOpen } = this.workspace;
    const { problem, free, capacities } = this.model;
    const demands = capacities.demands.map((demand) => demand || NO_DEMAND);
    const total = accurateSum(demands);
    cflp.tolerance = capacities.tolerance;
    cflp.totalDemand = total;
    cflp.demands.write(demands);
    cflp.instance.fixed.write(free.map((site) => problem.fixedCosts[site]));
    // The dummy site, if there is one, keeps these.
    cflp.capacities.row(0).fill(Math.max(LEAST_CAPACITY, total));
    mustOpen.row(0).fill(1);
    cflp.capacities.write(
      free.map((site) => Math.max(LEAST_CAPACITY, Math.min(total, capacities.siteCapacities[site]))),
    );
    mustOpen.write(free.map((site) => Number(this.forced.has(site))));
    yield* this.loadLists();
    const listsAll = cflp.lists.starts.data[demands.length] === demands.length * (free.length + 1);
    if (cflp.isComplete && !listsAll && !this.model.penalties) yield* this.checkReach();
  }

  override limitTo(model: Model): void {
    const given = { ...model, capacities: this.model.capacities };
    checkTotalCapacity(given);
    super.limitTo(withForcedAsFree(given));
  }

  override planOf(sites: readonly number[]): Uint8Array {
    const plan = new Uint8Array(this.shape.sites).fill(1);
    plan.set(super.planOf(sites));
    return plan;
  }

  override rootStates(): Uint8Array {
    return this.workspace.mustOpen.row(0).map((must) => (must ? SITE_STATE.open : SITE_STATE.free));
  }

  override choiceOf(plan: ArrayLike<number>, routing?: Routing): Choice {
    const { open } = super.choiceOf(plan);
    if (!routing) return { open };
    const indices = this.workspace.cflp.lists.indices.data;
    const siteAt = (entry: number) => this.model.free[indices[entry]] ?? UNSERVED;
    const partOf = ({ entry, share }: RoutedShare) => ({ site: siteAt(entry), share });
    const allocation = { sites: routing.served.map(siteAt), splits: new Map() };
    for (const [customer, parts] of routing.splits) setParts(allocation, customer, parts.map(partOf));
    return { open, allocation };
  }

  private *loadLists(): Generator<void> {
    const { cflp, kernels, dual } = this.workspace;
    const { problem, free, costs, capacities, penalties } = this.model;
    const { customers, isSingle } = this.shape;
    const [starts, indices, listed] = [
      cflp.lists.starts.data,
      cflp.lists.indices.data,
      cflp.lists.costs.data,
    ];
    const places = new Int32Array(problem.siteIds.length);
    for (const [place, site] of free.entries()) places[site] = place;
    const shortlist = new Shortlist(costs, free, this.lengths);
    const range = { least: 0, greatest: 0, credit: 0, isWhole: isSingle };
    const unlisted: number[] = [];
    let [customer, count] = [0, 0];
    const mayServe = (site: number) => {
      const [demand, capacity] = [capacities.demands[customer], capacities.siteCapacities[site]];
      return fits(demand, capacity, capacities.tolerance) || (!isSingle && capacity > 0);
    };
    const list = (place: number, cost: number) => {
      indices[count] = place;
      listed[count++] = cost;
      range.isWhole &&= Number.isInteger(cost);
    };
    const isWorthIt = (cost: number) => !penalties || cost <= penalties[customer];
    const keep = (site: number, distance: number) => {
      const cost = distance * problem.weights[customer];
      if (isWorthIt(cost)) list(places[site], cost);
    };
    for (let first = 0; customer < customers; customer++) {
      const omitted = shortlist.list(customer, mayServe, keep) * problem.weights[customer];
      cflp.instance.fallbacks.data[customer] = omitted < Infinity && isWorthIt(omitted) ? omitted : Infinity;
      if (penalties) list(free.length, penalties[customer]);
      if (count === starts[customer]) unlisted.push(customer);
      starts[customer + 1] = ++count;
      if (count - starts[first] < BATCH && customer + 1 < customers) continue;
      kernels.sortCapacitated(cflp.pointer, first, customer + 1, dual.scratch.pointer);
      first = customer + 1;
      yield;
    }
    if (unlisted.length > 0) throw unlistedError(this.model, unlisted);
    for (customer = 0; customer < customers; customer++) {
      range.least += listed[starts[customer]];
      range.credit -= Math.min(0, listed[starts[customer]]);
      range.greatest += listed[starts[customer + 1] - 2];
    }
    cflp.isComplete = Number(cflp.instance.fallbacks.row(0).every((cost) => cost === Infinity));
    // A pair that is left out may cost a fraction.
    this.penalty = this.measure({ ...range, isWhole: range.isWhole && cflp.isComplete === 1 });
  }

  /** With every site open, a demand that finds no capacity shows who is crowded, and where. */
  private *checkReach(): Generator<void> {
    const { flows, cflp } = this.workspace;
    const router = new Router(this.workspace);
    const steps = router.flow(new Uint8Array(this.shape.sites).fill(1), Infinity);
    while (!steps.next().done) yield;
    if (router.shortfall === 0 || router.provenCost() < Infinity) return;
    const stuck = indicesOf(flows.isStuck.row(0), 1).map((place) => this.model.free[place]);
    const customers = router
      .strandedCustomers()
      .filter((customer) => cflp.demands.data[customer] > NO_DEMAND);
    throw crowdedError(this.model, customers, stuck);
  }
}
