import { formatPlan, type PlanFormat, planWorkbook } from "../../src/entries/tables.js";
import type { Shown } from "../state/shown.js";

export function save(content: BlobPart, name: string): void {
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A sweep's report has all its plans. Any other file has the plan on show. */
async function contentOf(
  { problem, question, plan, sweep, today }: Shown,
  format: string,
): Promise<BlobPart> {
  if (format === "xlsx") return (await planWorkbook(problem, plan)) as BlobPart;
  if (format !== "html") return formatPlan(problem, plan, format as PlanFormat);
  const { renderReport, renderSweepReport } = await import("../../src/entries/report.js");
  const { start, maxDistance } = question.options;
  return sweep
    ? renderSweepReport(problem, sweep)
    : renderReport(problem, plan, { start: today?.plan ?? start, maxDistance });
}

export async function download(shown: Shown, format: string): Promise<void> {
  save(await contentOf(shown, format), `plan.${format}`);
}
