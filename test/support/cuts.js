// Solves that are cut short at each point where they can pause, and the claims that they may make.
import { expect, vi } from "vitest";
import { InfeasibleError, solve } from "../../src/index.ts";
import { platform } from "../../src/parallel/platform.ts";
import { serve } from "../../src/parallel/protocol.ts";
import { helperMethods } from "../../src/parallel/worker-methods.ts";

/** A helper that runs on this thread, so that it joins a small solve in time and in a repeatable way. */
function spawnHere() {
  const ends = [{}, {}];
  const [parent, child] = ends.map((end, index) => ({
    post: (message) => queueMicrotask(() => ends[1 - index].deliver(message)),
    listen(deliver) {
      end.deliver = deliver;
    },
  }));
  serve(child, helperMethods());
  return { ...parent, onDeath() {}, terminate() {} };
}

/** Each makes the options that stop a solve at its nth chance. The clock gains a second at each reading. */
export const STOP_RULES = {
  aborted(chance) {
    let readings = 0;
    const signal = {
      get aborted() {
        return ++readings > chance;
      },
    };
    return { signal };
  },
  time: (chance) => ({ timeLimit: chance }),
  evaluations: (chance) => ({ evaluations: 1 + chance }),
  iterations: (chance) => ({ iterations: chance }),
  stall: (chance) => ({ stall: 1 + chance }),
};

export async function outcomeOf(problem, options, call = solve) {
  const [spawn, reports] = [platform.spawn, []];
  const now = performance.now;
  let clock = 0;
  performance.now = () => 1000 * clock++;
  platform.spawn = spawnHere;
  vi.stubGlobal("setImmediate", queueMicrotask);
  try {
    return { reports, plan: await call(problem, { ...options, onProgress: (it) => reports.push(it) }) };
  } catch (error) {
    if (!(error instanceof InfeasibleError)) throw error;
    return { reports, error };
  } finally {
    performance.now = now;
    platform.spawn = spawn;
    vi.unstubAllGlobals();
  }
}

/** What is minimised, and its bound: the cost or the goal, where coverage counts as less than nothing. */
function standingOf({ goal, cost, lowerBound }) {
  const sign = goal?.name === "coverage" ? -1 : 1;
  return goal
    ? { value: sign * goal.value, bound: sign * goal.bound, sign }
    : { value: cost, bound: lowerBound, sign };
}

/** `costOf` gives a plan's cost or, under a goal, its value in those terms. */
export function falseClaim({ plan, error, reports = [] }, optimum, costOf) {
  const slack = 1e-12 * Math.abs(optimum) + 1e-12;
  if (reports.map(standingOf).some(({ bound }) => bound > optimum + slack && bound !== null))
    return "a progress report's bound is above the optimum";
  if (error) return error.proven && optimum < Infinity ? "infeasibility is called proven" : undefined;
  const { value, bound } = standingOf(plan);
  if (!(Math.abs(value - costOf(plan)) <= 1e-12 * Math.abs(value) + 1e-12)) return "the cost is wrong";
  if (bound !== null && bound > optimum + slack) return "the bound is above the optimum";
  const isClaimed = plan.status === "optimal" || (plan.stopReason === "optimal" && bound !== null);
  return isClaimed && value - optimum > 1e-9 * Math.abs(optimum) + slack ? "it is not optimal" : undefined;
}

/** Cuts one solve short under every rule, at up to `most` chances each. Returns how many solves were cut. */
export async function expectTrueWhenCut(problem, options, { optimum, costOf, label, most = 400 }) {
  let cuts = 0;
  async function attempt(rule, name) {
    const outcome = await outcomeOf(problem, { ...options, ...rule });
    const fault = falseClaim(outcome, optimum, costOf);
    if (fault) expect.fail(`${label}, ${name}: ${fault} (${optimum}): ${JSON.stringify(outcome)}`);
    return outcome;
  }
  for (const [reason, ruleAt] of Object.entries(STOP_RULES)) {
    const chances = reason === "stall" || reason === "iterations" ? 3 : most;
    for (let chance = 0; chance < chances; chance++, cuts++) {
      const { plan, error } = await attempt(ruleAt(chance), `${reason} ${chance}`);
      if (plan ? plan.stopReason === "optimal" || plan.status === "optimal" : error.proven) break;
    }
  }
  // A target can stop a solve at each plan that improves on the last.
  const sign = options.goal === "coverage" ? -1 : 1;
  for (let target = 1e99; ; cuts++) {
    const { plan } = await attempt({ target: sign * target }, `target ${target}`);
    const value = plan && standingOf(plan).value;
    if (plan?.stopReason !== "target" || value > target) return cuts;
    target = value - 1e-6 * Math.abs(value) - 1e-12;
  }
}
