import { extname } from "node:path";
import { amount, fullness } from "../../formats/figures.js";
import { distancesOf, distanceText } from "../../formats/plans/distances.js";
import { alternativeText, limitText } from "../../formats/plans/limits.js";
import { describeGoal, goalLabel } from "../../formats/plans/proof.js";
import { idleSites } from "../../formats/plans/services.js";
import { checkWorkbook, planWorkbook } from "../../formats/plans/workbook.js";
import { checkFormat, PLAN_FORMATS, planPieces } from "../../formats/plans/writer.js";
import type { TableResult } from "../../formats/tables/read-tables.js";
import { checkOutputs, writeWhole } from "../../node/outputs.js";
import { findAllocation } from "../../problem/allocation.js";
import type { CapacityOptions } from "../../problem/capacities.js";
import { messageOf, optionError } from "../../problem/errors.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { counted, listed } from "../../problem/phrases.js";
import type { AnyEvaluation, AnyPlan } from "../../problem/plan.js";
import { aligned, printJson, printLines, tell, warn } from "./terminal.js";

export interface OutputFlags extends CapacityOptions {
  json?: boolean;
  out?: string;
  report?: string;
  checkpoint?: string;
  maxOpen?: number;
  maxDistance?: number;
  unservedCost?: number;
}

const MAX_LISTED_SITES = 500;
const MAX_LINES = 20;

const OUT_FORMATS = [...PLAN_FORMATS, "xlsx"] as const;

export function formatOf<Format extends string>(path: string, formats: readonly Format[]): Format {
  const format = formats.find((it) => extname(path).toLowerCase() === `.${it}`);
  if (!format)
    throw optionError(
      `\`out\` must end in ${formats.map((it) => `.${it}`).join(", ")}, and ${path} does not.`,
    );
  return format;
}

export function siteList(ids: string[], most = MAX_LISTED_SITES): string {
  return `${ids.slice(0, most).join(", ")}${ids.length > most ? ", ... (--json or --out has them all)" : ""}`;
}

function listRows({
  loads = [],
  shares,
  limits = [],
  alternatives = [],
  cost,
}: AnyEvaluation & Partial<AnyPlan>): string[][] {
  const partsOf = new Map<string, string[]>();
  for (const { customer, site, share } of shares ?? [])
    partsOf.set(customer, [
      ...(partsOf.get(customer) ?? []),
      `${Number((100 * share).toPrecision(3))}% ${site === null ? "unserved" : `at ${site}`}`,
    ]);
  const sections = {
    Limits: limits.map(limitText),
    Next: alternatives.slice(1).map((own) => alternativeText(own, cost)),
    Full: loads.map((use) => `${use.site}: ${fullness(use)}`),
    Split: [...partsOf].map(([customer, parts]) => `${customer}: ${parts.join(", ")}`),
  };
  return Object.entries(sections).flatMap(([heading, lines]) => {
    const more =
      lines.length > MAX_LINES ? [`and ${lines.length - MAX_LINES} more (--json or --out has them all)`] : [];
    return [...lines.slice(0, MAX_LINES), ...more].map((line, index) => [index === 0 ? heading : "", line]);
  });
}

function summaryRows(problem: FacilityProblem, plan: AnyEvaluation & Partial<AnyPlan>): string[][] {
  const { goal, penaltyCost, unserved = [] } = plan;
  const parts = Object.entries({
    fixed: plan.fixedCost,
    service: plan.serviceCost,
    handling: plan.handlingCost,
    unserved: penaltyCost,
  }).flatMap(([name, cost]) => (cost === undefined ? [] : [`${name} ${amount(cost, false)}`]));
  const distances = distancesOf(problem, findAllocation(problem, plan));
  const rows = [
    goal && [goalLabel(goal), describeGoal(problem, goal, plan)],
    ["Cost", `${amount(plan.cost, false)} (${parts.join(" + ")})`],
    ["Open", `${counted(plan.open.length, "site")}: ${siteList(plan.open)}`],
    unserved.length > 0 && [
      "Unserved",
      `${counted(unserved.length, "customer")}: ${siteList(unserved, MAX_LINES)}`,
    ],
    distances && [
      "Travel",
      `mean distance ${distanceText(problem, distances.mean)}, greatest ${distanceText(problem, distances.greatest)} (customer ${problem.customerIds[distances.farthestCustomer]})`,
    ],
  ];
  return [...rows.filter((row) => !!row), ...listRows(plan)];
}

