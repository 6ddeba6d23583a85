import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseInstance } from "../../src/formats/benchmarks/instance.js";
import { orLibraryLines } from "../../src/formats/benchmarks/instance-writer.js";
import { writeWhole } from "../../src/node/outputs.js";
import { DATA, hasData } from "../../test/support/data.js";
import { inChild, instance, median, megabytes, row, speedUp, time, timeKernel, times } from "../measure.js";

function* longTable(sites: number, customers: number): Generator<string> {
  yield "site,customer,cost\n";
  for (let customer = 0; customer < customers; customer++) {
    const line = (_: unknown, site: number) =>
      `S${site},C${customer},${((7919 * site + 104_729 * customer) % 99_991) / 100}\n`;
    yield Array.from({ length: sites }, line).join("");
  }
}

function commandMs(args: string[]): number {
  const startedAt = performance.now();
  // A bare environment: settings such as extra certificates slow Node's start, which would flatter the ratio.
  if (spawnSync(process.execPath, args, { env: {} }).status !== 0)
    throw new Error(`node ${args.join(" ")} failed.`);
  return performance.now() - startedAt;
}

function* matrixLines(
  [corner, rows, columns]: [string, number, number],
  cell: (value: number) => string,
  delimiter: string,
) {
  const line = (label: string, make: (column: number) => string) =>
    `${[label, ...Array.from({ length: columns }, (_, column) => make(column))].join(delimiter)}\n`;
  yield line(corner, (column) => `A${column}`);
  for (let index = 0; index < rows; index++)
    yield line(`B${index}`, (column) => cell(1000 * Math.abs(Math.sin(index * columns + column))));
}

function matrices(): void {
  for (const [name, shape, cell, delimiter] of [
    ["20,000 × 500, two decimals", ["customer", 20_000, 500], (value: number) => value.toFixed(2), ","],
    [
      "500 × 20,000, whole numbers, a row for each site",
      ["site", 500, 20_000],
      (value: number) => value.toFixed(0),
      ",",
    ],
    ["2,000 × 2,000, every digit", ["customer", 2000, 2000], String, ","],
    [
      "200,000 × 50, decimal commas",
      ["customer", 200_000, 50],
      (value: number) => value.toFixed(2).replace(".", ","),
      ";",
    ],
  ] as const) {
    writeWhole("build/matrix.csv", matrixLines([...shape], cell, delimiter));
    const { ms, growth, fileBytes, bytes } = inChild("readMatrix", "build/matrix.csv");
    const rate = fileBytes / ms / 1000;
    const result = `${rate.toFixed(0)} MB/s, in ${times(growth / bytes)} the matrix's memory`;
    row(`A CSV matrix of ${name}`, `${megabytes(fileBytes)} in ${time(ms)}`, result, "60 MB/s", rate >= 60);
  }
  rmSync("build/matrix.csv");
}

export function reading(): void {
  const path = hasData ? join(DATA, "orlib/capa.txt") : "build/capa.txt";
  if (!hasData) writeFileSync(path, [...orLibraryLines(instance("orlib/capa.txt"))].join(""));
  const bytes = readFileSync(path);
  const naive = timeKernel(() => String(bytes).trim().split(/\s+/).map(Number));
  speedUp(
    "Reading capa, against `split` and `Number`",
    timeKernel(() => parseInstance(bytes)),
    naive,
    3,
  );

  const pairs = Array.from({ length: 15 }, () => [
    commandMs(["dist/command/main.js", "solve", path]),
    commandMs(["-e", "0"]),
  ]);
  const [whole, bare] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  row(
    "`swarmloc solve` on capa, against `node -e 0`",
    `${time(whole)} against ${time(bare)}`,
    times(whole / bare),
    "at most 2×",
    whole / bare <= 2,
  );

  const solves = Array.from({ length: 15 }, () =>
    JSON.parse(String(execFileSync(process.execPath, ["bench/first-solve.js", path]))),
  );
  const [first, warm] = [0, 1].map((side) => median(solves.map((pair) => pair[side])));
  row(
    "A process's first solve of capa, against a warm one",
    `${time(first)} against ${time(warm)}`,
    times(first / warm),
    "at most 4×",
    first <= 4 * warm,
  );

  matrices();
  const [small, large] = [5000, 50_000].map((customers) => {
    writeWhole("build/long.csv", longTable(100, customers));
    return inChild("readLongTable", "build/long.csv");
  });
  rmSync("build/long.csv");
  for (const [measure, key, show] of [
    ["time", "ms", time],
    ["memory", "growth", megabytes],
  ] as const) {
    const ratio = large[key] / small[key];
    row(
      `A long table of 500,000 rows, then 5 million: ${measure}`,
      `${show(small[key])}, then ${show(large[key])}`,
      times(ratio),
      "at most 10×",
      ratio <= 10,
    );
  }
}
