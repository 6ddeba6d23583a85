import { unservedError } from "../../../problem/allowed.js";
import { nearestAmong } from "../../../problem/costs/costs.js";
import type { PositionCosts } from "../../../problem/costs/positions.js";
import { positionCosts } from "../../../problem/costs/source.js";
import { sourceOf } from "../../../problem/facility.js";
import type { Pausing } from "../../../swarm/pacer.js";
import type { Block } from "../../../wasm/arena.js";
import { BUILDS } from "../../../wasm/builds.js";
import { DECOMPOSED_UP_TO } from "../../decomposition/parameters.js";
import { type Extension, LoadedModel } from "../../engine/loaded-model.js";
import { type Lists, transpose } from "../../lagrangian/instance.js";
import { type SparseShape, writePoints } from "./costs.js";
import type { SparseLayout } from "./layout.js";
import { coreEntries, REGION_SIZE } from "./parameters.js";
import { planSparseWorkspace, type SparseWorkspace } from "./workspace.js";

const BATCH = 8192;

function shapeOf({ program, pairs, customers: { length: customers } }: SparseLayout): SparseShape {
  const { sites } = program.shape;
  const entries = 3 * customers + Math.min(3 * coreEntries(customers), pairs ?? sites * customers);
  return {
    ...program.shape,
    customers,
    pairs,
    barred:
      pairs === undefined ? [...program.forbidden.values()].reduce((sum, { size }) => sum + size, 0) : 0,
    coreEntries: entries,
    subproblemEntries:
      Math.max(sites, customers) > DECOMPOSED_UP_TO.places ? 0 : Math.min(entries, DECOMPOSED_UP_TO.entries),
    region: {
      sites: Math.min(sites, REGION_SIZE.sites),
      customers: Math.min(customers, REGION_SIZE.customers),
    },
  };
}

/** A program whose costs are positions or listed pairs, in memory that follows their number and not sites × customers. */
export class SparseModel extends LoadedModel<SparseShape, SparseWorkspace> {
  /** Only the fallback of a customer who could go unserved is above this; Infinity if there is none. */
  unservedAbove = Infinity;
  /** Whether every cost of service is a whole number. */
  private isWhole = true;

  constructor(
    private readonly layout: SparseLayout,
    threads: number,
    { shape, plan, build }: Extension<SparseShape, SparseWorkspace> = {
      shape: {},
      plan: planSparseWorkspace,
      build: BUILDS.sparse,
    },
  ) {
    super(layout.program, { ...shapeOf(layout), ...shape }, plan, threads, build);
  }

  *load(): Pausing {
    const { sparse, kernels, found, every } = this.workspace;
    const { problem, free } = this.program;
    const source = sourceOf(problem);
    sparse.instance.fixed.write(free.map((site) => problem.fixedCosts[site]));
    sparse.weights.write(this.layout.weights);
    yield* this.findFallbacks();
    yield* source.kind === "positions" && this.layout.points
      ? this.loadPositions(positionCosts(source))
      : this.loadPairs();
    every.marks.row(0).fill(1);
    kernels.fitSelection(sparse.pointer, every.pointer);
    yield* this.inBatches((first, end) =>
      kernels.findLeast(sparse.pointer, every.pointer, first, end, found.pointer),
    );
    this.seal();
  }

  override planOf(sites: readonly number[]): Uint8Array {
    return super.planOf(sites.map((site) => this.layout.standIns.get(site) ?? site));
  }

  private *inBatches(work: (first: number, end: number) => void): Pausing {
    for (let first = 0; first < this.shape.customers; first += BATCH) {
      work(first, Math.min(this.shape.customers, first + BATCH));
      yield;
    }
  }

  /** What each customer pays at its nearest forced site or for going unserved; Infinity if it can do neither. */
  private *findFallbacks(): Pausing {
    const { costs, forced } = this.program;
    const { customers, weights, penalties } = this.layout;
    const fallbacks = this.workspace.instance.fallbacks.row(0).fill(Infinity);
    if (penalties) {
      fallbacks.set(penalties);
      this.isWhole &&= penalties.every(Number.isInteger);
    }
    if (forced.length === 0) return;
    const nearest = nearestAmong(costs, forced);
    yield* this.inBatches((first, end) => {
      for (let index = first; index < end; index++) {
        const site = nearest(customers[index]);
        if (site < 0) continue;
        const cost = costs.distance(customers[index], site) * weights[index];
        fallbacks[index] = Math.min(fallbacks[index], cost);
        this.isWhole &&= Number.isInteger(fallbacks[index]);
      }
    });
  }

  /** Each of the problem's sites' place among the free ones; -1 if it has none. */
  private placesOfSites(): Int32Array {
    const places = new Int32Array(this.program.problem.siteIds.length).fill(-1);
    for (const [place, site] of this.program.free.entries()) places[site] = place;
    return places;
  }

