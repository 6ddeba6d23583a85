// Long tables with the same places on both sides, and matrices as programs write them.
import { describe, expect, test } from "vitest";
import { readTables } from "../../src/entries/tables.ts";
import { longDecimal } from "../../src/formats/decimals.ts";
import { seeded, times } from "../support/helpers.js";

const between = (a, b) => (a === b ? 0 : 10 * Math.min(a, b) + Math.max(a, b));
const pairs = (size, isListed) =>
  times(size * size, (pair) => [Math.floor(pair / size), pair % size]).filter(([a, b]) => isListed(a, b));
const longTable = (header, list, name, cost = between) =>
  [header, ...list.map(([a, b]) => `${name(a)},${name(b)},${cost(a, b)}`)].join("\n");
const letter = (place) => "ABCDEFGH"[place];

function expectCosts({ siteIds, customerIds, distances }, name, size, cost) {
  const place = (id) => times(size, name).map(String).indexOf(id);
  expect([siteIds.length, customerIds.length]).toEqual([size, size]);
  expect([...distances]).toEqual(
    customerIds.flatMap((to) => siteIds.map((from) => cost(place(from), place(to)))),
  );
}

describe.each([
  ["names", letter],
  ["numbers", (place) => place + 1],
])("with the same %s on both sides", (_, name) => {
  test.each([
    ["each pair once", (a, b) => a <= b, /both ways/],
    ["each pair of two places once", (a, b) => a > b, /both ways.*itself/],
    ["no place to itself", (a, b) => a !== b, /itself/],
  ])("%s gives every pair, and says so", async (__, isListed, warning) => {
    for (const header of ["from,to,km", "site,customer,distance"]) {
      const costs = longTable(header, pairs(5, isListed), name);
      const customers = `id,demand\n${times(5, (place) => `${name(4 - place)},2`).join("\n")}`;
      for (const tables of [{}, { customers }]) {
        const { problem, warnings } = await readTables({ costs, ...tables });
        expectCosts(problem, name, 5, between);
        expect(warnings).toEqual([expect.stringMatching(new RegExp(`${warning.source}.*as-listed`))]);
      }
      expect((await readTables({ costs, pairs: "both-ways" })).warnings).toEqual([]);
      const { problem } = await readTables({ costs, pairs: "as-listed" });
      expect(problem.distances.filter(Number.isFinite).length).toBe(pairs(5, isListed).length);
    }
  });

  test("a pair that is listed both ways keeps each cost, and one that is not listed stays forbidden", async () => {
    const listed = (a, b) => Math.abs(a - b) === 1 || (a === 0 && b === 2);
    const { problem, warnings } = await readTables({
      costs: longTable("from,to,km", pairs(4, listed), name, (a, b) => 10 * a + b),
    });
    expectCosts(problem, name, 4, (a, b) =>
      a === b ? 0 : listed(a, b) ? 10 * a + b : listed(b, a) ? 10 * b + a : Infinity,
    );
    expect(warnings.join()).toContain("For the other way round");
  });
});

test.each([
  [
    "numbered sites and customers",
    longTable(
      "site,customer,cost",
      pairs(4, (a, b) => (a + 2 * b) % 3 < 2),
      String,
      () => 5,
    ),
  ],
  ["lanes among some of the same towns", "depot,customer,cost\nA,A,3\nA,B,4\nB,C,5\nD,C,6"],
])("%s stay as listed", async (_, costs) => {
  const { problem, warnings } = await readTables({ costs });
  expect([problem.distances.filter(Number.isFinite).length, warnings]).toEqual([
    costs.split("\n").length - 1,
    [],
  ]);
});

test("candidates among the customers serve themselves, and no other customer becomes one", async () => {
  const { problem } = await readTables({
    costs: longTable(
      "site,customer,km",
      pairs(4, (a, b) => a < 2 && a !== b),
      letter,
    ),
  });
  expect([problem.siteIds, problem.distances.filter((cost) => cost === 0).length]).toEqual([["A", "B"], 2]);
});

test("a cost of a whole demand does not hold the other way, and a demand is never made up", async () => {
  const costs = longTable(
    "site,customer,cost",
    pairs(3, (a, b) => a <= b),
    letter,
  );
  expect((await readTables({ costs, totals: true })).problem.distances.filter(Number.isFinite).length).toBe(
    6,
  );
  await expect(readTables({ costs: "from,to,km,demand\nA,B,1,5\nA,C,2,6\nB,C,3,6" })).rejects.toThrow(
    /no demand value/,
  );
  await expect(readTables({ costs: "customer,a\nx,1", pairs: "as-listed" })).rejects.toThrow(
    /for a long table/,
  );
});

