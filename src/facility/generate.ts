import { checkOptions, oneOf, wholeNumber } from "../problem/checks.js";
import { type FacilityProblem, matrixParts, type ProblemParts, plainParts } from "../problem/facility.js";
import { checkMatrixSize, checkPlaces } from "../problem/limits.js";
import { soundProblem } from "../problem/soundness.js";
import { DEFAULT_SEED } from "../swarm/run.js";
import { OwnRandom, type Random } from "../wasm/random.js";

export interface GenerateOptions {
  /** "euclidean" unless given. */
  family?: "euclidean" | "koerkel-ghosh";
  sites: number;
  customers: number;
  seed?: number;
}

const SIDE = 10_000;

/** Places in a square, with whole costs. Fixed costs are set so that about √sites sites open. */
function euclidean(sites: number, customers: number, random: Random): ProblemParts {
  const places = (count: number) => Float64Array.from({ length: 2 * count }, () => random.below(SIDE));
  const geometry = { kind: "planar" as const, sites: places(sites), customers: places(customers) };
  const demands = Float64Array.from({ length: customers }, () => 1 + random.below(10));
  const typicalCost = (1.4 * SIDE * customers) / sites ** 0.75;
  const fixedCosts = Float64Array.from({ length: sites }, () =>
    Math.round(typicalCost * (0.75 + random.uniform() / 2)),
  );
  const parts = plainParts(fixedCosts, customers, { kind: "positions", geometry, round: "nearest" });
  return { ...parts, weights: demands, demands, rate: 1, geometry };
}

/** Koerkel and Ghosh's class B, asymmetric: every cost is uniform from 1,000 to 2,000. */
function koerkelGhosh(sites: number, customers: number, random: Random): ProblemParts {
  const costs = (count: number) => new Float64Array(count).map(() => 1000 + random.below(1001));
  checkMatrixSize(sites, customers);
  return matrixParts(costs(sites), costs(sites * customers));
}

/** A random problem, the same for the same options. */
export function generateProblem(options: GenerateOptions): FacilityProblem {
  const family = oneOf(["euclidean", "koerkel-ghosh"]);
  const checks = { family, sites: wholeNumber(1), customers: wholeNumber(1), seed: wholeNumber(0) };
  checkOptions(options, checks, ["sites", "customers"]);
  const { sites, customers, seed = DEFAULT_SEED } = options;
  checkPlaces(sites, customers);
  const build = options.family === "koerkel-ghosh" ? koerkelGhosh : euclidean;
  const random = new OwnRandom(seed);
  const parts = build(sites, customers, random);
  random.close();
  return soundProblem(parts);
}
