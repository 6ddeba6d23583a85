import { InputError } from "../problem/errors.js";
import { matrixParts, type ProblemParts, plainParts } from "../problem/facility.js";
import type { Scanner } from "./scanner.js";

/** How a benchmark format orders its numbers. Counts include the header. */
export interface Layout {
  name: string;
  count(sites: number, customers: number): number;
  build(scanner: Scanner, sites: number, customers: number): ProblemParts;
}

function every(values: Float64Array, first: number, step: number, count: number): Float64Array {
  return new Float64Array(count).map((_, index) => values[first + index * step]);
}

function pairs(values: Float64Array, first: number, step: number, count: number): Float64Array {
  return new Float64Array(2 * count).map((_, index) => values[first + (index >> 1) * step + (index & 1)]);
}

export const OR_LIBRARY: Layout = {
  name: "OR-Library",
  count: (sites, customers) => 2 + 2 * sites + customers * (sites + 1),
  build({ values }, sites, customers) {
    const first = 2 + 2 * sites;
    const capacities = every(values, 2, 2, sites);
    const fixedCosts = every(values, 3, 2, sites);
    const demands = every(values, first, sites + 1, customers);
    // The costs close ranks in place, so a large file is never held twice.
    for (let customer = 0; customer < customers; customer++) {
      const row = first + customer * (sites + 1) + 1;
      values.copyWithin(customer * sites, row, row + sites);
    }
    const problem = { ...matrixParts(fixedCosts, values.subarray(0, sites * customers)), demands };
    // Uncapacitated files fill the column with a word or with zeros.
    return capacities.some((capacity) => capacity > 0 && capacity < Infinity)
      ? { ...problem, capacities }
      : problem;
  },
};

export const UFLLIB: Layout = {
  name: "UflLib",
  count: (sites, customers) => 3 + sites * (customers + 2),
  build(scanner, sites, customers) {
    const { values } = scanner;
    const distances = new Float64Array(sites * customers);
    const firstNumber = values[3] === 0 ? 0 : 1;
    for (let site = 0; site < sites; site++) {
      const row = 3 + site * (customers + 2);
      if (values[row] !== firstNumber + site) {
        const message = `Expected the record of site ${firstNumber + site}, but it begins with ${values[row]}.`;
        throw new InputError(`${message} A number before it may be missing or extra.`, scanner.placeOf(row));
      }
      for (let customer = 0; customer < customers; customer++)
        distances[customer * sites + site] = values[row + 2 + customer];
    }
    return matrixParts(every(values, 4, customers + 2, sites), distances);
  },
};

export const COURSE: Layout = {
  name: "course",
  count: (sites, customers) => 2 + 4 * sites + 3 * customers,
  build({ values }, sites, customers) {
    const first = 2 + 4 * sites;
    const geometry = {
      kind: "planar" as const,
      sites: pairs(values, 4, 4, sites),
      customers: pairs(values, first + 1, 3, customers),
    };
    return {
      ...plainParts(every(values, 2, 4, sites), customers, { kind: "positions", geometry }),
      capacities: every(values, 3, 4, sites),
      demands: every(values, first, 3, customers),
      geometry,
    };
  },
};
