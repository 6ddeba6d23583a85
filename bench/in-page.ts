import { assemble, matrixParts } from "../src/problem/facility.js";
import { BATCH } from "../src/speed/contests.js";
import { bareEvaluation } from "./plans.js";

/** Evaluations a second, by the same code in Node and in a page. */
export function evaluationRate({
  fixedCosts,
  distances,
}: {
  fixedCosts: number[];
  distances: number[];
}): number {
  const { evaluate } = bareEvaluation(
    assemble(matrixParts(Float64Array.from(fixedCosts), Float64Array.from(distances))),
    15,
  );
  const rates = Array.from({ length: 9 }, () => {
    const startedAt = performance.now();
    for (let round = 0; round < 1000; round++) evaluate();
    return (1e6 * BATCH) / (performance.now() - startedAt);
  });
  return rates.sort((a, b) => a - b)[4];
}
