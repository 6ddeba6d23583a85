import { Bench } from "tinybench";
import { assemble, costsOf, type FacilityProblem, matrixParts } from "../problem/facility.js";
import { Pacer } from "../swarm/pacer.js";
import { type Contest, evaluationContest, flipContest, type Side, updateContest } from "./contests.js";
import { plainCosts } from "./plain.js";
import { PLAIN_UPDATES } from "./updates.js";

export interface Rate {
  perSecond: number;
  /** tinybench's relative margin of error, in percent. */
  margin: number;
}

export interface Throughput {
  name: string;
  unit: string;
  wasm: Rate;
  javascript: Rate;
  speedUp: number;
}

export const OPEN_SITES = 15;
/** Past these, plain JavaScript alone would take longer than anyone waits for a benchmark. */
const MOST = { sites: 2000, costs: 4e6 };

/** The problem or, if it is very large, its first sites and customers. */
export function timedPart(problem: FacilityProblem): FacilityProblem {
  const sites = Math.min(problem.siteIds.length, MOST.sites);
  const customers = Math.min(problem.customerIds.length, Math.floor(MOST.costs / sites));
  if (sites === problem.siteIds.length && customers === problem.customerIds.length) return problem;
  const costs = costsOf(problem);
  const values = new Float64Array(sites * customers).map((_, at) =>
    costs.distance(Math.floor(at / sites), at % sites),
  );
  return assemble({
    ...matrixParts(problem.fixedCosts.slice(0, sites), values),
    weights: problem.weights.slice(0, customers),
  });
}

export function rateOf({ call, units }: Side, ms: number): Rate {
  const bench = new Bench({ time: ms, warmupTime: ms / 2, iterations: 5, warmupIterations: 2, throws: true });
  const [{ result }] = bench.add("side", call, { async: false }).runSync();
  const { mean, rme } = result.state === "completed" ? result.latency : { mean: NaN, rme: NaN };
  return { perSecond: (1000 * units) / mean, margin: rme };
}

/** Measures evaluation, flips and each update of bits, for about `ms` on either side of each. */
export async function* throughputs(problem: FacilityProblem, ms: number): AsyncGenerator<Throughput> {
  const costs = plainCosts(problem);
  const makers: (() => Contest | Promise<Contest>)[] = [
    () => evaluationContest(problem, costs, OPEN_SITES),
    () => flipContest(problem, costs, OPEN_SITES),
    ...Object.keys(PLAIN_UPDATES).map((algorithm) => () => updateContest(algorithm, costs.fixedCosts.length)),
  ];
  const pacer = new Pacer();
  for (const make of makers) {
    const { name, unit, kernel, plain } = await make();
    const wasm = rateOf(kernel, ms);
    await pacer.pause();
    const javascript = rateOf(plain, ms);
    yield { name, unit, wasm, javascript, speedUp: wasm.perSecond / javascript.perSecond };
    await pacer.pause();
  }
}

/** As in 1.52 M. */
export function describeRate({ perSecond }: Rate): string {
  const power = Math.max(0, Math.min(3, Math.floor(Math.log10(perSecond) / 3)));
  return `${Number((perSecond / 1000 ** power).toPrecision(3))}${["", " k", " M", " G"][power]}`;
}