  private *loadPositions(costs: PositionCosts): Pausing {
    const { sparse, kernels } = this.workspace;
    const { maxDistance, forbidden } = this.program;
    const { points = [], weights, customers } = this.layout;
    const { radius, times, over, perChord, roundingShift } = costs;
    Object.assign(sparse, { radius, times, over, perChord, roundingShift, maxDistance });
    for (const [side, block] of [sparse.sitePoints, sparse.customerPoints].entries())
      writePoints(block as Block, points[side]);
    kernels.fitCustomers(sparse.pointer);
    yield;
    const span = costs.span();
    const [dearest, fallbacks] = [sparse.dearest.data, sparse.instance.fallbacks.data];
    for (let index = 0; index < weights.length; index++) {
      dearest[index] = Math.min(span, maxDistance) * weights[index];
      // Some site is open in any plan, so a customer who may use them all pays no more than this.
      if (maxDistance >= span && !(sparse.barred && forbidden.has(customers[index]))) {
        fallbacks[index] = Math.min(fallbacks[index], dearest[index]);
      }
    }
    this.isWhole &&= weights.every(
      (weight) => weight === 0 || (costs.roundingShift >= 0 && Number.isInteger(weight)),
    );
    if (sparse.barred) this.listBarred(sparse.barred);
  }

  private listBarred({ starts, indices }: Lists): void {
    const places = this.placesOfSites();
    for (const [index, customer] of this.layout.customers.entries()) {
      const own = [...(this.program.forbidden.get(customer) ?? [])]
        .map((site) => places[site])
        .sort((a, b) => a - b);
      indices.data.set(own, starts.data[index]);
      starts.data[index + 1] = starts.data[index] + own.length;
    }
  }

  /** Keeps the allowed pairs that cost less than their customer's fallback. */
  private *loadPairs(): Pausing {
    const { sparse, kernels, dual } = this.workspace;
    const lists = sparse.byCustomer as Lists;
    const [starts, indices, costs] = [lists.starts.data, lists.indices.data, lists.costs.data];
    const [dearest, fallbacks] = [sparse.dearest.data, sparse.instance.fallbacks.data];
    const [places, neighbours] = [this.placesOfSites(), this.program.costs.among(this.program.free)];
    let [customer, count] = [0, 0];
    const keep = (site: number, distance: number) => {
      const cost = distance * this.layout.weights[customer];
      if (cost < fallbacks[customer]) {
        indices[count] = places[site];
        costs[count++] = cost;
        this.isWhole &&= Number.isInteger(cost);
      }
      return Number.MAX_VALUE;
    };
    yield* this.inBatches((first, end) => {
      for (customer = first; customer < end; customer++) {
        neighbours(customer, Number.MAX_VALUE, keep);
        starts[customer + 1] = count;
      }
      kernels.sortLists(lists.pointer, first, end, dual.scratch.pointer);
      for (let own = first; own < end; own++)
        dearest[own] = starts[own + 1] > starts[own] ? costs[starts[own + 1] - 1] : fallbacks[own];
    });
    yield* transpose(this.arena, lists, sparse.bySite as Lists);
  }

  /** Gives a customer with no fallback a penalty, and refuses one whom no site may serve. */
  private seal(): void {
    const { sparse } = this.workspace;
    const [least, dearest, fallbacks] = [sparse.least, sparse.dearest, sparse.instance.fallbacks].map(
      (block) => block.row(0),
    );
    if (least.includes(Infinity)) {
      const { program } = this;
      const sites = [...program.free, ...program.forced];
      const nearest = nearestAmong(program.costs, sites);
      const unserved = [...program.problem.customerIds.keys()].filter((customer) => nearest(customer) < 0);
      throw unservedError(program, unserved, sites, "allowed");
    }
    const range = { least: 0, greatest: 0, cancellation: 0, isWhole: this.isWhole };
    for (let index = 0; index < least.length; index++) {
      range.least += least[index];
      range.cancellation -= Math.min(0, least[index]);
      range.greatest += fallbacks[index] < Infinity ? fallbacks[index] : dearest[index];
    }
    // A penalty that the user set is a cost like any other.
    for (let index = 0; this.layout.penalties && index < least.length; index++)
      dearest[index] = fallbacks[index];
    const penalty = this.measure(range);
    if (fallbacks.includes(Infinity)) this.unservedAbove = dearest.reduce((a, b) => Math.max(a, b));
    for (let index = 0; index < least.length; index++) {
      if (fallbacks[index] === Infinity) fallbacks[index] = Math.ceil(this.unservedAbove) + penalty;
    }
  }
}
