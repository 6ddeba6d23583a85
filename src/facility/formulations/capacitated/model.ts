import { fits } from "../../../problem/loads.js";
import { UNSERVED } from "../../../problem/shares.js";
import type { Pausing } from "../../../swarm/pacer.js";
import { indicesOf } from "../../../wasm/arena.js";
import { BUILDS } from "../../../wasm/builds.js";
import { NO_DEMAND } from "../../../wasm/kernels.generated.js";
import type { Layout } from "../../engine/formulation.js";
import { type Extension, LoadedModel } from "../../engine/loaded-model.js";
import type { WithCapacities } from "../../program/capacity.js";
import type { Choice } from "../../program/hints.js";
import type { Program } from "../../program/program.js";
import { limitDummy } from "./dummy.js";
import type { RegionMap } from "./extract.js";
import { SHORTLISTS, SLOW_NODE } from "./parameters.js";
import { type Region, regionBytes } from "./region.js";
import { Router } from "./router.js";
import type { Solution } from "./routing.js";
import { checkTotalCapacity, crowdedError, unlistedError } from "./shortage.js";
import { listLength, Shortlist } from "./shortlist.js";
import {
  type CapacitatedShape,
  type CapacitatedWorkspace,
  planCapacitatedWorkspace,
  writeAmounts,
} from "./workspace.js";

/** The pairs that are listed between two pauses. */
const BATCH = 40_000;
/** Above any plan's cost, with room for the sums that a tree makes of it. */
const UNBOUNDED = 1e250;

/**
 * A site that is forced open can fill up, so the search must see it too. Where customers may go unserved, one more
 * open site follows the free ones: the dummy site, which has capacity for all at their penalties.
 */
function withForcedAsFree(program: WithCapacities): WithCapacities {
  const { free, forced, shape, penalties } = program;
  const [sites, minOpen, maxOpen] = [shape.sites, shape.minOpen, shape.maxOpen].map(
    (count) => count + forced.length + Number(penalties !== undefined),
  );
  return {
    ...program,
    free: [...free, ...forced].sort((a, b) => a - b),
    forced: [],
    shape: { ...shape, sites, minOpen, maxOpen },
  };
}

/** A program with capacities: each customer's sites in a sorted list, whatever form its costs have. */
export class CapacitatedModel extends LoadedModel<CapacitatedShape, CapacitatedWorkspace> {
  declare readonly program: WithCapacities;
  /** What a plan costs more for being short of capacity. */
  penalty = Infinity;
  /** The program of the present search, in which the sites that are forced open are still apart. */
  given: WithCapacities;
  private readonly length: number;

  constructor(
    given: WithCapacities,
    private readonly layout: Layout,
    own: Extension<CapacitatedShape, CapacitatedWorkspace> = {
      shape: {},
      plan: planCapacitatedWorkspace,
      build: BUILDS.capacitated,
    },
  ) {
    checkTotalCapacity(given);
    const program = withForcedAsFree(given);
    const [sites, { customers }] = [program.free.length, program.shape];
    const { length, pairs } = listLength(given, layout.incumbent);
    const entries = customers * (program.penalties ? 2 : 1) + Math.min(pairs, customers * length);
    const isSingle = program.capacities.sourcing === "single";
    const isLarge = customers > SHORTLISTS.exactFlowsUpTo || length < sites;
    const shape = {
      ...program.shape,
      entries,
      isSingle,
      isLarge,
      regionBytes: regionBytes(sites, customers, isSingle),
      ...own.shape,
    };
    super(program, shape, own.plan, layout.threads, own.build);
    [this.given, this.length] = [given, length];
    if (isLarge || (isSingle && entries > SLOW_NODE.entries)) this.slowNode = SLOW_NODE.work;
  }

  rowsOfRegion?(map: RegionMap): Region["rows"];

  *load(): Pausing {
    const { cflp, mustOpen, routing } = this.workspace;
    const { problem, free, capacities, penalties, offset } = this.program;
    const { incumbent, isRecounted } = this.layout;
    const [{ demands }, forced] = [capacities, new Set(this.given.forced)];
    writeAmounts(
      cflp,
      capacities,
      free.map((site) => capacities.siteCapacities[site]),
    );
    cflp.instance.fixed.write(free.map((site) => problem.fixedCosts[site]));
    // The dummy site, if there is one, keeps these.
    mustOpen.row(0).fill(1);
    routing.siteOf.row(0).fill(UNSERVED);
    mustOpen.write(free.map((site) => Number(forced.has(site))));
    routing.siteOf.write(free);
    yield* this.loadLists();
    // A plan is known only under the first limits.
    if (penalties && incumbent && !isRecounted) limitDummy(cflp, incumbent.cost - offset);
    const listsAll = cflp.lists.starts.data[demands.length] === demands.length * (free.length + 1);
    if (cflp.isComplete && !listsAll && !penalties) yield* this.checkReach();
  }

