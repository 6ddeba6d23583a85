// The trips from the sites to the customers, as a problem's costs.
import type { CostSource } from "../problem/costs/source.js";
import { InputError } from "../problem/errors.js";
import type { ProblemParts } from "../problem/facility.js";
import { fitsMatrix, MAX_PAIRS } from "../problem/limits.js";
import { counted, listed } from "../problem/phrases.js";
import { contract } from "./graph.js";
import type { Joints } from "./joints.js";
import { adjacency, type Network } from "./network.js";
import type { Reached } from "./searcher.js";
import { searchAll } from "./searches.js";
import type { Terms } from "./terms.js";

export type Places = Pick<ProblemParts, "siteIds" | "customerIds" | "geometry">;

function tooMany(what: string): InputError {
  return new InputError(
    `${what} are too many trips. Give a \`maxDistance\` or a \`within\` that leaves fewer than ${counted(MAX_PAIRS, "trip")}.`,
    {},
    "limit",
  );
}

export function checkTrips(
  { siteIds: { length: sites }, customerIds: { length: customers } }: Places,
  { reach }: Terms,
): void {
  if (reach === Infinity && !fitsMatrix(sites, customers))
    throw tooMany(`${counted(sites, "site")} and ${counted(customers, "customer")}`);
}

/** A matrix or, under a reach, the pairs within it. */
export async function tripsOf(
  network: Network,
  { points, offRoad }: Joints,
  places: Places,
  terms: Terms,
): Promise<CostSource> {
  const { siteIds, customerIds, geometry } = places;
  const [{ reach }, sites, customers] = [terms, siteIds.length, customerIds.length];
  const graph = contract(network, points);
  const [targets, nodeOf] = [
    new Int32Array(graph.starts.length - 1).fill(-1),
    (place: number) => graph.nodes[points[place]] ?? -1,
  ];
  let count = 0;
  for (let customer = 0; customer < customers; customer++)
    if (targets[nodeOf(sites + customer)] < 0) targets[nodeOf(sites + customer)] = count++;
  const { starts, heads: members } = adjacency(
    count,
    (visit) => {
      for (let customer = 0; customer < customers; customer++)
        if (nodeOf(sites + customer) >= 0) visit(targets[nodeOf(sites + customer)], customer, 0);
    },
    false,
  );
  const isSameSpot = (site: number, customer: number) =>
    [0, 1].every((axis) => geometry?.sites[2 * site + axis] === geometry?.customers[2 * customer + axis]);
  const isReached = new Uint8Array(customers);
  function eachTrip(
    { site, targets: found, distances }: Reached,
    visit: (customer: number, site: number, cost: number) => void,
  ): void {
    for (let at = 0; at < found.length; at++) {
      for (let member = starts[found[at]]; member < starts[found[at] + 1]; member++) {
        const customer = members[member];
        // Nobody goes out to the road and back to get to where they are.
        const isThere = distances[at] === 0 && isSameSpot(site, customer);
        const cost = isThere ? 0 : offRoad[site] + distances[at] + offRoad[sites + customer];
        if (cost <= reach) visit(customer, site, cost);
      }
    }
  }
  const sources = [...siteIds.keys()]
    .map((site) => ({ site, node: nodeOf(site), reach }))
    .filter(({ node }) => node >= 0);
  const values = new Float64Array(reach < Infinity ? 0 : sites * customers).fill(Infinity);
  const all: Reached[] = [];
  let pairs = 0;
  await searchAll(graph, targets, sources, terms, (reached) => {
    eachTrip(reached, (customer, site, cost) => {
      isReached[customer] = 1;
      if (reach < Infinity) pairs++;
      else values[customer * sites + site] = cost;
    });
    if (reach < Infinity) all[reached.site] = reached;
    if (pairs > MAX_PAIRS) throw tooMany(`Those within ${reach}`);
  });
  const stranded = customerIds.filter((_, customer) => !isReached[customer] && points[sites + customer] >= 0);
  if (stranded.length > 0)
    terms.warnings.push(
      `No site can reach ${counted(stranded.length, "customer")} by road${reach < Infinity ? ` within ${reach}` : ""}: ${listed(stranded)}.`,
    );
  if (reach === Infinity) return { kind: "matrix", values };
  const lists = adjacency(customers, (visit) => {
    for (const { site } of sources) eachTrip(all[site], visit);
  });
  return {
    kind: "pairs",
    siteCount: sites,
    starts: lists.starts,
    sites: lists.heads,
    values: lists.costs,
    reach,
  };
}
