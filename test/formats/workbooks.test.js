import { expect, test } from "vitest";
import { readPlan, readTables } from "../../src/entries/tables.ts";
import { rawWorkbook } from "../support/workbooks.js";

const HEADER = ["id", "x", "y"];
const sitesIn = (rows, options) =>
  readTables({ sites: rawWorkbook([{ rows: [HEADER, ...rows] }]), ...options });
const ERROR = { xml: '<c t="e"><v>#N/A</v></c>' };

test("ids read as they are shown, and still match the plain number", async () => {
  const ids = [
    { value: 501, format: "00000" },
    { value: 45292, format: 14 },
    { value: 45293, format: "d mmm yyyy" },
    { value: 1001, format: 3 },
  ];
  const { problem } = await sitesIn(ids.map((id) => [id, 0, 0]));
  expect(problem.siteIds).toEqual(["00501", "2024-01-01", "2 Jan 2024", "1001"]);
  expect((await readPlan(problem, '{"open":["501"]}')).open).toEqual(["00501"]);
});

test("a duration is a number, and a date is not", async () => {
  const costs = (format) =>
    rawWorkbook([
      {
        rows: [
          ["site", "customer", "time"],
          ["a", "x", { value: 1.25, format }],
        ],
      },
    ]);
  const { problem, notes } = await readTables({ costs: costs("[h]:mm") });
  expect([problem.distances[0], notes.join()]).toEqual([1.25, expect.stringMatching(/in days/)]);
  await expect(readTables({ costs: costs(14) })).rejects.toThrow(/row 2, column C \(time\): .* is a date/);
});

test.each([
  [[ERROR, 0, 0], /column A \(id\): The cell has the error #N\/A/],
  [["a", { xml: "<c><f>1+1</f></c>" }, 0], /column B \(x\): .*never calculated/],
])("a cell with no value is an error (%#)", async (row, message) => {
  await expect(sitesIn([row])).rejects.toThrow(message);
});

test("an error is no blank even where blanks forbid, and harmless in a column that is not read", async () => {
  const costs = rawWorkbook([
    {
      rows: [
        ["site", "customer", "cost"],
        ["a", "x", ERROR],
      ],
    },
  ]);
  await expect(readTables({ costs, blank: "forbidden" })).rejects.toThrow(/#N\/A/);
  const sites = rawWorkbook([
    {
      rows: [
        [...HEADER, "note"],
        ["a", 0, 0, ERROR],
      ],
    },
  ]);
  expect((await readTables({ sites })).problem.siteIds).toEqual(["a"]);
});

test("a hidden sheet is read only by name, and hidden rows get a note", async () => {
  const content = rawWorkbook([
    { name: "sites", state: "veryHidden", rows: [HEADER, ["old", 0, 0]] },
    { name: "2026", hiddenRows: [2], rows: [HEADER, ["a", 0, 0], ["b", 1, 1]] },
  ]);
  const { problem, notes } = await readTables({ sites: content });
  expect([problem.siteIds, notes[0]]).toEqual([["a", "b"], expect.stringMatching(/1 hidden row/)]);
  expect((await readTables({ sites: { content, sheet: "sites" } })).problem.siteIds).toEqual(["old"]);
});

test("a character that is written by its number keeps all its bits", async () => {
  const rows = [
    ["id", "x", "y"],
    ["&#134071;&#x1F69A; &amp;#65;", 0, 0],
  ];
  expect((await readTables({ sites: rawWorkbook([{ rows }]) })).problem.siteIds).toEqual([
    "\u{20BB7}\u{1F69A} &#65;",
  ]);
});

test("sheets that share one part are refused, and a search for numbers ends", async () => {
  const sheets = Array.from({ length: 300 }, (_, index) => ({ name: `S${index}`, rows: [] }));
  await expect(readTables({ sites: rawWorkbook(sheets) })).rejects.toThrow(/The first 200 sheets/);
  await expect(
    readTables({ sites: rawWorkbook(sheets.map((sheet) => ({ ...sheet, part: 0 }))) }),
  ).rejects.toThrow(/shares another's part/);
});
