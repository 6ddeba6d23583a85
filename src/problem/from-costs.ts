import { checkOptions, LIST } from "./checks.js";
import { InputError } from "./errors.js";
import { matrixParts, type ProblemParts } from "./facility.js";
import { checkMatrixSize } from "./limits.js";
import { counted } from "./phrases.js";
import { ARRAY, checkIds, checkNumbers, RANGES } from "./soundness.js";

export interface FacilityData {
  fixedCosts: ArrayLike<number>;
  /** serviceCosts[customer][site]. Infinity forbids the pair. */
  serviceCosts: ArrayLike<ArrayLike<number>>;
  /** For the option `capacities`. The service costs are of a whole demand already. Infinity is no limit. */
  demands?: ArrayLike<number>;
  capacities?: ArrayLike<number>;
  /** A number stands for the same digits. */
  siteIds?: readonly (string | number)[];
  customerIds?: readonly (string | number)[];
}

export function checkedIds(given: readonly unknown[], count: number, name: string): string[] {
  if (given.length !== count)
    throw new InputError(`${name} has ${counted(given.length, "id")}, not ${count}.`);
  const ids = Array.from(given, (id) => (Number.isFinite(id) ? String(id) : id));
  checkIds(ids, name);
  return ids as string[];
}

export function checkNotEmpty(sites: number, customers: number): void {
  if (sites * customers === 0) throw new InputError("A problem needs at least one site and one customer.");
}

/** Checks and copies a matrix of costs. */
export function partsFromCosts(data: FacilityData): ProblemParts {
  const checks = {
    fixedCosts: ARRAY,
    serviceCosts: LIST,
    demands: ARRAY,
    capacities: ARRAY,
    siteIds: LIST,
    customerIds: LIST,
  };
  checkOptions(data, checks, ["fixedCosts", "serviceCosts"]);
  const sites = data.fixedCosts.length;
  const customers = data.serviceCosts.length;
  checkNotEmpty(sites, customers);
  checkMatrixSize(sites, customers);
  checkNumbers(data.fixedCosts, "fixedCosts", RANGES.fixedCosts, sites, "site");
  if (data.demands) checkNumbers(data.demands, "demands", RANGES.demands, customers, "customer");
  if (data.capacities) checkNumbers(data.capacities, "capacities", RANGES.capacities, sites, "site");
  const distances = new Float64Array(sites * customers);
  for (let customer = 0; customer < customers; customer++) {
    const row = data.serviceCosts[customer];
    checkNumbers(row, `serviceCosts[${customer}]`, RANGES.distances, sites, "site");
    distances.set(row, customer * sites);
  }
  return {
    ...matrixParts(Float64Array.from(data.fixedCosts), distances),
    ...(data.demands && { demands: Float64Array.from(data.demands) }),
    ...(data.capacities && { capacities: Float64Array.from(data.capacities) }),
    ...(data.siteIds && { siteIds: checkedIds(data.siteIds, sites, "siteIds") }),
    ...(data.customerIds && { customerIds: checkedIds(data.customerIds, customers, "customerIds") }),
  };
}
