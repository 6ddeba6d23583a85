import { csvText } from "../formats/csv-text.js";
import { amount } from "../formats/figures.js";
import type { StudySummary } from "../study/summary.js";

export interface TextTable {
  title: string;
  caption: string;
  headings: string[];
  rows: string[][];
}

const shown = (value: number | null, write = (it: number) => amount(it, false)) =>
  value === null ? "-" : write(value);
const fixed = (digits: number) => (value: number) => value.toFixed(digits);
const chance = (p: number) => (p < 1e-4 ? "<0.0001" : p.toFixed(4));

/** The levels of Güner's Tables 5.4 and 5.7 to 5.9. */
const CONFIDENCE = [95, 99, 99.5, 99.95];

function oneSidedTable(comparisons: StudySummary["comparisons"]): TextTable {
  const [{ instance }] = comparisons;
  const rows = comparisons
    .filter((pair) => pair.instance === instance)
    .flatMap(({ first, second }) => {
      const own = comparisons.filter((pair) => pair.first === first && pair.second === second);
      const wins = (winner: string) =>
        CONFIDENCE.map((level) =>
          String(
            own.filter(({ better }) => better?.algorithm === winner && better.p < 1 - level / 100).length,
          ),
        );
      return [
        [first, second, ...wins(first)],
        [second, first, ...wins(second)],
      ];
    });
  return {
    title: "One-sided tests",
    caption:
      "The instances on which a paired t-test finds one better than the other, at each confidence, with no correction.",
    headings: ["Better", "Than", ...CONFIDENCE.map((level) => `${level}%`)],
    rows,
  };
}

function acrossTable(comparisons: StudySummary["acrossInstances"]): TextTable {
  return {
    title: "Across instances",
    caption:
      "A two-sided t-test, paired by instance, of the mean values. Instances with larger values weigh more.",
    headings: ["First", "Second", "Instances", "Mean difference", "t", "p"],
    rows: comparisons.map(({ first, second, instances, meanDifference, t }) => [
      first,
      second,
      String(instances),
      shown(meanDifference),
      shown(t.statistic, fixed(2)),
      chance(t.p),
    ]),
  };
}

export function studyTables({ rows, comparisons, acrossInstances, friedman }: StudySummary): TextTable[] {
  const tables: TextTable[] = [
    {
      title: "Results",
      caption:
        "ARPE is the mean error relative to the reference. A best found reference is the best run of this study.",
      headings: [
        "Instance",
        "Algorithm",
        "Runs",
        "Failed",
        "Reference",
        "Best",
        "Worst",
        "Mean",
        "Std",
        "Std error",
        "VMR",
        "ARPE %",
        "Hit rate",
        "To best, ms",
      ],
      rows: rows.map((row) => [
        row.instance,
        row.algorithm,
        String(row.runs),
        String(row.failed),
        `${shown(row.reference)} (${row.referenceKind})`,
        ...[row.best, row.worst, row.mean, row.std, row.stdError, row.vmr].map((value) => shown(value)),
        shown(row.arpe, fixed(3)),
        shown(row.hitRate, fixed(2)),
        shown(row.meanBestAtMs, fixed(2)),
      ]),
    },
  ];
  if (friedman) {
    tables.push({
      title: "Friedman test",
      caption: `Chi-square ${shown(friedman.statistic, fixed(3))}, p ${chance(friedman.p)}, over ${friedman.blocks} blocks. Rank 1 is best.`,
      headings: ["Algorithm", "Mean rank"],
      rows: Object.entries(friedman.meanRanks).map(([label, rank]) => [label, rank.toFixed(2)]),
    });
  }
  if (comparisons.length > 0) {
    tables.push(
      {
        title: "Paired tests",
        caption: "Two-sided, paired by run. Holm's correction is over the pairs of one instance.",
        headings: [
          "Instance",
          "First",
          "Second",
          "Mean difference",
          "t",
          "p",
          "p, Holm",
          "Wilcoxon W+",
          "p",
          "p, Holm",
        ],
        rows: comparisons.map(({ instance, first, second, meanDifference, t, wilcoxon }) => [
          instance,
          first,
          second,
          shown(meanDifference),
          ...[t, wilcoxon].flatMap(({ statistic, p, holm }) => [
            shown(statistic, fixed(2)),
            chance(p),
            chance(holm),
          ]),
        ]),
      },
      oneSidedTable(comparisons),
    );
  }
  if (acrossInstances.length > 0) tables.push(acrossTable(acrossInstances));
  return tables;
}

const inMarkdown = (text: string): string =>
  text.replace(/[\\|*_`<>[\]$~&]/g, "\\$&").replace(/\p{Cc}/gu, " ");

export const markdownWarning = (warning: string): string => `> ${inMarkdown(warning)}\n`;

export function markdown({ title, caption, headings, rows }: TextTable): string {
  const line = (cells: string[]) => `| ${cells.map(inMarkdown).join(" | ")} |\n`;
  return `## ${title}\n\n${caption}\n\n${line(headings)}|${"---|".repeat(headings.length)}\n${rows.map(line).join("")}`;
}

const LATEX_WORDS: Record<string, string> = {
  "\\": "backslash",
  "~": "asciitilde",
  "^": "asciicircum",
  "<": "less",
  ">": "greater",
  "|": "bar",
};

export function latex({ title, caption, headings, rows }: TextTable): string {
  const escaped = (text: string) =>
    text
      .replace(/[\\~^<>|&%$#_{}]/g, (sign) =>
        LATEX_WORDS[sign] ? `\\text${LATEX_WORDS[sign]}{}` : `\\${sign}`,
      )
      // After the \\ that ends a row, a bracket or a star would be read as part of it.
      .replace(/[[\]*]/g, "{$&}")
      .replace(/\p{Cc}/gu, " ");
  const line = (cells: string[]) => `${cells.map(escaped).join(" & ")} \\\\\n`;
  const body = `\\hline\n${line(headings)}\\hline\n${rows.map(line).join("")}\\hline`;
  return `% ${title}. ${caption}\n\\begin{tabular}{l${"r".repeat(headings.length - 1)}}\n${body}\n\\end{tabular}\n`;
}

export function summaryCsv({ rows }: StudySummary): string {
  return csvText([Object.keys(rows[0]), ...rows.map((row) => Object.values(row))]);
}

export function comparisonsCsv({ comparisons }: StudySummary): string {
  return csvText([
    [
      "instance",
      "first",
      "second",
      "pairs",
      "meanDifference",
      "t",
      "tP",
      "tHolm",
      "wilcoxon",
      "wilcoxonP",
      "wilcoxonHolm",
      "better",
      "oneSidedP",
    ],
    ...comparisons.map(({ t, wilcoxon, better, ...pair }) => [
      ...Object.values(pair),
      ...[t, wilcoxon].flatMap(({ statistic, p, holm }) => [statistic, p, holm]),
      better?.algorithm,
      better?.p,
    ]),
  ]);
}
