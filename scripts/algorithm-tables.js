// Rewrites the tables at the end of docs/algorithms.md from the registry.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { algorithms } from "swarmloc";

const PAGE = "docs/algorithms.md";
const MARKER = "<!-- The rest of this page is written by npm run docs. -->";

const table = (headings, rows) =>
  [headings, headings.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |\n`).join("");
const code = (text) => `\`${text}\``;

export function withAlgorithmTables(page) {
  const all = algorithms();
  const overview = all.map(
    ({ name, source, variables, takesReals, defaults: { particles, iterations = "-", stall = "-" } }) => [
      code(name),
      source,
      takesReals ? `${variables}, and real` : variables,
      particles === "variables" ? "one for each variable" : particles,
      iterations,
      stall,
    ],
  );
  // One row for each meaning of a parameter, with the algorithms grouped by their default.
  const parameters = new Map();
  for (const { name, parameters: own } of all) {
    for (const [key, { default: value, description, choices }] of Object.entries(own)) {
      const meaning = `${code(key)} | ${description}${choices ? `: ${choices.map(code).join(", ")}` : ""}`;
      const defaults = parameters.get(meaning) ?? new Map();
      parameters.set(meaning, defaults.set(value, [...(defaults.get(value) ?? []), name]));
    }
  }
  const rows = [...parameters].map(([meaning, defaults]) => [
    meaning,
    [...defaults]
      .map(
        ([value, names]) =>
          code(value) + (defaults.size === 1 && names.length > 6 ? "" : ` in ${names.join(", ")}`),
      )
      .join("; "),
  ]);
  return [
    page.slice(0, page.indexOf(MARKER)) + MARKER,
    `## Defaults\n\n${table(["Algorithm", "Source", "Variables", "Particles", "Iterations", "Stall"], overview).trim()}`,
    `## Parameters\n\n${code("swarmloc algorithms NAME")} lists those of one algorithm.\n\n${table(["Parameter", "Meaning", "Default"], rows)}`,
  ].join("\n\n");
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(PAGE, withAlgorithmTables(readFileSync(PAGE, "utf8")));
