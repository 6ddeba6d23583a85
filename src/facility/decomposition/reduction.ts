import type { Pausing } from "../engine/pausing.js";
import type { Footing, TreeNode } from "../engine/relaxation.js";
import { forCustomers } from "../formulations/sparse/relaxation.js";
import type { NetworkWorkspace } from "../formulations/sparse/workspace.js";
import { settledBound, stepPrimalDual } from "../lagrangian/primal-dual.js";
import { type PartData, type PartWorkspace, readLists } from "./workspace.js";

/** Lists reach this many times a customer's scale above its price. */
const HORIZON = 1.5;
/** The relaxation is finished in ever finer steps, and then climbed again under tilted fixed costs. */
const FINISH = [0.02, 0.01, 0.005].map((step) => ({ step, rounds: 250 }));
const TILTED = { step: 0.01, rounds: 800 };
/** The tilt, as a share of what an open site is paid. */
const TILT = 0.006;
/** A share this near to 0 or 1 is whole. */
const WHOLE = 0.02;

/** Lists what the root has left undecided, and finds prices at which it falls apart. */
export interface SurveyTask {
  kind: "survey";
  root: Pick<TreeNode, "states" | "footing">;
  scales: Float64Array;
  cutoff: number;
  isIntegral: boolean;
}

/** The network, with only its free sites in the lists. No plan that agrees with `states` costs less than it does here. */
export interface Remnant extends PartData, Required<Pick<Footing, "prices" | "shares">> {
  states: Uint8Array;
  /** No other plan of the root costs less. */
  discarded: number;
  /** What each open site pays for the limits on their number. */
  rent: number;
  /** A site that is not in doubt has a reduced cost about this far from 0, or farther. */
  margin: number;
  isInDoubt: Uint8Array;
}

export interface Surveyed {
  /** Absent if it was stopped, or has no room, or no prices that tell sites apart. */
  remnant?: Remnant;
  work: number;
}

function* listRoot(workspace: NetworkWorkspace, task: SurveyTask): Pausing<PartData | undefined> {
  const { relaxation, core, kernels, network } = workspace;
  const { customers, partEntries } = network.shape;
  relaxation.states.write(task.root.states);
  relaxation.prices.write(task.root.footing.prices);
  relaxation.scales.write(task.scales);
  core.members.row(0).fill(1);
  if (
    yield* forCustomers(relaxation, (first, limit) => kernels.listCore(core.pointer, first, HORIZON, limit))
  )
    return undefined;
  if (core.lists.starts.data[customers] > partEntries) return undefined;
  const lists = readLists(core.lists, customers);
  // No whole cost lies between the end of a list and the next whole number.
  if (task.isIntegral) lists.costs = lists.costs.map(Math.ceil);
  return { ...lists, fixed: network.fixed.read(), scales: task.scales };
}

/**
 * An ascent ends where many sites just break even, so that nothing seems settled. Making the open ones dearer and the
 * closed ones cheaper leaves prices with a margin wherever the answer withstands that.
 */
function* tilt(part: PartWorkspace, states: Uint8Array) {
  const { relaxation, instance } = part;
  const before = relaxation.shares.read();
  const rent = part.ascent.get("rent");
  const fixed = instance.fixed.row(0);
  const paid = before.reduce((sum, share, site) => sum + share * Math.abs(fixed[site] + rent), 0);
  const margin = (TILT * paid) / before.reduce((sum, share) => sum + share);
  if (!(margin > 0)) return undefined;
  for (const [site, share] of before.entries())
    fixed[site] += margin * (Number(share > 1 - WHOLE) - Number(share < WHOLE));
  part.enter(states, relaxation.prices.read(), before);
  if (yield* stepPrimalDual(part, TILTED)) return undefined;
  const shares = relaxation.shares.read();
  const isInDoubt = Uint8Array.from(shares, (share, site) =>
    Number(Math.abs(share - 0.5) < 0.5 - WHOLE || Math.abs(share - before[site]) > WHOLE),
  );
  return { prices: relaxation.prices.read(), shares, rent: part.ascent.get("rent"), margin, isInDoubt };
}

function* findRemnant(workspace: NetworkWorkspace, task: SurveyTask): Pausing<Remnant | undefined> {
  const part = workspace.part as PartWorkspace;
  const { relaxation, kernels } = part;
  const { minOpen, maxOpen, customers } = workspace.network.shape;
  const whole = yield* listRoot(workspace, task);
  if (!whole) return undefined;
  part.load(whole, minOpen, maxOpen);
  let { states } = task.root;
  let { prices, shares } = task.root.footing;
  for (const bout of FINISH) {
    if (!part.enter(states, prices, shares as Float64Array) || (yield* stepPrimalDual(part, bout)))
      return undefined;
    if (settledBound(part) < task.cutoff) kernels.fixByReducedCost(relaxation.pointer, task.cutoff);
    [states, prices, shares] = [relaxation.states.read(), relaxation.prices.read(), relaxation.shares.read()];
  }
  const tilted = yield* tilt(part, states);
  const discarded = relaxation.state.get("discarded");
  return tilted && { ...whole, ...readLists(part.nodeLists, customers), ...tilted, states, discarded };
}

export function* survey(workspace: NetworkWorkspace, task: SurveyTask): Pausing<Surveyed> {
  const meters = [workspace, workspace.part as PartWorkspace].map(({ relaxation }) => relaxation.state);
  for (const meter of meters) meter.set("work", 0);
  const remnant = yield* findRemnant(workspace, task);
  return { remnant, work: meters[0].get("work") + meters[1].get("work") };
}
