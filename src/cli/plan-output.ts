import { extname } from "node:path";
import { amount, fullness } from "../formats/figures.js";
import { idleSites } from "../formats/plans/services.js";
import { checkFormat, formatPlan, PLAN_FORMATS, type PlanFormat } from "../formats/plans/writer.js";
import type { TableResult } from "../formats/tables/read-tables.js";
import { checkOutputs, writeWhole } from "../node/outputs.js";
import type { CapacityOptions } from "../problem/capacities.js";
import { optionError } from "../problem/errors.js";
import { counted, listed } from "../problem/phrases.js";
import type { Evaluation } from "../problem/plan.js";
import { aligned, printJson, printLines, tell, warn } from "./terminal.js";

export interface OutputFlags extends CapacityOptions {
  json?: boolean;
  out?: string;
  report?: string;
  maxDistance?: number;
}

const MAX_LISTED_SITES = 500;
const MAX_LINES = 20;

function formatOf(path: string): PlanFormat {
  const format = PLAN_FORMATS.find((it) => extname(path).toLowerCase() === `.${it}`);
  if (!format)
    throw optionError(
      `\`out\` must end in ${PLAN_FORMATS.map((it) => `.${it}`).join(", ")}, and ${path} does not.`,
    );
  return format;
}

function capacityRows({ loads = [], shares }: Evaluation): string[][] {
  const partsOf = new Map<string, string[]>();
  for (const { customer, site, share } of shares ?? [])
    partsOf.set(customer, [
      ...(partsOf.get(customer) ?? []),
      `${Number((100 * share).toPrecision(3))}% at ${site}`,
    ]);
  const sections = {
    Full: loads.map((use) => `${use.site}: ${fullness(use)}`),
    Split: [...partsOf].map(([customer, parts]) => `${customer}: ${parts.join(", ")}`),
  };
  return Object.entries(sections).flatMap(([heading, lines]) => {
    const more =
      lines.length > MAX_LINES ? [`and ${lines.length - MAX_LINES} more (--json or --out has them all)`] : [];
    return [...lines.slice(0, MAX_LINES), ...more].map((line, index) => [index === 0 ? heading : "", line]);
  });
}

/** Catches what is wrong with the outputs, then loads the problem, all before any solving. */
export async function prepare(
  flags: OutputFlags,
  inputs: string[],
  load: () => Promise<TableResult>,
): Promise<TableResult> {
  checkOutputs(
    [flags.out, flags.report].filter((path) => path !== undefined),
    inputs,
  );
  const format = flags.out === undefined ? undefined : formatOf(flags.out);
  const loaded = await load();
  if (format) checkFormat(loaded.problem, format, flags.capacities === "split");
  warn(loaded.warnings);
  return loaded;
}

/** Prints a plan, with `details` as further rows of its summary, then writes its files. */
export async function deliver(
  { problem, notes }: TableResult,
  plan: Evaluation,
  flags: OutputFlags,
  details: string[][],
): Promise<void> {
  const { json, out, report, maxDistance } = flags;
  const stored = { ...plan, history: undefined };
  warn(plan.warnings);
  if (json) {
    // Standard output holds the object alone; what was understood of tables still matters.
    if (notes.length > 1) for (const line of notes) tell(line);
    printJson(stored);
  } else {
    const more = plan.open.length > MAX_LISTED_SITES ? ", ... (--json or --out has them all)" : "";
    const rows = [
      [
        "Cost",
        `${amount(plan.cost, false)} (fixed ${amount(plan.fixedCost, false)} + service ${amount(plan.serviceCost, false)})`,
      ],
      [
        "Open",
        `${counted(plan.open.length, "site")}: ${plan.open.slice(0, MAX_LISTED_SITES).join(", ")}${more}`,
      ],
    ];
    printLines([...notes, "", ...aligned([...rows, ...capacityRows(plan), ...details])]);
  }
  if (out !== undefined) {
    const idle = formatOf(out) === "opt" ? idleSites(plan) : [];
    if (idle.length > 0)
      warn([`A .opt file cannot hold open sites that serve nobody, so ${out} lacks ${listed(idle)}.`]);
    writeWhole(out, formatPlan(problem, stored, formatOf(out)));
  }
  if (report !== undefined) {
    const { renderReport } = await import("../report/plan-report.js");
    writeWhole(report, renderReport(problem, plan, { notes, maxDistance }));
  }
}
