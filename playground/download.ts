import { formatPlan, type PlanFormat, planWorkbook } from "../src/entries/tables.js";
import type { AnyPlan } from "../src/problem/plan.js";
import type { Board } from "./board.js";

export type Download = PlanFormat | "xlsx" | "html";

/** A sweep's report has all its plans. Any other file has the plan on show. */
async function contentOf({ problem, swept }: Board, plan: AnyPlan, format: Download): Promise<BlobPart> {
  if (format === "xlsx") return (await planWorkbook(problem, plan)) as BlobPart;
  if (format !== "html") return formatPlan(problem, plan, format);
  const { renderReport, renderSweepReport } = await import("../src/entries/report.js");
  return swept ? renderSweepReport(problem, swept) : renderReport(problem, plan);
}

export async function download(board: Board, format: Download): Promise<void> {
  if (!board.plan) return;
  const href = URL.createObjectURL(new Blob([await contentOf(board, board.plan, format)]));
  Object.assign(document.createElement("a"), { href, download: `plan.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
