import type { FacilityProblem } from "../src/problem/facility.js";
import { loadModel } from "../test/support/rig.js";
import { TwinRandom } from "../test/twins/random.js";

export const PLANS = 100;

/** A swarm of random plans, each with `open` sites, and a call that evaluates them all. */
export function randomPlans(problem: FacilityProblem, open: number) {
  const { workspace, plans, costs } = loadModel(problem, PLANS, { algorithm: "dpso" });
  const random = new TwinRandom(open);
  const rows = Array.from({ length: PLANS }, (_, index) => {
    const plan = plans.row(index);
    for (let count = 0; count < open; ) {
      const site = random.below(plan.length);
      count += 1 - plan[site];
      plan[site] = 1;
    }
    return [...plan];
  });
  return { rows, costs, evaluate: () => workspace.evaluateSwarm(plans, PLANS, costs) };
}
