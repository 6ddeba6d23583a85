import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { instanceReader } from "../../src/formats/benchmarks/instance.ts";
import { InputError, parseInstance } from "../../src/index.ts";
import { damage, isSound } from "../support/damage.js";
import { seeded, times } from "../support/helpers.js";
import { costsOf } from "../support/rig.ts";

const OR_LIBRARY = "2 3\n9 1500.5\n9 20\n4\n1.25 2\n5\n-3 4e1\n6\n0 1234.5\n";
const UFLLIB = "FILE: tiny 2\n2 3 0\n1 1500.5 1.25 -3 0\n2 20 2 40 1234.5\n";
const COURSE = "2 3\n10 5 0 0\n20 5 6 8\n1 3 4\n2 0 0\n9 6 0\n";
const COSTS = {
  fixedCosts: [1500.5, 20],
  serviceCosts: [
    [1.25, 2],
    [-3, 40],
    [0, 1234.5],
  ],
};

const SAVED_AS = {
  text: (text) => text,
  "an ArrayBuffer": (text) => new TextEncoder().encode(text).buffer,
  gzip: (text) => gzipSync(text),
  "two gzip members": (text) => Buffer.concat([gzipSync(text.slice(0, 20)), gzipSync(text.slice(20))]),
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE without a mark, gzipped": (text) => gzipSync(Buffer.from(text, "utf16le").swap16()),
  "a Windows-1252 title": (text) => Buffer.from(`Coûts, 2026\n${text}`, "latin1"),
  "CRLF and Ctrl-Z": (text) => `${text.replaceAll("\n", "\r\n")}\u001a`,
  CR: (text) => text.replaceAll("\n", "\r"),
  "padding and comments": (text) =>
    `# 7 sites?\n\n${text.replaceAll(" ", " \t\u00a0").replaceAll("\n", " \n\n")}# end`,
  "semicolons and decimal commas": (text) => text.replaceAll(" ", ";").replaceAll(".", ","),
  "thousands and currency": (text) => text.replace("1500.5", "$1,500.50").replace("1234.5", "€1,234.5"),
  "no last line break": (text) => text.trim().toLowerCase(),
};

test.each(Object.entries(SAVED_AS))("reads both formats as %s", (_, save) => {
  for (const text of [OR_LIBRARY, UFLLIB]) expect(costsOf(parseInstance(save(text)))).toEqual(COSTS);
});

test("line breaks carry no meaning, and a capacity may be the word", () => {
  for (const text of [
    OR_LIBRARY.replaceAll("\n", " "),
    OR_LIBRARY.replaceAll(" ", "\n"),
    OR_LIBRARY.replaceAll("\n9 ", " Capacity "),
  ]) {
    expect(costsOf(parseInstance(text))).toEqual(COSTS);
  }
});

test("the course format gives plain distances, even at a size that fits the OR-Library's count", () => {
  expect(costsOf(parseInstance(COURSE))).toEqual({
    fixedCosts: [10, 20],
    serviceCosts: [
      [5, 5],
      [0, 10],
      [6, 8],
    ],
  });
  expect(parseInstance(`4 4\n${"1 9 0 0\n".repeat(4)}${"1 3 4\n".repeat(4)}`).distances[0]).toBe(5);
  expect(parseInstance(`4 4\n${"9 1\n".repeat(4)}${"1\n7 2 3 4\n".repeat(4)}`).distances[0]).toBe(7);
});

test("numbers are exactly those of Number, however the stream is cut", () => {
  const random = seeded(1);
  const tokens = times(3000, () => (10 ** (20 * random.uniform() - 8)).toPrecision(1 + random.below(20)));
  const bytes = Buffer.from(`1 3000\r\n0 0\r\n${tokens.map((token) => `1 ${token}\r\n`).join("")}`);
  for (const size of [1, 7, 4096]) {
    const reader = instanceReader({});
    for (let at = 0; at < bytes.length; at += size) reader.write(bytes.subarray(at, at + size));
    reader.end();
    expect([...reader.result().problem.distances]).toEqual(tokens.map(Number));
  }
});

test.each([
  ["", /^f: The file is empty/],
  ["id,x\n".repeat(20), /^f, line 11: "id,x" is not a number.*a table goes in `costs` or `sites`/],
  ["hello there", /^f: The file has no numbers/],
  [OR_LIBRARY.slice(0, -8), /^f, line 9: The file is cut off/],
  [`${OR_LIBRARY}\n7`, /^f, line 11: Numbers are left over/],
  [`${OR_LIBRARY}${"7 ".repeat(99)}`, /^f, line 10: Numbers are left over/],
  [OR_LIBRARY.replace("-3", "abc"), /^f, line 7: "abc" is not a number/],
  [OR_LIBRARY.replace("-3", "NaN").replaceAll("\n", "\r\n"), /^f, line 7: "NaN" is not a number/],
  [OR_LIBRARY.replace("-3", "capacity"), /^f, line 7: "capacity" is not a number/],
  [OR_LIBRARY.replace("-3", "1e999"), /beyond the limit/],
  [OR_LIBRARY.replace("-3", "3,5"), /^f, line 7: "3,5" does not fit the decimal point/],
  [UFLLIB.replace("\n2 20", "\n3 20"), /^f, line 4: Expected the record of site 2/],
  ["1000000000 5\n1 2", /^f, line 1: 1,000,000,000 sites .* The limit is/],
  ["0 5\n1 2", /not two whole numbers/],
  ["1 1\n5 1,234\n1 2", /line 2: "1,234" is ambiguous.*`decimal`/],
  [gzipSync(OR_LIBRARY).subarray(0, 30), /damaged or cut off/],
  [gzipSync(Buffer.concat([Buffer.from(OR_LIBRARY), Buffer.alloc(4e7, 32)])), /past the limit/],
])("refuses bad file %#", (content, message) => {
  expect(() => parseInstance(content, { name: "f" })).toThrow(message);
});

