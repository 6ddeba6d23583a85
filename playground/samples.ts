import customers from "../examples/iberia/customers.csv";
import sites from "../examples/iberia/sites.csv";
import { readTables, type TableResult } from "../src/entries/tables.js";
import { type GenerateOptions, generateProblem } from "../src/index.js";

const generated = (options: GenerateOptions) => async (): Promise<TableResult> => ({
  problem: generateProblem(options),
  notes: [`Generated from seed ${options.seed}`],
  warnings: [],
});

export const SAMPLES: Record<string, () => Promise<TableResult>> = {
  "100 sites on a plain": generated({ sites: 100, customers: 1000, seed: 5 }),
  "Warehouses for Iberia": () => readTables({ sites, customers, rate: 1.2 }),
  "600 sites on a plain": generated({ sites: 600, customers: 5000, seed: 1 }),
  "50 sites with capacities": generated({ family: "cornuejols", sites: 50, customers: 300, seed: 1 }),
  "Random costs, hard to prove": generated({ family: "koerkel-ghosh", sites: 250, customers: 250, seed: 1 }),
};