test.each([
  ["A,B,town\n1,2,x\n3,4,y\n5,6,z"],
  ["A,customer,B\n1,x,2\n3,y,4\n5,z,6"],
  [",A,B,name\n0,1,2,x\n1,3,4,y\n2,5,6,z"],
])("a matrix's labels may stand in any column: %j", async (costs) => {
  const { siteIds, customerIds, distances } = (await readTables({ costs })).problem;
  expect([siteIds, customerIds, [...distances]]).toEqual([
    ["A", "B"],
    ["x", "y", "z"],
    [1, 2, 3, 4, 5, 6],
  ]);
});

test("a first row of 0, 1, 2 is a header, but not in distances along a line", async () => {
  const headed = await readTables({ costs: "0,1,2\n4.5,5,6\n7,8,9\n1,1,1\n2,2,2" });
  expect([headed.problem.customerIds.length, headed.warnings[0]]).toEqual([
    4,
    expect.stringContaining("labels, not costs"),
  ]);
  expect([...(await readTables({ costs: "0,1,2\n1,0,1\n2,1,0" })).problem.distances]).toEqual([
    0, 1, 2, 1, 0, 1, 2, 1, 0,
  ]);
  const sites = "id\n1\n2\n3\n4";
  await expect(readTables({ costs: ",0,1,2\nx,1,2,3", sites })).rejects.not.toThrow(/Did you mean/);
});

test("the quick way through a matrix reads each number to the bit, however it is written", async () => {
  const SPELLINGS = [
    (value) => String(Math.round(value)),
    (value) => value.toFixed(3),
    (value) => value.toFixed(12),
    (value) => String(value),
    (value) => value.toExponential(18),
    (value) => value.toExponential(18).replace(/e./, "$&0"),
    (value) => ` ${value.toFixed(1)} `,
    (value) => `"${value.toFixed(2)}"`,
  ];
  const LABELS = ["c", "cé𠮷", '"c, d"', '"c ""e"""', '"c\nf"', 'c 5" '];
  for (let seed = 0; seed < 200; seed++) {
    const random = seeded(seed);
    const [delimiter, ending] = [[",", ";", "\t"][seed % 3], ["\n", "\r\n", "\n\n"][random.below(3)]];
    const spell = () => SPELLINGS[seed % 2 ? random.below(SPELLINGS.length) : (seed >> 1) % SPELLINGS.length];
    const cells = times(70, () => times(3, () => spell()((random.uniform() - 0.1) * 10 ** random.below(4))));
    const label = (row) => LABELS[row < 62 ? 0 : random.below(LABELS.length)].replace("c", `c${row}`);
    const mark = delimiter === ";" ? "," : ".";
    const lines = cells.map((own, row) =>
      [label(row), ...own.map((cell) => cell.replace(".", mark))].join(delimiter),
    );
    const costs = [["customer", "A", "B", "C"].join(delimiter), ...lines].join(ending);
    const { problem } = await readTables({ costs, decimal: mark });
    expect([...problem.distances], costs).toEqual(
      cells.flat().map((cell) => Number(cell.replaceAll('"', ""))),
    );
  }
});

test("thousands in a matrix are settled by a later number, and a fault has its place", async () => {
  const rows = times(100, (row) => `c${row};1.250;2.500`).join("\n");
  const { distances } = (await readTables({ costs: `customer;A;B\n${rows}\nz;1,5;3` })).problem;
  expect([distances[0], distances[199], distances[200]]).toEqual([1250, 2500, 1.5]);
  for (const cell of ["1e999", "1e", "1.2.3.4", "--1", "1x"])
    await expect(readTables({ costs: `customer;A;B\n${rows}\nz;0.5;${cell}` })).rejects.toThrow(
      /row 102, column C/,
    );
});

test("a decimal of 16 to 22 digits is rounded as `Number` rounds it, also beside a tie", () => {
  const random = seeded(1);
  let read = 0;
  for (let trial = 0; trial < 200_000; trial++) {
    // Whole numbers past 2⁵³ are often ties.
    const digits = times(16 + random.below(7), (at) => (at > 15 && trial % 2 ? 0 : random.below(10))).join(
      "",
    );
    const decimals = trial % 2 ? digits.length - 16 : random.below(23);
    const value = longDecimal(
      Number(digits.slice(0, 15)),
      Number(digits.slice(15)),
      digits.length - 15,
      decimals,
    );
    if (Number.isNaN(value)) continue;
    read++;
    if (value !== Number(`${digits}e-${decimals}`)) expect.fail(`${digits}e-${decimals} is not ${value}`);
  }
  expect(read).toBeGreaterThan(190_000);
});

test("a place may be spelt in another case on one side, and another spelling is warned of", async () => {
  const costs = longTable(
    "from,to,km",
    pairs(5, (a, b) => a <= b),
    letter,
  );
  const customers = "id\nA\nB\nC\nD\nE";
  expect(
    (await readTables({ costs: costs.replace(/^A/gm, "a"), customers })).problem.distances,
  ).not.toContain(Infinity);
  expect((await readTables({ costs: costs.replace(/^A/gm, "Z"), customers })).warnings.join()).toMatch(
    /"Z", "A" on one side only/,
  );
});
