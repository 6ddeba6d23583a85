import { counted, grouped } from "../problem/phrases.js";
import type { StudySummary } from "./summary.js";

export function failureWarnings(
  { rows }: Pick<StudySummary, "rows">,
  { failedCount, firstError }: { failedCount: number; firstError: string | undefined },
): string[] {
  const total = counted(
    rows.reduce((sum, { runs, failed }) => sum + runs + failed, 0),
    "run",
  );
  const infeasible = rows.reduce((sum, { failed }) => sum + failed, 0) - failedCount;
  const warnings = [
    failedCount > 0 &&
      `${grouped(failedCount)} of ${total} failed, and are left out of the figures. To run them again, delete their lines from runs.jsonl. The first error: ${firstError}`,
    infeasible > 0 &&
      `${grouped(infeasible)} of ${total} found nothing feasible, and are left out of the figures.`,
  ];
  return warnings.filter((warning) => warning !== false);
}

export function versionWarnings(versions: Iterable<string>): string[] {
  const distinct = [...new Set(versions)].sort();
  if (distinct.length < 2) return [];
  return [
    `This study mixes runs of swarmloc ${distinct.join(" and ")}, whose algorithms may differ. For one release's figures, run it into a new folder.`,
  ];
}
