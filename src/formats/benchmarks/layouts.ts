import { InputError } from "../../problem/errors.js";
import { matrixParts, type ProblemParts, plainParts } from "../../problem/facility.js";
import { checkMatrixSize } from "../../problem/limits.js";
import type { Scanner } from "./scanner.js";
import { type Graph, shortestPaths } from "./shortest-paths.js";

/** How a benchmark format orders its numbers. Counts include the header. */
export interface Layout {
  name: string;
  /** Whether the file lists a cost for each pair. */
  hasMatrix: boolean;
  /** Where the records after the sites begin, in the formats that only line breaks tell apart. */
  recordStarts?(sites: number, customers: number): number[];
  count(sites: number, customers: number): number;
  build(scanner: Scanner, sites: number, customers: number): ProblemParts;
}

export function every(values: Float64Array, first: number, step: number, count: number): Float64Array {
  return new Float64Array(count).map((_, index) => values[first + index * step]);
}

export function pairs(values: Float64Array, first: number, step: number, count: number): Float64Array {
  return new Float64Array(2 * count).map((_, index) => values[first + (index >> 1) * step + (index & 1)]);
}

const steps = (first: number, step: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) => first + index * step);

/** Takes each site's capacity and fixed cost from the head of a file, before its numbers are moved. */
function sitesFirst(values: Float64Array, sites: number) {
  const [capacities, fixedCosts] = [every(values, 2, 2, sites), every(values, 3, 2, sites)];
  // Uncapacitated files fill the column with a word or with zeros.
  const hasCapacities = capacities.some((capacity) => capacity > 0 && capacity < Infinity);
  return (distances: Float64Array, demands: Float64Array): ProblemParts => ({
    ...matrixParts(fixedCosts, distances),
    demands,
    ...(hasCapacities && { capacities }),
  });
}

const OR_LIBRARY: Layout = {
  name: "OR-Library",
  hasMatrix: true,
  recordStarts: (sites, customers) => steps(2 + 2 * sites, sites + 1, customers),
  count: (sites, customers) => 2 + 2 * sites + customers * (sites + 1),
  build({ values }, sites, customers) {
    const first = 2 + 2 * sites;
    const build = sitesFirst(values, sites);
    const demands = every(values, first, sites + 1, customers);
    // The costs close ranks in place, so a large file is never held twice.
    for (let customer = 0; customer < customers; customer++) {
      const row = first + customer * (sites + 1) + 1;
      values.copyWithin(customer * sites, row, row + sites);
    }
    return build(values.subarray(0, sites * customers), demands);
  },
};

/** Holmberg's layout has the sites, then all demands, then the costs: a record for each site, or for each customer. */
function demandsFirst(name: string, recordsAre: "site" | "customer"): Layout {
  return {
    name,
    hasMatrix: true,
    recordStarts(sites, customers) {
      const [length, count] = recordsAre === "site" ? [customers, sites] : [sites, customers];
      return [2 + 2 * sites, ...steps(2 + 2 * sites + customers, length, count)];
    },
    count: OR_LIBRARY.count,
    build({ values }, sites, customers) {
      const first = 2 + 2 * sites + customers;
      const costs = values.subarray(first, first + sites * customers);
      const distances =
        recordsAre === "site"
          ? costs.map((_, at) => costs[(at % sites) * customers + Math.floor(at / sites)])
          : costs;
      return sitesFirst(values, sites)(distances, values.slice(first - customers, first));
    },
  };
}

const UFLLIB: Layout = {
  name: "UflLib",
  hasMatrix: true,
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

const COURSE: Layout = {
  name: "course",
  hasMatrix: false,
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

/** The header has the numbers of nodes, of edges and of sites to open. Costs are the shortest paths. */
const PMED: Layout = {
  name: "pmed",
  hasMatrix: false,
  count: (_, edges) => 3 + 3 * edges,
  build(scanner, nodes, edges) {
    const { values } = scanner;
    const isNode = (value: number) => Number.isInteger(value) && value >= 1 && value <= nodes;
    checkMatrixSize(nodes, nodes, scanner.placeOf(0), "The matrix of shortest paths");
    if (!isNode(values[2]))
      throw new InputError(
        `p is ${values[2]}, but must be a whole number from 1 to ${nodes}.`,
        scanner.placeOf(2),
      );
    const graph: Graph = Array.from({ length: nodes }, () => new Map());
    for (let at = 3; at < 3 + 3 * edges; at += 3) {
      const [from, to, length] = values.subarray(at, at + 3);
      if (!isNode(from) || !isNode(to) || length < 0) {
        const rule = `An edge joins two nodes from 1 to ${nodes}, with a length of at least 0`;
        throw new InputError(`${rule}, and this is ${from} ${to} ${length}.`, scanner.placeOf(at));
      }
      // The last of repeated edges counts.
      graph[from - 1].set(to - 1, length);
      graph[to - 1].set(from - 1, length);
    }
    return { ...matrixParts(new Float64Array(nodes), shortestPaths(graph)), maxOpen: values[2] };
  },
};

export const LAYOUTS = {
  orlib: OR_LIBRARY,
  holmberg: demandsFirst("Holmberg", "site"),
  "holmberg-transposed": demandsFirst("transposed Holmberg", "customer"),
  ufllib: UFLLIB,
  course: COURSE,
  pmed: PMED,
};
export type LayoutName = keyof typeof LAYOUTS;