export function checkPaths({ out, report, checkpoint }: OutputFlags, inputs: string[]): void {
  checkOutputs(
    [out, report, checkpoint].filter((path) => path !== undefined),
    inputs,
  );
}

/** Catches what is wrong with the outputs, then loads the problem, all before any solving. */
export async function prepare(
  flags: OutputFlags,
  inputs: string[],
  load: () => Promise<TableResult>,
): Promise<TableResult> {
  checkPaths(flags, inputs);
  const format = flags.out === undefined ? undefined : formatOf(flags.out, OUT_FORMATS);
  const loaded = await load();
  const { problem } = loaded;
  const splits = flags.capacities === "split";
  // The cheapest flows have no more further parts than there are open sites.
  if (format === "xlsx")
    checkWorkbook(problem, splits ? Math.min(flags.maxOpen ?? Infinity, problem.siteIds.length) : 0);
  else if (format) checkFormat(problem, format, splits, flags.unservedCost !== undefined);
  warn(loaded.warnings);
  return loaded;
}

/** Prints a result as JSON, or as these lines under what was understood of the inputs. */
export function printResult(
  { json }: OutputFlags,
  notes: string[],
  result: object,
  lines: () => string[],
): void {
  // Standard output holds the object alone; what was understood of tables still matters.
  if (json && notes.length > 1) for (const line of notes) tell(line);
  if (json) printJson(result);
  else printLines([...notes, "", ...lines()]);
}

/** Tries every output, whichever of them fail. The first failure ends the command, and the others are told. */
export async function eachOutput(outputs: (false | (() => unknown))[]): Promise<void> {
  const failures: unknown[] = [];
  for (const output of outputs) {
    try {
      if (output) await output();
    } catch (error) {
      if (failures.push(error) > 1) tell(`error: ${messageOf(error)}`);
    }
  }
  if (failures.length > 0) throw failures[0];
}

async function writePlan(out: string, problem: FacilityProblem, plan: AnyEvaluation): Promise<void> {
  const format = formatOf(out, OUT_FORMATS);
  const idle = format === "opt" ? idleSites(plan) : [];
  if (idle.length > 0)
    warn([`A .opt file cannot hold open sites that serve nobody, so ${out} lacks ${listed(idle)}.`]);
  writeWhole(
    out,
    format === "xlsx" ? [await planWorkbook(problem, plan)] : planPieces(problem, plan, format),
  );
}

/** Prints a plan, with `details` as further rows of its summary, then writes its files. */
export async function deliver(
  { problem, notes }: TableResult,
  plan: AnyEvaluation,
  flags: OutputFlags,
  details: string[][],
  start?: AnyEvaluation | string[],
): Promise<void> {
  const { out, report, maxDistance } = flags;
  const stored = { ...plan, history: undefined };
  // Those of the reader were said before the solve.
  warn(plan.warnings.filter((warning) => !problem.doubts?.includes(warning)));
  async function writeReport(path: string): Promise<void> {
    const { renderReport } = await import("../../report/plan/plan-report.js");
    writeWhole(path, renderReport(problem, plan, { notes, maxDistance, start }));
  }
  await eachOutput([
    () => printResult(flags, notes, stored, () => aligned([...summaryRows(problem, plan), ...details])),
    out !== undefined && (() => writePlan(out, problem, stored)),
    report !== undefined && (() => writeReport(report)),
  ]);
}
