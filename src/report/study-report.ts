import { counted } from "../problem/phrases.js";
import type { Design } from "../study/design.js";
import { gridsOf } from "../study/grids.js";
import { safeName } from "../study/ioh.js";
import type { Sample } from "../study/samples.js";
import { type Reference, type StudySummary, signOf } from "../study/summary.js";
import { criticalDifferenceFigure, heatMapFigure } from "./comparison-figures.js";
import { gapOf, journalTables } from "./journal-tables.js";
import { type Markup, markup } from "./markup.js";
import { htmlTable, note, page, section, warning } from "./page.js";
import {
  boxFigure,
  convergenceFigure,
  diversityFigure,
  gapFigure,
  timeToTargetFigure,
} from "./study-figures.js";
import { comparisonsCsv, studyTables, summaryCsv } from "./study-tables.js";
import { latex, markdown, markdownWarning } from "./text-table.js";
import { transferFigures } from "./transfer-figures.js";

export interface Findings {
  title: string;
  design: Design;
  samples: Sample[][];
  references: Reference[];
  summary: StudySummary;
  control?: string;
}

const COARSE =
  "Some convergence curves are coarse: an older swarmloc stored them, and dropped early improvements. The tables are not affected. For true curves, run the study into a new folder.";

/** Every table, figure and page of a study, by its path in the study's folder. */
export function studyFiles(findings: Findings): Map<string, string> {
  const { title, design, samples, references, summary, control } = findings;
  const { friedman, postHoc } = summary;
  const tables = [
    ...(control ? journalTables(summary, control) : []),
    ...studyTables(summary, Boolean(control)),
  ];
  const grids = gridsOf(design.algorithms);
  const heatMaps = (heading: string, values: number[]) =>
    Object.fromEntries(
      grids.map((grid, index) => [`heat-map-${index + 1}`, heatMapFigure(heading, grid, values)]),
    );
  const files = new Map([
    ["summary.csv", summaryCsv(summary)],
    ["tests.csv", comparisonsCsv(summary)],
    ["summary.md", [...summary.warnings.map(markdownWarning), ...tables.map(markdown)].join("\n")],
    [
      "summary.tex",
      tables
        .filter(({ isFloat }) => isFloat || !control)
        .map(latex)
        .join("\n"),
    ],
  ]);
  function gallery(heading: string, figures: Record<string, Markup | undefined>, prefix = ""): Markup {
    for (const [name, svg] of Object.entries(figures))
      if (svg) files.set(`figures/${prefix}${name}.svg`, `${svg.text}\n`);
    return section(heading, markup`<div class="charts">${Object.values(figures)}</div>`);
  }
  const labels = design.algorithms.map(({ label }) => label);
  const galleries = design.instances.map(({ name }, index) => {
    const field = {
      instance: name,
      labels,
      samples: samples[index],
      reference: references[index],
      sign: signOf(design, index),
    };
    const figures = {
      convergence: convergenceFigure(field),
      gap: gapFigure(field),
      diversity: diversityFigure(field),
      "time-to-target": timeToTargetFigure(field),
      box: boxFigure(field),
      ...heatMaps(
        `${name}: mean gap${references[index].value === 0 ? "" : ", %"}`,
        summary.rows.slice(index * labels.length, (index + 1) * labels.length).map(gapOf),
      ),
    };
    return gallery(name, figures, `${index + 1}-${safeName(name)}-`);
  });
  const size = [
    counted(design.instances.length, "instance"),
    counted(labels.length, "algorithm"),
    counted(design.runs, "run"),
  ];
  const body = [
    note(`${size.join(" × ")}, from seed ${design.seed}.`),
    summary.warnings.map(warning),
    tables.map(({ title, caption, headings, rows, bold }) => {
      const cells = rows.map((row, index) =>
        row.map((cell, column) => (bold?.[index]?.[column] ? markup`<b>${cell}</b>` : cell)),
      );
      return section(title, note(caption), htmlTable(headings, cells));
    }),
    friedman &&
      postHoc &&
      gallery("Ranks", {
        "critical-difference": criticalDifferenceFigure(friedman.meanRanks, postHoc.criticalDifference),
        ...heatMaps(
          "Mean rank in the whole study",
          labels.map((label) => friedman.meanRanks[label]),
        ),
      }),
    samples.flat().some(({ curves }) => curves.some(({ isCoarse }) => isCoarse)) &&
      markup`<p class="warning">${COARSE}</p>`,
    galleries,
    gallery("Transfer functions", transferFigures()),
  ];
  return files.set("report.html", page(title, body, { isWide: true }));
}
