import type { FacilityProblem } from "../src/problem/facility.js";
import { BATCH, randomPlans } from "../src/speed/contests.js";
import { loadModel } from "../test/support/rig.js";

/** A batch of random plans, each with `open` sites, and a call of the bare kernel that evaluates them all. */
export function bareEvaluation(problem: FacilityProblem, open: number) {
  const { workspace, plans, costs } = loadModel(problem, BATCH, { algorithm: "dpso" });
  const rows = randomPlans(BATCH, plans.length, open);
  for (const [row, plan] of rows.entries()) plans.write(plan, row);
  return { rows, costs, evaluate: () => workspace.evaluateAll(plans, BATCH, costs) };
}
