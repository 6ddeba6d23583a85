import { arrange, type Points, pickPoints } from "../../../problem/costs/point-tree.js";
import { positionCosts } from "../../../problem/costs/source.js";
import { sourceOf } from "../../../problem/facility.js";
import type { Pausing } from "../../../swarm/pacer.js";
import { type Accepts, isAccepted } from "../../program/accepts.js";
import type { Program } from "../../program/program.js";
import { KNOWN_TREE_UP_TO } from "./parameters.js";

/** A program's sites and customers in the order of their k-d trees, with twins merged. */
export interface SparseLayout {
  /** Its free sites are those that are kept, in that order. */
  program: Program;
  /** For each site that was left out for a twin on its spot, that twin. */
  standIns: ReadonlyMap<number, number>;
  /** The problem's customer for each that is kept, and its weight and penalty with those of any others on its spot. */
  customers: Int32Array;
  weights: Float64Array;
  penalties: Float64Array | undefined;
  /** With positions: the x, y, z triples of the sites, then of the customers. */
  points?: [Float64Array, Float64Array];
  /** Without: at most how many pairs there are to list. */
  pairs?: number;
}

/** Returns a function that gives, for a point, the first point on the same spot that it was given. */
function spotFinder(coordinates: Float64Array): (point: number) => number {
  const words = new Int32Array(coordinates.buffer, coordinates.byteOffset, 2 * coordinates.length);
  const bits = Math.ceil(Math.log2(2 + coordinates.length / 2));
  const slots = new Int32Array(2 ** bits).fill(-1);
  const isSame = (a: number, b: number) =>
    coordinates[3 * a] === coordinates[3 * b] &&
    coordinates[3 * a + 1] === coordinates[3 * b + 1] &&
    coordinates[3 * a + 2] === coordinates[3 * b + 2];
  return (point) => {
    let hash = 0;
    for (let word = 6 * point; word < 6 * point + 6; word++)
      hash = Math.imul(hash ^ (hash >>> 15) ^ words[word], 0x9e3779b1);
    let slot = hash >>> (32 - bits);
    while (slots[slot] >= 0 && !isSame(slots[slot], point)) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] < 0) slots[slot] = point;
    return slots[slot];
  };
}

/** Under any other rule, two sites on one spot may differ in more than their fixed costs. */
const TWINS: Accepts = {
  objectives: ["cost"],
  rules: ["open", "closed", "minOpen", "maxOpen", "reach", "forbidden"],
};

/** Of the sites on one spot, a best plan needs only the cheapest, unless others pay or are needed to make up a number. */
function withoutTwins(program: Program, coordinates: Float64Array) {
  const { problem, free, forbidden, shape } = program;
  const barred = [...forbidden.values()].flatMap((sites) => [...sites]);
  const isSpecial = new Set(isAccepted(TWINS, program) ? barred : free);
  const spotOf = spotFinder(coordinates);
  const counts = new Int32Array(problem.siteIds.length);
  const standIns = new Map<number, number>();
  const kept = free
    .toSorted((a, b) => problem.fixedCosts[a] - problem.fixedCosts[b])
    .filter((site) => {
      if (isSpecial.has(site)) return true;
      const spot = spotOf(site);
      const isKept = counts[spot]++ < Math.max(1, shape.minOpen) || problem.fixedCosts[site] < 0;
      if (!isKept) standIns.set(site, spot);
      return isKept;
    });
  return { free: Int32Array.from(kept).sort(), standIns };
}

/**
 * Customers on one spot become one, if they would go unserved at the same distance. One of no weight is left out,
 * unless a rule could leave it unserved.
 */
function* mergeCustomers(
  { problem, forbidden, maxDistance, penalties: own }: Program,
  coordinates: Float64Array,
) {
  const spotOf = spotFinder(coordinates);
  const weights = new Float64Array(problem.weights.length);
  const penalties = own && new Float64Array(weights.length);
  const kept = new Int32Array(weights.length);
  const areAlike = (a: number, b: number) =>
    !own || (own[a] * problem.weights[b] === own[b] * problem.weights[a] && own[a] + problem.weights[a] > 0);
  let count = 0;
  for (let customer = 0; customer < weights.length; customer++) {
    const isSpecial = forbidden.size > 0 && forbidden.has(customer);
    if (customer % 100_000 === 99_999) yield;
    if (problem.weights[customer] === 0 && maxDistance === Infinity && !isSpecial) continue;
    const first = isSpecial ? customer : spotOf(customer);
    const spot = areAlike(first, customer) ? first : customer;
    if (spot === customer) kept[count++] = customer;
    weights[spot] += problem.weights[customer];
    if (penalties) penalties[spot] += own[customer];
  }
  return { kept: kept.subarray(0, Math.max(1, count)), weights, penalties };
}

/** The last tree of each side of some positions, which a problem shares with all that `changeProblem` makes of it. */
const trees = [0, 1].map(() => new WeakMap<Float64Array, { chosen: Int32Array; points: Points }>());

function* treeOf(side: 0 | 1, coordinates: Float64Array, chosen: Int32Array): Pausing<Points> {
  const last = trees[side].get(coordinates);
  if (last?.chosen.length === chosen.length && last.chosen.every((point, index) => point === chosen[index]))
    return last.points;
  const points = pickPoints(coordinates, chosen);
  yield* arrange(points);
  if (chosen.length <= KNOWN_TREE_UP_TO) trees[side].set(coordinates, { chosen, points });
  return points;
}

/** Puts positions in the order of their trees, pausing now and then. Any other costs are listed as pairs. */
export function* arrangeProgram(program: Program): Pausing<SparseLayout> {
  const { problem } = program;
  const source = sourceOf(problem);
  if (source.kind !== "positions" || program.objective.kind === "repriced") {
    return {
      program,
      pairs: source.kind === "pairs" ? source.values.length : program.shape.sites * program.shape.customers,
      standIns: new Map(),
      penalties: program.penalties,
      customers: new Int32Array(problem.weights.length).map((_, customer) => customer),
      weights: Float64Array.from(problem.weights),
    };
  }
  const { sitePoints, customerPoints } = positionCosts(source);
  yield;
  const { free, standIns } = withoutTwins(program, sitePoints);
  const { kept, weights, penalties } = yield* mergeCustomers(program, customerPoints);
  const [sites, customers] = [yield* treeOf(0, sitePoints, free), yield* treeOf(1, customerPoints, kept)];
  const shape = {
    ...program.shape,
    sites: free.length,
    maxOpen: Math.min(free.length, program.shape.maxOpen),
  };
  const inOrder = (amounts: Float64Array) =>
    new Float64Array(kept.length).map((_, index) => amounts[customers.origins[index]]);
  return {
    program: { ...program, free: [...sites.origins], shape },
    standIns,
    customers: customers.origins,
    weights: inOrder(weights),
    penalties: penalties && inOrder(penalties),
    points: [sites.coordinates, customers.coordinates],
  };
}
