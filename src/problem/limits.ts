import { InputError, type Place } from "./errors.js";
import { counted, grouped } from "./phrases.js";

/** Sites × customers in a matrix. A cost takes up to 16 bytes of Wasm's 4 GiB, and 8 more in the problem. */
export const MAX_COSTS = 200_000_000;
export const MAX_PLACES = 10_000_000;
/** The rows of a long table. A pair takes 24 bytes of Wasm's memory, and 12 more in the problem. */
export const MAX_PAIRS = 50_000_000;
/** Leaves room to add up every cost, and penalties on top, without overflow. */
export const MAX_MAGNITUDE = 1e100;

export function megabytes(bytes: number): string {
  return `${grouped(Math.ceil(bytes / 1e6))} MB`;
}

export function checkPlaces(sites: number, customers: number, place: Place = {}): void {
  if (Math.max(sites, customers) <= MAX_PLACES) return;
  const size = `${counted(sites, "site")} and ${counted(customers, "customer")}`;
  throw new InputError(`${size} are too many. The limit is ${grouped(MAX_PLACES)} of each.`, place, "limit");
}

export function fitsMatrix(sites: number, customers: number): boolean {
  return sites * customers <= MAX_COSTS;
}

/** `user` is whatever needs a cost for every pair. */
export function checkMatrixSize(
  sites: number,
  customers: number,
  place: Place = {},
  user = "A matrix",
): void {
  checkPlaces(sites, customers, place);
  if (fitsMatrix(sites, customers)) return;
  const size = `${counted(sites, "site")} and ${counted(customers, "customer")}`;
  const limit = `The limit is ${counted(MAX_COSTS, "cost")} (sites × customers)`;
  const others = "The default search has no such limit on positions or a long table";
  throw new InputError(
    `${user} for ${size} would need about ${megabytes(22 * sites * customers)}. ${limit}. ${others}.`,
    place,
    "limit",
  );
}

export function fewerThreads(had: number, wanted: number): string {
  return `There was memory for ${had} of ${counted(wanted, "thread")}. That changes only the speed.`;
}
