import { fits } from "../../../problem/loads.js";
import { UNSERVED } from "../../../problem/shares.js";
import type { Pausing } from "../../../swarm/pacer.js";
import { Arena } from "../../../wasm/arena.js";
import type { KernelBuild } from "../../../wasm/module.js";
import type { Pointer } from "../../../wasm/pointer.js";
import { Random } from "../../../wasm/random.js";
import type { WithCapacities } from "../../program/capacity.js";
import type { Draft } from "./draft.js";
import { placeAll } from "./greedy.js";
import { ASSIGNING, PASSES, PLACING, REACHES } from "./parameters.js";
import { Router } from "./router.js";
import { Shortlist } from "./shortlist.js";
import { planCosts, planRouting, type RoutingWorkspace, writeAmounts } from "./workspace.js";

/** Lists each customer's nearest open sites, and the dummy site where that is not far dearer than they are. */
function* listOpen(
  program: WithCapacities,
  open: number[],
  { arena, cflp }: RoutingWorkspace,
  scratch: Pointer,
): Pausing {
  const { problem, costs, capacities, penalties } = program;
  const { demands, siteCapacities, tolerance, sourcing } = capacities;
  const [starts, indices, listed] = [cflp.lists.starts.data, cflp.lists.indices.data, cflp.lists.costs.data];
  const places = new Map(open.map((site, place) => [site, place]));
  const shortlist = new Shortlist(costs, open, ASSIGNING.nearest);
  let [customer, count, dearest] = [0, 0, 0];
  const mayServe = (site: number) =>
    sourcing === "split" || fits(demands[customer], siteCapacities[site], tolerance);
  function list(place: number, cost: number): void {
    dearest = Math.max(dearest, cost);
    indices[count] = place;
    listed[count++] = cost;
  }
  const keep = (site: number, distance: number) =>
    list(places.get(site) as number, distance * problem.weights[customer]);
  for (let first = 0; customer < demands.length; customer++, dearest = 0) {
    shortlist.list(customer, mayServe, keep);
    if (penalties && penalties[customer] <= ASSIGNING.dummyWithin * dearest)
      list(open.length, penalties[customer]);
    starts[customer + 1] = ++count;
    if (customer - first < PLACING.batch && customer + 1 < demands.length) continue;
    arena.kernels.sortCapacitated(cflp.pointer, first, customer + 1, scratch);
    first = customer + 1;
    yield;
  }
}

/**
 * Allocates every customer to given sites: by flows over each one's nearest of them, and greedily where those leave
 * something over. Its memory is its own, since the search's lists are of the nearest sites, open or not.
 */
export function* assign(
  program: WithCapacities,
  open: number[],
  seed: number,
  build: KernelBuild,
): Pausing<Draft & { work: number }> {
  const { capacities } = program;
  const [sites, { customers }] = [open.length + 1, program.shape];
  const isSingle = capacities.sourcing === "single";
  const entries = customers * (Math.min(open.length, ASSIGNING.nearest) + 2);
  const shape = {
    sites,
    customers,
    entries,
    isSingle,
    isLarge: true,
    minOpen: 0,
    maxOpen: sites,
    regionBytes: 0,
  };
  const arena = new Arena(build);
  const [cflp, random, scratch] = [
    planCosts(arena, shape),
    new Random(arena),
    arena.block(Float64Array, 3 * sites),
  ];
  const workspace = planRouting(arena, cflp, arena.block(Int32Array, sites), random, shape);
  arena.open();
  try {
    random.seed(seed);
    workspace.siteOf.write([...open, UNSERVED]);
    writeAmounts(
      cflp,
      capacities,
      open.map((site) => capacities.siteCapacities[site]),
    );
    yield* listOpen(program, open, workspace, scratch.pointer);
    const router = new Router(workspace);
    const isFeasible = (yield* router.flow(new Uint8Array(sites).fill(1), Number.MAX_VALUE)) < Infinity;
    const passes = Math.min(PASSES.least, ASSIGNING.mostMoves / customers);
    const routed =
      isFeasible &&
      (isSingle ? yield* router.assignWhole(Infinity, passes, REACHES.assigning) : router.flowPlan());
    const rough = routed ? routed.solution : router.roughSolution();
    if (isSingle) rough.splits.clear();
    const work = router.work + ASSIGNING.listWork * customers;
    return { ...(yield* placeAll(program, open, rough)), work };
  } finally {
    arena.close();
  }
}
