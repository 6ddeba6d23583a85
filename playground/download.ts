import { formatPlan, type PlanFormat, planWorkbook } from "../src/entries/tables.js";
import type { Solved } from "./answer.js";
import { save } from "./dom.js";

export type Download = PlanFormat | "xlsx" | "html";

/** A sweep's report has all its plans. Any other file has the plan on show. */
async function contentOf(
  { problem, options, plan, sweep, today }: Solved,
  format: Download,
): Promise<BlobPart> {
  if (format === "xlsx") return (await planWorkbook(problem, plan)) as BlobPart;
  if (format !== "html") return formatPlan(problem, plan, format);
  const { renderReport, renderSweepReport } = await import("../src/entries/report.js");
  return sweep
    ? renderSweepReport(problem, sweep)
    : renderReport(problem, plan, { start: today, maxDistance: options.maxDistance });
}

export async function download(solved: Solved, format: Download): Promise<void> {
  save(await contentOf(solved, format), `plan.${format}`);
}
