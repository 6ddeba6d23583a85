import loadHighs from "highs";
import { type FacilityProblem, type SolveOptions, solve } from "../../src/entries/node.js";
import { exportLines } from "../../src/facility/linear/index.js";
import { percent, quantity } from "../../src/formats/figures.js";
import { bindingLimits, pricedPlaces, warehouses } from "../../test/support/limited.js";
import { geometricMean, instance, median, row, time, timeOnce, times, unseen } from "../measure.js";

const SEEDS = [1, 2, 3];
/** `highs` is cut off at this many times what the target allows it, so a ratio may be a least one. */
const CAP = 5;

async function highsOn(problem: FacilityProblem, options: SolveOptions, limitMs: number) {
  const highs = await (loadHighs as unknown as typeof loadHighs.default)();
  const model = [...(await exportLines(problem, options, "lp")).lines].join("");
  let result!: ReturnType<typeof highs.solve>;
  const ms = await timeOnce(
    () => (result = highs.solve(model, { mip_rel_gap: 1e-9, time_limit: limitMs / 1000 })),
  );
  const isProven = result.Status === "Optimal";
  return { ms: isProven ? ms : limitMs, value: result.ObjectiveValue, isProven };
}

async function ourTime(problem: FacilityProblem, options: SolveOptions) {
  const plans = [];
  for (const seed of SEEDS) {
    const [own, startedAt] = [unseen(problem), performance.now()];
    // The copy keeps the ids by which the columns are found.
    const plan = await solve(Object.assign(own, { siteIds: problem.siteIds }), {
      ...options,
      seed,
      timeLimit: 60,
    });
    plans.push({ ...plan, ms: plan.stopReason === "time" ? Infinity : performance.now() - startedAt });
  }
  return { ms: median(plans.map(({ ms }) => ms)), value: plans[0].goal?.value ?? plans[0].cost };
}

async function toProof(
  name: string,
  cases: [string, FacilityProblem, SolveOptions][],
  target: number,
): Promise<void> {
  const ratios = [];
  for (const [own, problem, options] of cases) {
    const ours = await ourTime(problem, { ...options, prove: true });
    const theirs = await highsOn(problem, options, CAP * target * ours.ms);
    if (theirs.isProven && Math.abs(ours.value / theirs.value - 1) > 1e-8)
      throw new Error(`${own}: the optima differ.`);
    ratios.push(theirs.ms / ours.ms);
    const measured = `${time(ours.ms)} against ${time(theirs.ms)}${theirs.isProven ? "" : ", cut off"}`;
    row(own, measured, times(theirs.ms / ours.ms), "-", undefined);
  }
  row(
    `${name}, to proof`,
    "geometric mean",
    times(geometricMean(ratios)),
    `${target}×`,
    geometricMean(ratios) >= target,
  );
}

async function toValue(name: string, problem: FacilityProblem, options: SolveOptions): Promise<void> {
  const theirs = await highsOn(problem, options, 40_000);
  const hasPlan = Number.isFinite(theirs.value) && theirs.value !== 0;
  const ours = await ourTime(problem, {
    ...options,
    ...(hasPlan ? { target: theirs.value } : { iterations: 10 }),
  });
  const outcome = theirs.isProven
    ? "its optimum"
    : hasPlan
      ? "its value when cut off"
      : "no plan when cut off";
  const measured = `${time(ours.ms)} against ${time(theirs.ms)}, ${outcome}; ours ${quantity(ours.value)}`;
  row(name, measured, times(theirs.ms / ours.ms), "10×", theirs.ms >= 10 * ours.ms);
}

/** Against `highs` on the exported program, with limits that bind. */
export async function limits(): Promise<void> {
  const cases: [string, FacilityProblem, SolveOptions][] = [];
  for (const name of ["capa", "capb", "capc"]) {
    const problem = instance(`orlib/${name}.txt`);
    const both = await bindingLimits(problem, 0.8, 10);
    const kinds = { "a budget": { budget: both.budget }, "ten regions": { limits: both.limits }, both };
    for (const [kind, options] of Object.entries(kinds)) cases.push([`${name}, ${kind}`, problem, options]);
  }
  await toProof("capa to capc", cases, 20);
  const sized = SEEDS.map((seed): (typeof cases)[number] => [
    `Warehouses ${seed}`,
    ...warehouses(40, 600, seed),
  ]);
  await toProof("40 sites × 3 sizes × 600, split, with capital and regions", sized, 5);
  await toValue("Coverage under a budget, 2,000 places", pricedPlaces(2000, 1), {
    goal: "coverage",
    within: 60,
    budget: 2500,
  });
  // With all four million pairs, `highs` runs out of memory.
  await toValue("50 medians with spacing, 2,000 places", pricedPlaces(2000, 0), {
    maxOpen: 50,
    spacing: 110,
    maxDistance: 130,
  });
  const large = pricedPlaces(1000, 20_000, 100_000);
  const { gap, open } = await solve(large, { ...(await bindingLimits(large, 0.7, 20)), timeLimit: 30 });
  row(
    "1,000 × 100,000, a budget and 20 regions, 30 s",
    `${open.length} open`,
    `gap ${percent(gap ?? 1)}`,
    "1%",
    (gap ?? 1) <= 0.01,
  );
}
