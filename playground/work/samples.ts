// Each sample is a list of files, so that it can be downloaded and given to the command.
import customers from "../../examples/iberia/customers.csv";
import sites from "../../examples/iberia/sites.csv";
import { type GenerateOptions, generateProblem } from "../../src/facility/generate.js";
import { orLibraryLines } from "../../src/formats/benchmarks/instance-writer.js";
import { csvText } from "../../src/formats/csv-text.js";
import type { Geometry } from "../../src/problem/costs/positions.js";
import { demandsOf } from "../../src/problem/demands.js";
import type { Typed } from "../state/fields.js";
import type { Action } from "../state/reduce.js";

const tablesOf = (...texts: string[]) =>
  ["sites.csv", "customers.csv"].map((name, side) => new File([texts[side]], name));

function generated(options: GenerateOptions): File[] {
  const problem = generateProblem(options);
  const { fixedCosts, capacities, geometry } = problem;
  // Distances in a unit square count ten times.
  const scale = capacities ? 10 : 1;
  const at = (side: keyof Geometry & ("sites" | "customers"), index: number) =>
    [0, 1].map((axis) => Number((scale * (geometry as Geometry)[side][2 * index + axis]).toFixed(3)));
  const siteRows = Array.from(fixedCosts, (cost, site) => [
    `S${site + 1}`,
    ...at("sites", site),
    Math.round(cost),
    capacities?.[site],
  ]);
  const customerRows = Array.from(demandsOf(problem), (demand, customer) => [
    `C${customer + 1}`,
    ...at("customers", customer),
    demand,
  ]);
  return tablesOf(
    csvText(
      [["name", "x", "y", "fixed cost", "capacity"], ...siteRows].map((cells) =>
        cells.slice(0, capacities ? 5 : 4),
      ),
    ),
    csvText([["name", "x", "y", "demand"], ...customerRows]),
  );
}

/** Each has its files, and the values of any fields. */
export const SAMPLES: Record<string, () => { files: File[]; typed?: Typed }> = {
  "Warehouses for Iberia": () => ({ files: tablesOf(sites, customers) }),
  "100 sites on a plain": () => ({ files: generated({ sites: 100, customers: 1000, seed: 5 }) }),
  "100,000 customers": () => ({ files: generated({ sites: 300, customers: 100_000 }) }),
  "50 sites with capacities": () => ({
    files: generated({ family: "cornuejols", sites: 50, customers: 300 }),
    typed: { capacities: "split" },
  }),
  "Random costs, hard to prove": () => ({
    files: [
      new File(
        [...orLibraryLines(generateProblem({ family: "koerkel-ghosh", sites: 250, customers: 250 }))],
        "random.txt",
      ),
    ],
  }),
};

export const sampleAction = (name: string): Action => ({ type: "sample", name, ...SAMPLES[name]() });
