// Problems with unkind numbers: fractions that fit exactly, a tiny site beside a vast one, ties and repeated places.
// Demands and capacities are whole numbers of a fractional unit, so their optima can be found without rounding.
import { facilityProblem } from "../../src/index.ts";
import { KINDS, randomLimits } from "./enumeration.js";
import { bestValue, everyPlan, valuer } from "./goals.js";
import { seeded, times } from "./helpers.js";

/** Each question with each kind of capacity. */
export const QUESTIONS = ["cost", "penalty", "coverage", "sites", "farthest"].flatMap((goal) => [
  [goal],
  [goal, "split"],
  [goal, "single"],
]);

const pick = (random, list) => list[random.below(list.length)];
const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0);

/** Demands up to `digits` long, and capacities that some assignment fills exactly, or just misses. */
function amountsOf(random, sites, customers, digits) {
  const demands = times(customers, () =>
    random.below(12) ? 1 + random.below(10 ** (1 + random.below(digits))) : 0,
  );
  const homes = demands.map(() => random.below(sites));
  const capacities = times(sites, (site) => sum(demands.filter((_, customer) => homes[customer] === site)));
  const [from, to, change] = [random.below(sites), random.below(sites), random.below(8)];
  const moved = Math.min(capacities[from], 1 + random.below(50));
  if (change <= 1) capacities[from] -= moved;
  if (change === 1 || change === 2) capacities[to] += moved;
  if (change === 3) capacities[to] = pick(random, [sum(demands), Infinity]);
  return { demands, capacities, homes: change > 3 ? homes : undefined };
}

/** The amounts as a user would have them: typed as decimals, or with each capacity summed in floating point. */
function inFractions(random, { demands, capacities, homes }, divisor) {
  const own = demands.map((demand) => demand / divisor);
  const isSummed = homes && random.below(2);
  return {
    demands: own,
    capacities: capacities.map((capacity, site) =>
      isSummed ? sum(own.filter((_, customer) => homes[customer] === site)) : capacity / divisor,
    ),
  };
}

function ask(random, limits, question, distance) {
  if (question === "penalty") limits.unservedCost = distance() * pick(random, [0.3, 1, 1e4]);
  else if (question !== "cost") limits.goal = question;
  if (question === "coverage") limits.within = Math.min(distance(), distance());
  if (question === "sites") limits.within = Math.max(distance(), distance());
}

/** Records for `facilityProblem`, and the same as a matrix. */
function placed(sites, customers, fixedCosts, amounts) {
  const data = {
    sites: sites.map((place, site) => ({
      ...place,
      fixedCost: fixedCosts[site],
      capacity: amounts.capacities[site],
    })),
    customers: customers.map((place, customer) => ({ ...place, demand: amounts.demands[customer] })),
  };
  const { distances } = facilityProblem(data);
  const serviceCosts = customers.map((_, row) => [
    ...distances.subarray(row * sites.length, (row + 1) * sites.length),
  ]);
  return { data, costs: { fixedCosts, serviceCosts, weights: amounts.demands, ...amounts } };
}

/** Small enough to enumerate: a matrix, or places on a lattice of 0.1, whose distances tie but for a last digit. */
export function smallUnkind(seed, question, capacities) {
  const random = seeded(seed);
  const [sites, customers] = [1 + random.below(capacities ? 5 : 8), 1 + random.below(capacities ? 6 : 12)];
  const divisor = pick(random, [1, 3, 10, 10, 1000, 1000]);
  const units = amountsOf(random, sites, customers, pick(random, [1, 4, 7, 9]));
  const amounts = inFractions(random, units, divisor);
  const draw = pick(random, Object.values(KINDS));
  const fixedScale = pick(random, [0, 1, 4]);
  const fixedCosts = times(sites, () => fixedScale * draw(random));
  const place = () => ({ x: 0.1 * random.below(6), y: 0.1 * random.below(6) });
  const sparsity = pick(random, [0, 0, 0.3]);
  const row = () => times(sites, () => (random.uniform() < sparsity ? Infinity : draw(random)));
  const { data, costs } = random.below(2)
    ? placed(times(sites, place), times(customers, place), fixedCosts, amounts)
    : { costs: { fixedCosts, serviceCosts: times(customers, row), ...amounts } };
  const distances = costs.serviceCosts.flat().filter(Number.isFinite);
  const distance = () => Math.abs(pick(random, distances.length > 0 ? distances : [1]));
  const farthest = () => Math.max(distance(), distance(), distance());
  const limits = {
    ...(random.below(3) === 0 && randomLimits(random, sites, customers, farthest)),
    capacities,
  };
  ask(random, limits, question, distance);
  if (question === "coverage" || question === "farthest") limits.maxOpen ??= 1 + random.below(sites);
  const example = { costs, limits, units: { demands: units.demands, capacities: units.capacities } };
  return { ...example, divisor, problem: facilityProblem(data ?? costs), optimum: bestValue(example) };
}