  override limitTo(program: Program): void {
    this.given = { ...program, capacities: this.program.capacities };
    checkTotalCapacity(this.given);
    super.limitTo(withForcedAsFree(this.given));
  }

  override planOf(sites: readonly number[]): Uint8Array {
    const plan = new Uint8Array(this.shape.sites).fill(1);
    plan.set(super.planOf(sites));
    return plan;
  }

  override rootStates(): Uint8Array {
    return this.workspace.rootStates();
  }

  override choiceOf(plan: ArrayLike<number>, allocation?: Solution): Choice {
    return { ...super.choiceOf(plan), allocation };
  }

  private *loadLists(): Pausing {
    const { cflp, kernels, dual } = this.workspace;
    const { problem, free, costs, capacities, penalties } = this.program;
    const { customers, isSingle } = this.shape;
    const [starts, indices, listed] = [
      cflp.lists.starts.data,
      cflp.lists.indices.data,
      cflp.lists.costs.data,
    ];
    const places = new Int32Array(problem.siteIds.length);
    for (const [place, site] of free.entries()) places[site] = place;
    const shortlist = new Shortlist(costs, free, this.length);
    const range = { least: 0, greatest: 0, cancellation: 0, isWhole: isSingle };
    const unlisted: number[] = [];
    const { demands, siteCapacities, tolerance } = capacities;
    // As fields, which unlike captured variables hold a fraction without allocating.
    const own = { demand: NaN, weight: NaN, penalty: NaN };
    let [customer, count] = [0, 0];
    const mayServe = (site: number) =>
      (!isSingle && siteCapacities[site] > 0) || fits(own.demand, siteCapacities[site], tolerance);
    const list = (place: number, cost: number) => {
      indices[count] = place;
      listed[count++] = cost;
      if (range.isWhole) range.isWhole = Number.isInteger(cost);
    };
    const keep = (site: number, distance: number) => {
      if (distance * own.weight <= own.penalty) list(places[site], distance * own.weight);
    };
    for (let first = 0; customer < customers; customer++) {
      own.demand = demands[customer];
      own.weight = problem.weights[customer];
      own.penalty = penalties?.[customer] ?? Infinity;
      const omitted = shortlist.list(customer, mayServe, keep) * own.weight;
      cflp.instance.fallbacks.data[customer] = omitted <= own.penalty ? omitted : Infinity;
      if (penalties) list(free.length, own.penalty);
      if (count === starts[customer]) unlisted.push(customer);
      starts[customer + 1] = ++count;
      if (count - starts[first] < BATCH && customer + 1 < customers) continue;
      kernels.sortCapacitated(cflp.pointer, first, customer + 1, dual.scratch.pointer);
      first = customer + 1;
      yield;
    }
    if (unlisted.length > 0) throw unlistedError(this.program, unlisted);
    for (customer = 0; customer < customers; customer++) {
      range.least += listed[starts[customer]];
      range.cancellation -= Math.min(0, listed[starts[customer]]);
      range.greatest += listed[starts[customer + 1] - 2];
    }
    cflp.isComplete = Number(cflp.instance.fallbacks.row(0).every((cost) => cost === Infinity));
    // A pair that is left out may cost a fraction, and any amount.
    const isFree = !penalties && problem.weights.every((weight) => weight === 0);
    this.penalty = this.measure({ ...range, isWhole: isFree || (range.isWhole && cflp.isComplete === 1) });
    if (!cflp.isComplete && !isFree) this.ceiling = UNBOUNDED;
  }

  /** With every site open, a demand that finds no capacity shows who is crowded, and where. */
  private *checkReach(): Pausing {
    const { flows, cflp } = this.workspace.routing;
    const router = new Router(this.workspace.routing);
    const steps = router.flow(new Uint8Array(this.shape.sites).fill(1), Infinity);
    while (!steps.next().done) yield;
    if (router.shortfall === 0 || router.provenCost() < Infinity) return;
    const stuck = indicesOf(flows.isStuck.row(0), 1).map((place) => this.program.free[place]);
    const customers = router
      .strandedCustomers()
      .filter((customer) => cflp.demands.data[customer] > NO_DEMAND);
    throw crowdedError(this.program, customers, stuck);
  }
}
