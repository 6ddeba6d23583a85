import type { Costs } from "./costs/costs.js";
import type { Geometry } from "./costs/positions.js";
import { type CostSource, costsFrom } from "./costs/source.js";
import { optionError } from "./errors.js";
import { checkMatrixSize, fitsMatrix } from "./limits.js";
import { counted, listed, suggestion } from "./phrases.js";

/** A facility location problem. Make one with `facilityProblem` or a reader. */
export interface FacilityProblem {
  readonly siteIds: readonly string[];
  readonly customerIds: readonly string[];
  readonly fixedCosts: Float64Array;
  /**
   * At [customer × sites + site]. Infinity forbids the pair. A problem from positions or a long table
   * builds this matrix when it is first read, and is a matrix from then on.
   */
  readonly distances: Float64Array;
  /** Serving a customer costs its weight times the distance. */
  readonly weights: Float64Array;
  /** These two change a plan only under the option `capacities`. A capacity of Infinity is no limit. */
  readonly demands?: Float64Array;
  readonly capacities?: Float64Array;
  readonly geometry?: Geometry;
  /** The limit on open sites that a p-median file states. The option of `solve` outranks it. */
  readonly maxOpen?: number;
  /** The ids of sites that `solve` keeps open, as a table's column `required` marks them. */
  readonly required?: readonly string[];
  /** The unit of the distances, where it is known: "km", "mi", "m", "ft", "min" and so on. */
  readonly unit?: string;
  /** Where sites have sizes, each size is a site of its own, and at most one of a site's opens. */
  readonly sizes?: readonly { site: string; size: string }[];
  /** Each site's cost for a unit of demand. `distances` then has it too, but no reach counts it. */
  readonly handling?: Float64Array;
  /** @internal Doubts about the data, which every plan repeats among its warnings. */
  readonly doubts?: readonly string[];
  /** @internal What stands in for `distances` until they are read. */
  readonly source?: CostSource;
  /** @internal What `maxDistance` limits, where a table has distances beside its costs. NaN is unknown. */
  readonly lengths?: CostSource;
  /** @internal The weight of a unit of demand, where the weights are the demands at one rate. */
  readonly rate?: number;
}

/** A problem as plain data. Unlike a problem, it can be spread and cloned without building a matrix. */
export type ProblemParts = Omit<FacilityProblem, "distances" | "source"> & { source: CostSource };

/** A site's id, which is text; a number stands for the same digits. */
export type SiteId = string | number;

export function positionIds(count: number): string[] {
  const ids = new Array<string>(count);
  for (let index = 0; index < count; index++) ids[index] = String(index + 1);
  return ids;
}

/** The parts of a problem whose costs are totals, and whose sites and customers go by their positions. */
export function plainParts(fixedCosts: Float64Array, customers: number, source: CostSource): ProblemParts {
  return {
    siteIds: positionIds(fixedCosts.length),
    customerIds: positionIds(customers),
    fixedCosts,
    source,
    weights: new Float64Array(customers).fill(1),
  };
}

export function matrixParts(fixedCosts: Float64Array, values: Float64Array): ProblemParts {
  return plainParts(fixedCosts, values.length / fixedCosts.length, { kind: "matrix", values });
}

export function assemble({ source, ...rest }: ProblemParts): FacilityProblem {
  if (source.kind === "matrix") return Object.assign(rest, { distances: source.values });
  const [sites, customers] = [rest.siteIds.length, rest.customerIds.length];
  const problem = { ...rest, source } as FacilityProblem;
  const keep = (value: Float64Array) =>
    Reflect.defineProperty(problem, "distances", { value, writable: true, enumerable: true });
  let built: Float64Array | undefined;
  return Object.defineProperty(problem, "distances", {
    configurable: true,
    // A copy made by spreading gets the matrix where there can be one, and otherwise goes on without.
    enumerable: fitsMatrix(sites, customers),
    set: keep,
    get() {
      if (built) return built;
      checkMatrixSize(sites, customers, {}, "A matrix of distances");
      built = new Float64Array(sites * customers);
      costsFrom(source, sites).writeRows(0, customers, built);
      keep(built);
      return built;
    },
  });
}

/** A matrix that the caller has had in hand may have been edited or replaced, so it outranks the source. */
export function sourceOf(problem: FacilityProblem): CostSource {
  const { source } = problem;
  if (source && Object.getOwnPropertyDescriptor(problem, "distances")?.value === undefined) return source;
  return { kind: "matrix", values: problem.distances };
}

export function partsOf(problem: FacilityProblem): ProblemParts {
  const { siteIds, customerIds, fixedCosts, weights, demands, capacities, geometry } = problem;
  const { maxOpen, required, lengths, rate, unit, doubts, sizes, handling } = problem;
  const optional = Object.entries({
    demands,
    capacities,
    geometry,
    maxOpen,
    required,
    lengths,
    rate,
    unit,
    doubts,
    sizes,
    handling,
  });
  const given = Object.fromEntries(optional.filter(([, value]) => value !== undefined));
  return { siteIds, customerIds, fixedCosts, weights, ...given, source: sourceOf(problem) };
}

/** Gives a new problem its reader's warnings, which then go with every plan. */
export function withDoubts(problem: FacilityProblem, doubts: readonly string[]): FacilityProblem {
  return doubts.length > 0 ? Object.assign(problem, { doubts: [...doubts] }) : problem;
}

export function costsOf(problem: FacilityProblem): Costs {
  return costsFrom(sourceOf(problem), problem.siteIds.length);
}

/** How far apart the pairs are: their costs, unless the problem has distances beside those. */
export function lengthsOf(problem: FacilityProblem): Costs {
  return costsFrom(problem.lengths ?? sourceOf(problem), problem.siteIds.length);
}

/** The positions of the named sites, in order and each once. */
export function findSites(problem: FacilityProblem, ids: readonly SiteId[], option: string): number[] {
  if (ids.length === 0) return [];
  const positions = new Map(problem.siteIds.map((id, site) => [id, site]));
  const unknown = ids.map(String).filter((id) => !positions.has(id));
  if (unknown.length > 0) {
    const last = problem.siteIds.length;
    const isNumbered = problem.siteIds.every((id, site) => id === String(site + 1));
    const hint = isNumbered
      ? `The sites are numbered 1 to ${last}.`
      : suggestion(unknown[0], problem.siteIds);
    throw optionError(
      `\`${option}\` names ${counted(unknown.length, "unknown site")}: ${listed(unknown)}. ${hint}`,
    );
  }
  return [...new Set(ids.map((id) => positions.get(String(id)) as number))].sort((a, b) => a - b);
}
