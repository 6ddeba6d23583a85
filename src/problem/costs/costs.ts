/** Takes a site within the limit, and returns the limit for the rest of the search. -Infinity ends it. */
export type Visit = (site: number, distance: number) => number;

/** Visits, in any order, the sites that may serve a customer from no farther than `limit`. */
export type Neighbours = (customer: number, limit: number, visit: Visit) => void;

/** The cost of each pair for a unit of weight, called its distance. Infinity forbids the pair. */
export interface Costs {
  distance(customer: number, site: number): number;
  /** Writes the distances of the customers from `first` up to `end`, a row of all sites for each. */
  writeRows(first: number, end: number, out: Float64Array): void;
  /** Prepares to search among these sites alone. */
  among(sites: readonly number[]): Neighbours;
}

/** Each customer's nearest of `sites`, the first of equals; -1 if none may serve it. */
export function nearestAmong(costs: Costs, sites: readonly number[]): (customer: number) => number {
  const neighbours = costs.among(sites);
  let nearest = -1;
  let least = Infinity;
  function visit(site: number, distance: number): number {
    if (distance < least || site < nearest) {
      nearest = site;
      least = distance;
    }
    return least;
  }
  return (customer) => {
    nearest = -1;
    least = Infinity;
    neighbours(customer, Number.MAX_VALUE, visit);
    return nearest;
  };
}
