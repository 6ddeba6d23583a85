import { type Costs, nearestAmong } from "./costs/costs.js";
import { RestrictedCosts } from "./costs/restricted.js";
import { InfeasibleError, optionError } from "./errors.js";
import { costsOf, type FacilityProblem, lengthsOf } from "./facility.js";
import { counted, listed, show } from "./phrases.js";

/** For each customer that has any, the sites that may not serve it. */
export type Forbidden = ReadonlyMap<number, ReadonlySet<number>>;

/** A problem under the rules that say which pairs may be used. */
export interface Allowed {
  problem: FacilityProblem;
  /** Infinity for each pair that may not. */
  costs: Costs;
  maxDistance: number;
  forbidden: Forbidden;
  /** What leaving each customer unserved costs, where that is allowed. */
  penalties?: Float64Array;
}

/** Refuses a distance that is longer than any that the problem's pairs were looked for within. */
export function checkReach(problem: FacilityProblem, options: object): void {
  const own = problem.lengths ?? problem.source;
  const reach = (own?.kind === "pairs" && own.reach) || Infinity;
  const past = Object.entries(options).find(
    ([name, value]) => /^(within|maxDistance|spacing)$/.test(name) && value > reach,
  );
  if (past)
    throw optionError(
      `\`${past[0]}\` is ${past[1]}, and this problem has only the trips within ${reach}. Read its roads again with that reach.`,
    );
}

/** `user` is the option that needs them. */
export function checkLengths(problem: FacilityProblem, user: string): void {
  const { lengths, siteIds, customerIds } = problem;
  if (lengths?.kind !== "pairs") return;
  const pair = lengths.values.findIndex(Number.isNaN);
  if (pair < 0) return;
  const customer = customerIds[lengths.starts.findLastIndex((start) => start <= pair)];
  const names = `${show(siteIds[lengths.sites[pair]])} and ${show(customer)}`;
  throw optionError(`\`${user}\` needs a distance for each pair, and the table has no number for ${names}.`);
}

export function allow(
  problem: FacilityProblem,
  maxDistance = Infinity,
  forbidden: Forbidden = new Map(),
): Allowed {
  const hasLengths = maxDistance < Infinity && problem.lengths;
  if (hasLengths) checkLengths(problem, "maxDistance");
  const rules = { maxDistance, forbidden, lengths: hasLengths ? lengthsOf(problem) : undefined };
  const isRestricted = maxDistance < Infinity || forbidden.size > 0;
  const costs = isRestricted
    ? new RestrictedCosts(costsOf(problem), problem.siteIds.length, rules)
    : costsOf(problem);
  return { problem, costs, maxDistance, forbidden };
}

/** How far apart the pairs are that may be used. */
export function allowedLengths({ problem, forbidden }: Allowed, maxDistance: number): Costs {
  return new RestrictedCosts(lengthsOf(problem), problem.siteIds.length, {
    maxDistance,
    forbidden,
    lengths: undefined,
  });
}

/** The least `maxDistance` at which each of these customers has one of the sites. */
function leastRadius(allowed: Allowed, customers: number[], sites: readonly number[]): number {
  const lengths = allowedLengths(allowed, Infinity);
  const nearest = nearestAmong(lengths, sites);
  return customers.reduce((radius, customer) => {
    const site = nearest(customer);
    return Math.max(radius, site < 0 ? Infinity : lengths.distance(customer, site));
  }, -Infinity);
}

/** Rounds up to six digits, so that the figure works when it is typed back in. */
function roundedUp(value: number): number {
  const short = Number(value.toPrecision(6));
  return short >= value ? short : Number((short + 10 ** (Math.floor(Math.log10(value)) - 5)).toPrecision(6));
}

/** None of `sites`, which are those of this `kind`, may serve these customers. */
export function unservedError(
  allowed: Allowed,
  customers: number[],
  sites: readonly number[],
  kind: "open" | "allowed",
  limit = "maxDistance",
): InfeasibleError {
  const { problem, maxDistance } = allowed;
  const ids = customers.map((customer) => problem.customerIds[customer]);
  const within =
    maxDistance < Infinity ? ` ${limit === "within" ? "" : "within "}\`${limit}\` ${maxDistance}` : "";
  const radius = within ? leastRadius(allowed, customers, sites) : Infinity;
  const hint = radius < Infinity ? ` The least that reaches everyone is ${roundedUp(radius)}.` : "";
  const who = `${counted(ids.length, "customer")}${within}: ${listed(ids)}`;
  return new InfeasibleError(`No ${kind} site can serve ${who}.${hint}`, { customers: ids });
}
