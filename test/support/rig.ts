// Kernels set up outside a solve, for the tests and the benchmark.
import "../../src/wasm/embedded.js";
import { MatrixModel } from "../../src/facility/model/matrix-model.js";
import { buildModel } from "../../src/facility/model/model.js";
import type { SolveOptions } from "../../src/facility/options.js";
import type { FacilityProblem } from "../../src/problem/facility.js";
import { type Space, spaceOf, type Variable } from "../../src/problem/space.js";
import { configure, findVariant } from "../../src/swarm/registry.js";
import { Run, type RunOptions } from "../../src/swarm/run.js";
import { Swarm } from "../../src/swarm/swarm.js";
import { Arena } from "../../src/wasm/arena.js";
import type { Costs } from "../twins/facility.js";

/** A loaded model, with room for `rows` plans and their costs. */
export function loadModel(problem: FacilityProblem, rows = 1, options: SolveOptions = {}, caps = false) {
  const loaded = new MatrixModel(buildModel(problem, options), 1, caps);
  const plans = loaded.arena.block(Uint8Array, loaded.model.shape.sites, rows);
  const costs = loaded.arena.block(Float64Array, rows);
  loaded.arena.open();
  Array.from(loaded.load());
  return { loaded, workspace: loaded.workspace, plans, costs };
}

/** A swarm after its first scoring, in which particle r scored r. */
export function startSwarm(algorithm: string, variables: Variable[], options: RunOptions): Swarm {
  const space: Space = spaceOf(variables);
  const { rules, setup } = configure(findVariant(algorithm, space), space, options);
  const arena = new Arena();
  const swarm = new Swarm(arena, new Run(rules), { ...setup, starts: [], violationOf: () => 0 });
  arena.open();
  for (const { count } of swarm.start()) {
    swarm.scores.values.write(Array.from({ length: count }, (_, row) => row));
    swarm.accept(count);
  }
  swarm.aim();
  return swarm;
}

export const bits = (count: number): Variable[] => Array.from({ length: count }, () => ({ type: "binary" }));

export function costsOf({ fixedCosts, distances, weights }: FacilityProblem): Costs {
  const sites = fixedCosts.length;
  return {
    fixedCosts: [...fixedCosts],
    serviceCosts: Array.from(weights, (weight, customer) =>
      Array.from(
        distances.subarray(customer * sites, (customer + 1) * sites),
        (distance) => distance * weight,
      ),
    ),
  };
}
