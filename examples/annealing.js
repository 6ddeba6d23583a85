// Simulated annealing on swarmloc/core. Give it a benchmark file such as capa.txt, or it makes a problem up.
import { readFileSync } from "node:fs";
import { generateProblem, parseInstance } from "swarmloc";
import { createLocalSearch } from "swarmloc/core";

const [file] = process.argv.slice(2);
const problem = file ? parseInstance(readFileSync(file)) : generateProblem({ sites: 100, customers: 1000 });
const search = await createLocalSearch(problem);
const { gains, plan } = search;

let seed = 1;
function random() {
  seed = (seed * 16807) % 2147483647;
  return seed / 2147483647;
}

const STEPS = 20_000;
let best = { cost: Infinity, plan };
for (let step = 0; step < STEPS; step++) {
  // Every gain is at hand, so no move is ever refused: noise that fades with the heat picks one.
  const heat = best.cost < Infinity ? 0.01 * best.cost * (1 - step / STEPS) : 0;
  let [chosen, most] = [0, -Infinity];
  for (let site = 0; site < gains.length; site++) {
    const score = gains[site] - heat * Math.log(-Math.log(random()));
    if (score > most) [chosen, most] = [site, score];
  }
  if (search.flip(chosen) < best.cost) best = { cost: search.cost, plan: plan.slice() };
}
console.log(best.cost.toFixed(2), problem.siteIds.filter((_, site) => best.plan[site]).join());
