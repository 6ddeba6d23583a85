import { nearestAmong } from "../../problem/costs/costs.js";
import type { ListedPairs } from "../../problem/costs/pairs.js";
import { assemble, plainParts } from "../../problem/facility.js";
import { Incidence } from "../formulations/covering/incidence.js";
import { REDUCED_UP_TO } from "../formulations/covering/parameters.js";
import { buildModel, type Model, withLimits } from "../model/model.js";
import { spread } from "../model/rough-plan.js";
import { unpriced } from "./reach.js";

/**
 * Which sites reach which customers, as a model in which service is free. Either each site costs 1 and everybody
 * must be reached, or sites are free and a plan costs minus the demand that it reaches.
 */
export interface Cover {
  /** Undefined where the sites that are forced open leave nothing to gain. */
  model: Model | undefined;
  /** Whether it has all of the problem's customers, and not only those that were asked for. */
  isWhole?: boolean;
  /** From the problem's sites to the model's, and back. */
  inward(sites: readonly number[]): number[];
  outward(sites: readonly number[]): number[];
}

const SAMPLE = 32;
/** The pairs that are visited between two pauses. */
const BATCH = 100_000;

/** Roughly how many of the free sites may serve a customer. */
export function meanDegree({ costs, free }: Model, customers: readonly number[]): number {
  const neighbours = costs.among(free);
  const sample = spread(customers.length, Math.min(SAMPLE, customers.length));
  let pairs = 0;
  for (const index of sample)
    neighbours(customers[index], Number.MAX_VALUE, () => ++pairs && Number.MAX_VALUE);
  return pairs / Math.max(1, sample.length);
}

const sumOver = (demands: Float64Array, customers: Iterable<number>): number =>
  [...customers].reduce((sum, customer) => sum + demands[customer], 0);

/** A cover whose model has the problem's own sites and customers. */
export function wholeCover(model: Model): Cover {
  const same = (sites: readonly number[]) => [...sites];
  return { model, isWhole: true, inward: same, outward: same };
}

/** The model of a cover over the problem's own costs, which takes no memory for its pairs. */
export function unreduced(model: Model, demands: Float64Array | undefined): Model {
  if (demands)
    return { ...unpriced(model, 0), penalties: demands, offset: -sumOver(demands, demands.keys()) };
  return withLimits(unpriced(model, 1), model.forced.length > 0 ? 0 : 1, Infinity);
}

/** Returns the rows of the customers whom some site reaches. */
function* fillIncidence(
  { costs, free }: Model,
  customers: readonly number[],
  incidence: Incidence,
): Generator<void, number[]> {
  const neighbours = costs.among(free);
  const columns = new Int32Array(free[free.length - 1] + 1);
  for (const [column, site] of free.entries()) columns[site] = column;
  const reached: number[] = [];
  let [row, pairs] = [0, 0];
  function meet(site: number): number {
    incidence.customers.meet(row, columns[site]);
    pairs++;
    return Number.MAX_VALUE;
  }
  for (let pauseAt = BATCH; row < customers.length; row++) {
    const before = pairs;
    neighbours(customers[row], Number.MAX_VALUE, meet);
    if (pairs > before) reached.push(row);
    if (pairs < pauseAt) continue;
    pauseAt = pairs + BATCH;
    yield;
  }
  return reached;
}

/** Numbers those that stand in for themselves in order, and gives each other one its stand-in's number. */
function renumbered(standIns: Int32Array, candidates: number[]): { kept: number[]; places: Int32Array } {
  const kept = candidates.filter((index) => standIns[index] === index);
  const own = new Int32Array(standIns.length).fill(-1);
  for (const [place, index] of kept.entries()) own[index] = place;
  return { kept, places: standIns.map((index) => own[index] ?? -1) };
}

/**
 * The cover of some of a model's customers, or with `demands` the maximal cover. Where it is small enough, it keeps only
 * the sites that no other dominates, and the customers who matter; else it has all the customers.
 */
export function* coverOf(
  model: Model,
  given: readonly number[],
  demands?: Float64Array,
): Generator<void, Cover> {
  const { costs, free, forced } = model;
  const forcedSite = nearestAmong(costs, forced);
  const [customers, settled]: number[][] = [[], []];
  for (const customer of given)
    (forced.length > 0 && forcedSite(customer) >= 0 ? settled : customers).push(customer);
  const empty: Cover = { model: undefined, inward: () => [], outward: () => [...forced] };
  if (customers.length * free.length === 0) return empty;
  const { bits, pairs } = REDUCED_UP_TO;
  if (customers.length * free.length > bits || customers.length * meanDegree(model, customers) > pairs)
    return wholeCover(unreduced(model, demands));
  const incidence = new Incidence(free.length, customers.length);
  try {
    const reached = yield* fillIncidence(model, customers, incidence);
    if (reached.length === 0) return empty;
    yield* incidence.reduce(!demands);
    const columns = renumbered(incidence.sites.standIns(), [...free.keys()]);
    const rows = renumbered(incidence.customers.standIns(), reached);
    const lists = yield* incidence.list(rows.kept, columns.places);
    const source: ListedPairs = {
      kind: "pairs",
      siteCount: columns.kept.length,
      ...lists,
      values: new Float64Array(lists.sites.length),
    };
    const fixedCosts = new Float64Array(columns.kept.length).fill(demands ? 0 : 1);
    const reduced = buildModel(assemble(plainParts(fixedCosts, rows.kept.length, source)), {});
    reduced.cover = { pairs: source, coversAll: !demands };
    reduced.offset = forced.length;
    if (demands) {
      reduced.penalties = new Float64Array(rows.kept.length);
      for (const row of reached) reduced.penalties[rows.places[row]] += demands[customers[row]];
      reduced.offset = -sumOver(demands, [...settled, ...reached.map((row) => customers[row])]);
    }
    const placeOf = new Map(free.map((site, column) => [site, columns.places[column]]));
    return {
      model: reduced,
      inward: (sites) => sites.map((site) => placeOf.get(site) ?? -1).filter((place) => place >= 0),
      outward: (sites) => [...forced, ...sites.map((place) => free[columns.kept[place]])],
    };
  } finally {
    incidence.close();
  }
}