/** An island's places are within `SIDE` of each other, and no rule lets one island serve another. */
const [SIDE, APART] = [2, 1024];

/** A few places, with their best value for each number of open sites. */
function island(random, { sites, customers }, limits, divisor) {
  const units = amountsOf(random, sites, customers, pick(random, [1, 4, 6]));
  const amounts = inFractions(random, units, divisor);
  const place = () => ({ x: random.below(5) / 4, y: random.below(5) / 4 });
  const fixedCosts = times(sites, () => random.below(4) * (sum(amounts.demands) / 8));
  const { data, costs } = placed(times(sites, place), times(customers, place), fixedCosts, amounts);
  const example = { costs, limits, units: { demands: units.demands, capacities: units.capacities } };
  const none = { coverage: 0, undefined: sum(amounts.demands) * (limits.unservedCost ?? NaN) }[limits.goal];
  const byCount = [none >= 0 ? none : Infinity, ...times(sites, () => Infinity)];
  const worthOf = valuer(example);
  for (const open of everyPlan(example).slice(1))
    byCount[open.length] = Math.min(byCount[open.length], worthOf(open));
  return Math.min(...byCount) < Infinity
    ? { data, byCount }
    : island(random, { sites, customers }, limits, divisor);
}

/** The best value of the islands together with from 1 to `maxOpen` sites, by dynamic programming over the count. */
function joined(islands, maxOpen, join, nothing) {
  let byCount = [nothing];
  for (const { byCount: own } of islands) {
    const next = times(Math.min(maxOpen + 1, byCount.length + own.length - 1), () => Infinity);
    for (const [count, value] of byCount.entries()) {
      for (let more = 0; more < own.length && count + more < next.length; more++)
        next[count + more] = Math.min(next[count + more], join(value, own[more]));
    }
    byCount = next;
  }
  return Math.min(...byCount.slice(1));
}

/** Too large to enumerate: `count` islands, each of a few sites and customers, whose optima add up. */
export function archipelago(seed, question, capacities, { count, sites, customers }) {
  const random = seeded(seed);
  const limits = { capacities };
  ask(random, limits, question, () => (question === "sites" ? 0.8 : 0.3) + random.below(4) / 4);
  if (!limits.goal) limits.maxDistance = SIDE;
  const divisor = pick(random, [1, 3, 10, 1000]);
  const kinds = times(5, () => island(random, { sites, customers }, limits, divisor));
  const islands = times(count, () => pick(random, kinds));
  const width = Math.ceil(Math.sqrt(count));
  const all = (side) =>
    islands.flatMap(({ data }, index) =>
      data[side].map(({ x, y, ...rest }) => ({
        x: x + APART * (index % width),
        y: y + APART * Math.floor(index / width),
        ...rest,
      })),
    );
  const problem = facilityProblem({ sites: all("sites"), customers: all("customers") });
  const isCounted = question === "coverage" || question === "farthest" || (count <= 2000 && random.below(2));
  const maxOpen = isCounted ? count + random.below((sites - 1) * count + 1) : undefined;
  const bests = islands.map(({ byCount }) => Math.min(...byCount));
  const optimum =
    question === "farthest"
      ? joined(islands, maxOpen, Math.max, 0)
      : isCounted || question === "penalty"
        ? joined(islands, maxOpen ?? count * sites, (a, b) => a + b, 0)
        : sum(bests);
  return { problem, limits: { ...limits, maxOpen }, optimum, divisor };
}

/**
 * Every pair may be used. Half of the sites stand where their customers do, who fill them exactly, and cost 1 for each
 * unit of capacity. The rest cost more for a unit, so the optimum is the whole demand.
 */
export function planted(seed, capacities, { sites, customers }) {
  const random = seeded(seed);
  const divisor = pick(random, [3, 10, 1000]);
  const places = times(Math.ceil(sites / 2), () => ({
    x: 0.1 * random.below(300),
    y: 0.1 * random.below(300),
  }));
  const sizes = places.map(() => 10 ** (1 + random.below(5)));
  const filled = places.map(() => 0);
  const records = times(customers, (customer) => {
    const home = customer < places.length ? customer : random.below(places.length);
    const demand = 1 + random.below(sizes[home]);
    filled[home] += demand;
    return { ...places[home], demand: demand / divisor };
  });
  const problem = facilityProblem({
    sites: times(sites, (site) => {
      const capacity = filled[site >> 1] / divisor;
      return site % 2
        ? { ...pick(random, places), capacity, fixedCost: 1.01 * capacity }
        : { ...places[site >> 1], capacity, fixedCost: capacity };
    }),
    customers: records,
  });
  return { problem, limits: { capacities }, optimum: sum(filled) / divisor, divisor };
}