test("the decimal option settles 1,234", () => {
  expect([".", ","].map((decimal) => parseInstance("1 1\n5 1,234\n1 2", { decimal }).fixedCosts[0])).toEqual([
    1234, 1.234,
  ]);
});

test("a damaged file gives a sound problem or an InputError, and damaged gzip never other numbers", () => {
  for (let seed = 0; seed < 4000; seed++) {
    const original = [OR_LIBRARY, UFLLIB, COURSE, gzipSync(OR_LIBRARY, { level: 0 })][seed % 4];
    const bytes = damage(original, seed);
    let outcome;
    try {
      outcome = parseInstance(bytes);
    } catch (error) {
      expect(error, `seed ${seed}`).toBeInstanceOf(InputError);
      continue;
    }
    expect(isSound(outcome), `seed ${seed}`).toBe(true);
    if (seed % 4 === 3) expect(costsOf(outcome)).toEqual(COSTS);
  }
});

const SITE_LINES = "2 3\n9 1500.5\n9 20\n";

test.each([
  ["holmberg", `${SITE_LINES}4 5 6\n1.25 -3 0\n2 40 1234.5\n`, false],
  ["holmberg-transposed", `${SITE_LINES}4 5 6\n1.25 2\n-3 40\n0 1234.5\n`, true],
])("the %s format is known by name, and by its line breaks where they tell", (format, text, isTold) => {
  expect(costsOf(parseInstance(text.replaceAll("\n", " "), { format }))).toEqual(COSTS);
  const reader = instanceReader({});
  reader.write(Buffer.from(text));
  reader.end();
  const { problem, warnings } = reader.result();
  if (isTold) expect([costsOf(problem), warnings]).toEqual([COSTS, []]);
  else expect(warnings).toEqual([expect.stringMatching(/`format` holmberg/)]);
});

const TSPLIB =
  "NAME : t 3\nCOMMENT : 12 holes\nDIMENSION: 3\nEDGE_WEIGHT_TYPE : CEIL_2D\nNODE_COORD_SECTION\n1 0 0\n2 1.5e0 0\n7 0 -2.25\nEOF\n";

test("TSPLIB points are rounded only when asked", () => {
  const firstRow = (round) => costsOf(parseInstance(TSPLIB, { round })).serviceCosts[0];
  expect([undefined, "floor", "nearest"].map(firstRow)).toEqual([
    [0, 1.5, 2.25],
    [0, 1, 2],
    [0, 2, 2],
  ]);
  expect(parseInstance(TSPLIB, { fixedCost: 4 })).toMatchObject({
    siteIds: ["1", "2", "7"],
    fixedCosts: Float64Array.of(4, 4, 4),
  });
});

test("a pmed graph gives its p and its shortest paths, with the last of repeated edges", () => {
  const problem = parseInstance("4 4 2\n1 2 1\n2 3 4\n1 3 9\n2 1 3\n");
  expect([problem.maxOpen, costsOf(problem).serviceCosts[0]]).toEqual([2, [0, 3, 7, Infinity]]);
});

test.each([
  [TSPLIB.replace("CEIL_2D", "GEO"), /has GEO distances/],
  [TSPLIB.replace("DIMENSION: 3", "DIMENSION: 4"), /cut off/],
  [TSPLIB.replace("DIMENSION: 3", "DIMENSION: 2"), /line 8: There are numbers past/],
  [TSPLIB.replace("\n7 ", "\n2 "), /line 8: Expected the number of a new point/],
  [TSPLIB.replace("EOF", "DEMAND_SECTION"), /DEMAND_SECTION would be lost/],
  ["3 2 1\n1 2 5\n2 4 5\n", /line 3: An edge joins two nodes from 1 to 3/],
  ["3 3 1\n1 2 5\n2 3 5\n", /cut off: 3 nodes and 3 edges/],
  ["20000 20000\n5 1\n5 1\n", /The limit is 200,000,000 costs/],
  ["data;\nparam m := 2;", /AMPL data/],
  ['{"sites":[]}', /This is JSON/],
])("refuses the bad file %j", (content, message) => {
  expect(() => parseInstance(content)).toThrow(message);
});

test("negative numbers and decimal commas are exact too", () => {
  const random = seeded(2);
  const tokens = times(500, () => (2000 * random.uniform() - 1000).toFixed(random.below(6)));
  const text = `1 500\n0 0.5\n${tokens.map((token) => `1 ${token}\n`).join("")}`;
  for (const saved of [text, text.replaceAll(".", ",")])
    expect([...parseInstance(saved).distances]).toEqual(tokens.map(Number));
  expect(() => parseInstance("1 1\n0 0,5\n1 -")).toThrow(/"-" is not a number/);
});
