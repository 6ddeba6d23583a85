// Runs in a page. Moves a slider over the fixed cost of 100 sites for 1,000 customers.
import { changeProblem, generateProblem, solve } from "../dist/index.js";

const STEPS = 200;
/** Each step gives other costs, by a hair. Sites that all cost the same make near ties, which take a tree to prove. */
function make(step = 0, isEven = false) {
  const problem = generateProblem({ sites: 100, customers: 1000 });
  problem.distances[0] += step * 1e-9;
  const mean = problem.fixedCosts.reduce((sum, cost) => sum + cost) / 100;
  return isEven ? changeProblem(problem, { fixedCosts: Array(100).fill(mean) }) : problem;
}

const at = (problem, step) =>
  changeProblem(problem, { fixedCosts: problem.fixedCosts.map((cost) => cost * (0.5 + step / STEPS)) });

async function medianStep(problemAt) {
  const clocks = [];
  for (let step = 0; step < STEPS; step++) {
    const problem = problemAt(step);
    const startedAt = performance.now();
    await solve(at(problem, step));
    clocks.push(performance.now() - startedAt);
  }
  return clocks.sort((a, b) => a - b)[STEPS >> 1];
}

/** The milliseconds of a step, and of the same solve when the worker last had other costs. */
export async function steps(isEven) {
  const problem = make(0, isEven);
  await medianStep(() => problem);
  return [await medianStep(() => problem), await medianStep((step) => make(step, isEven))];
}

/** Each step aborts the last, sooner than that can end. */
export async function abortedSteps() {
  const [problem, solves] = [make(), []];
  for (let step = 0; step < STEPS; step++) {
    const control = new AbortController();
    solves.push(solve(at(problem, step), { signal: control.signal }));
    await new Promise((resume) => setTimeout(resume, 1));
    control.abort();
  }
  await Promise.all(solves);
}
