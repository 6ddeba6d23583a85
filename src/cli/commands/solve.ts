import { availableParallelism } from "node:os";
import type { Command } from "commander";
import type { SolveOptions, SolveProgress } from "../../facility/options.js";
import { amount, duration, percent } from "../../formats/figures.js";
import { describeProof } from "../../formats/plans/proof.js";
import { useNodeThreads } from "../../node/threads.js";
import { solve } from "../../parallel/solve.js";
import { InfeasibleError } from "../../problem/errors.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { counted } from "../../problem/phrases.js";
import type { Plan } from "../../problem/plan.js";
import { costOpenSites } from "../costing.js";
import { addBudgetFlags, addCapacityFlags, addProblemFlags, list, number, pair } from "../flags.js";
import { deliver, type OutputFlags, prepare } from "../plan-output.js";
import { type InputFlags, inputPaths, loadPlan, loadProblem } from "../problem-input.js";
import { interruption, StatusLine } from "../terminal.js";

type Flags = InputFlags &
  OutputFlags &
  Omit<SolveOptions, "start"> & { start?: string; param?: Record<string, string> };

const PASSED_ON = [
  ...["algorithm", "seed", "particles", "iterations", "evaluations", "stall", "target"],
  ...["prove", "bound", "open", "closed", "minOpen", "maxOpen", "maxDistance", "capacities", "capacity"],
] as (keyof Flags)[];

/** A round has too few tasks to keep more threads busy. */
const MAX_OWN_THREADS = 8;
/** Under capacities, costing the start is a solve of its own. */
const COMPARISON_SECONDS = 2;

function progressText({ elapsedMs, iterations, cost, gap }: SolveProgress): string {
  const best = cost === Infinity ? "no plan yet" : `cost ${amount(cost, false)}`;
  return `${duration(elapsedMs)}  iteration ${iterations}  ${best}${gap === null ? "" : `  gap ${percent(gap)}`}`;
}

async function comparison(
  problem: FacilityProblem,
  start: string[],
  plan: Plan,
  flags: Flags,
): Promise<string> {
  try {
    const { cost } = await costOpenSites(problem, { open: start }, flags, COMPARISON_SECONDS);
    return `${amount(cost, false)}; this plan ${cost >= plan.cost ? "saves" : "adds"} ${amount(Math.abs(cost - plan.cost), false)}`;
  } catch (error) {
    if (error instanceof InfeasibleError) return "does not serve every customer";
    throw error;
  }
}

async function run(file: string | undefined, flags: Flags): Promise<void> {
  const startedAt = performance.now();
  const loaded = await prepare(flags, inputPaths(file, flags, flags.start), () => loadProblem(file, flags));
  const start =
    flags.start === undefined ? undefined : (await loadPlan(loaded.problem, flags.start, false)).open;
  const status = new StatusLine();
  const { timeLimit = 0 } = flags;
  useNodeThreads();
  const plan = await solve(loaded.problem, {
    ...Object.fromEntries(PASSED_ON.map((key) => [key, flags[key]])),
    threads: flags.threads ?? Math.min(MAX_OWN_THREADS, availableParallelism()),
    // The user has been waiting since the files were opened.
    timeLimit:
      timeLimit > 0 ? Math.max(0, timeLimit - (performance.now() - startedAt) / 1000) : flags.timeLimit,
    params: flags.param,
    start,
    history: flags.report !== undefined,
    signal: interruption(),
    onProgress: StatusLine.isShown ? (progress) => status.update(() => progressText(progress)) : undefined,
  }).finally(() => status.clear());
  const effort = `${counted(plan.iterations, "iteration")}, ${counted(plan.evaluations, "evaluation")}`;
  await deliver(loaded, plan, flags, [
    ["Status", describeProof(plan)],
    ...(start && !flags.json ? [["Start", await comparison(loaded.problem, start, plan, flags)]] : []),
    [
      "Search",
      `${plan.algorithm}, seed ${plan.seed}: ${effort}, ${duration(plan.elapsedMs)}; stopped on: ${plan.stopReason}`,
    ],
  ]);
}

export function addSolve(program: Command): void {
  const command = program.command("solve").description("find the cheapest set of sites to open");
  addProblemFlags(command)
    .optionsGroup("Constraints (IDS is a comma-separated list of sites):")
    .option("--open <IDS>", "sites that must be open", list)
    .option("--closed <IDS>", "sites that must be closed", list)
    .option("--min-open <K>", "open at least this many sites", number)
    .option("--max-open <K>", "open at most this many sites", number)
    .option("--max-distance <D>", "serve no customer from farther than this", number)
    .option("--start <FILE>", "begin from a saved plan, and compare with it");
  addCapacityFlags(command)
    .optionsGroup("Search:")
    .option("--algorithm <NAME>", "see: swarmloc algorithms (default: hybrid)")
    .option("--param <KEY=VALUE>", "a parameter of the algorithm; may be repeated", pair)
    .option("--prove", "branch and bound until proof, or until the time limit")
    .option("--bound", "compute a lower bound for a published variant too")
    .option("--threads <N>", "threads for this one solve (default: the cores, up to 8)", number);
  addBudgetFlags(command)
    .option("--target <COST>", "stop at a plan this cheap", number)
    .addHelpText(
      "after",
      "\nExamples:\n  swarmloc solve capa.txt\n  swarmloc solve --sites sites.csv --customers customers.csv --max-open 3 --report plan.html",
    )
    .action(run);
}
