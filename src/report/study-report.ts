import { counted } from "../problem/phrases.js";
import type { Design } from "../study/design.js";
import type { Sample } from "../study/samples.js";
import { type Reference, type StudySummary, signOf } from "../study/summary.js";
import { type Markup, markup } from "./markup.js";
import { htmlTable, note, page, section } from "./page.js";
import { boxFigure, convergenceFigure, timeToTargetFigure } from "./study-figures.js";
import { comparisonsCsv, latex, markdown, markdownWarning, studyTables, summaryCsv } from "./study-tables.js";
import { transferFigures } from "./transfer-figures.js";

export interface Findings {
  title: string;
  design: Design;
  samples: Sample[][];
  references: Reference[];
  summary: StudySummary;
}

const COARSE =
  "Some convergence curves are coarse: an older swarmloc stored them, and dropped early improvements. The tables are not affected. For true curves, run the study into a new folder.";

/** Every table, figure and page of a study, by its path in the study's folder. */
export function studyFiles({ title, design, samples, references, summary }: Findings): Map<string, string> {
  const tables = studyTables(summary);
  const files = new Map([
    ["summary.csv", summaryCsv(summary)],
    ["tests.csv", comparisonsCsv(summary)],
    ["summary.md", [...summary.warnings.map(markdownWarning), ...tables.map(markdown)].join("\n")],
    ["summary.tex", tables.map(latex).join("\n")],
  ]);
  function gallery(heading: string, figures: Record<string, Markup>, prefix = ""): Markup {
    for (const [name, svg] of Object.entries(figures))
      files.set(`figures/${prefix}${name}.svg`, `${svg.text}\n`);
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
      "time-to-target": timeToTargetFigure(field),
      box: boxFigure(field),
    };
    return gallery(name, figures, `${index + 1}-${name.replace(/[^\w.-]+/g, "-").slice(0, 60)}-`);
  });
  const size = [
    counted(design.instances.length, "instance"),
    counted(labels.length, "algorithm"),
    counted(design.runs, "run"),
  ];
  const body = [
    note(`${size.join(" × ")}, from seed ${design.seed}.`),
    summary.warnings.map((warning) => markup`<p class="warning">${warning}</p>`),
    tables.map(({ title, caption, headings, rows }) =>
      section(title, note(caption), htmlTable(headings, rows)),
    ),
    samples.flat().some(({ curves }) => curves.some(({ isCoarse }) => isCoarse)) &&
      markup`<p class="warning">${COARSE}</p>`,
    galleries,
    gallery("Transfer functions", transferFigures()),
  ];
  return files.set("report.html", page(title, body, { isWide: true }));
}
