// Random limits on the sites of a small question, each with a judge of its own that works in whole numbers.
import { facilityProblem } from "../../src/index.ts";
import { everyPlan, randomQuestion, resultValuer, valuer } from "./goals.js";
import { seeded, times } from "./helpers.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Each gives options, and whether a list of open sites keeps to them. An end is often just what some plan comes to. */
export const RULES = {
  weights(random, { sites }) {
    const [divisor, shift] = [[1, 10, 7, 1e-6][random.below(4)], [0, 0, 4][random.below(3)]];
    const units = times(sites, () => (random.below(12) ? random.below(10) - shift : 1e6));
    const [low, high] = times(2, () => sum(units.filter(() => random.below(2)))).sort((a, b) => a - b);
    const { min = -Infinity, max = Infinity } = [
      { max: high },
      { max: low },
      { min: low },
      { min: low, max: high },
    ][random.below(4)];
    const ends = Object.entries({ min, max }).filter(([, end]) => Number.isFinite(end));
    const limit = {
      weights: units.map((it) => it / divisor),
      ...Object.fromEntries(ends.map(([key, end]) => [key, end / divisor])),
    };
    const total = (open) => sum(open.map((site) => units[site]));
    return [{ limits: [limit] }, (open) => total(open) >= min && total(open) <= max];
  },
  groups(random, { sites }) {
    const groupOf = times(sites, () => random.below(3));
    const [min, max] = [
      [0, 1],
      [1, 2],
      [1, 1],
      [0, 2],
    ][random.below(4)];
    const groups = [...new Set(groupOf)].map((group) =>
      [...groupOf.keys()].filter((site) => groupOf[site] === group),
    );
    const limits = groups.map((own) => ({ sites: own.map((site) => site + 1), min, max }));
    const counts = (open) => groups.map((own) => own.filter((site) => open.includes(site)).length);
    return [{ limits }, (open) => counts(open).every((count) => count >= min && count <= max)];
  },
  budget(random, { fixedCosts }) {
    const budget = Math.max(0, sum(fixedCosts.filter(() => random.below(2))));
    const slack = 1e-13 * sum(fixedCosts.map(Math.abs));
    return [{ budget }, (open) => sum(open.map((site) => fixedCosts[site])) <= budget + slack];
  },
  spacing(random, { sites, data }) {
    if (!data) return RULES.groups(random, { sites });
    const { distances } = facilityProblem({
      ...data,
      customers: data.sites.map(({ fixedCost: _, ...place }) => place),
    });
    const spacing = distances[random.below(distances.length)];
    const isNear = (a, b) => a !== b && distances[a * sites + b] < spacing * (1 - 1e-12);
    return [{ spacing }, (open) => !open.some((a) => open.some((b) => isNear(a, b)))];
  },
};

const NAMES = Object.keys(RULES);
/** Each rule alone, and each pair. */
const MIXES = NAMES.flatMap((name, first) => [
  [name],
  ...NAMES.slice(first).map((other) => [name, other]),
]).filter(([one, other]) => one !== other || one === "weights");

/** `values` are those of all plans that keep to every rule, the best first. */
export function limitedQuestion(seed, question, capacities) {
  const example = randomQuestion(seed, question === "cost" ? "penalty" : question, capacities);
  const random = seeded(seed + 0.7e6);
  const { costs, limits: options, data } = example;
  if (question === "cost") options.unservedCost = undefined;
  if (random.below(2)) options.maxOpen = undefined;
  const facts = { sites: costs.fixedCosts.length, fixedCosts: costs.fixedCosts, data };
  const rules = MIXES[seed % MIXES.length].map((name) => RULES[name](random, facts));
  const keeps = (open) => rules.every(([, judge]) => judge(open));
  const [bestOf, worth] = [valuer(example), resultValuer(example)];
  const values = everyPlan(example)
    .filter(keeps)
    .map(bestOf)
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const limits = {
    ...Object.assign({}, ...rules.map(([own]) => own)),
    limits: rules.flatMap(([own]) => own.limits ?? []),
  };
  return {
    problem: example.problem,
    options: { ...options, ...limits },
    limits,
    keeps,
    values,
    optimum: values[0] ?? Infinity,
    worthOf: (plan) => (keeps(plan.open.map((id) => id - 1)) ? worth(plan) : NaN),
  };
}
