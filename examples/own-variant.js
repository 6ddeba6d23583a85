// A variant of your own, run on facility location beside a published one.
import { generateProblem, registerVariant, solve } from "swarmloc";
import { variants } from "./mimic.js";

registerVariant(variants[0]);

const problem = generateProblem({ sites: 50, customers: 200 });
for (const algorithm of ["mimic", "dpso"]) {
  console.log(algorithm, (await solve(problem, { algorithm, evaluations: 10_000 })).cost);
}
