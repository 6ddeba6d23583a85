import type { Allowed } from "./allowed.js";
import type { Capacities } from "./capacities.js";
import { InfeasibleError, optionError } from "./errors.js";
import type { FacilityProblem, SiteId } from "./facility.js";
import { Loads } from "./loads.js";
import { counted, listed, show, suggestion } from "./phrases.js";
import { mainPart, type Share, type Splits, UNSERVED, wholly, wrongSum } from "./shares.js";

export { UNSERVED };

/** Who serves whom, by position. */
export interface Allocation {
  /** Each customer's site; of one that is split, the site of its largest part that is served. */
  sites: ArrayLike<number>;
  splits: Splits;
}

/** Who serves whom, by id, as a plan states it. */
export interface Assigned {
  /** Each customer's site, in input order; null where it goes unserved. */
  assignment?: readonly (SiteId | null)[];
  /** Every part of the customers that are split. */
  shares?: readonly { customer: string | number; site: SiteId | null; share: number }[];
}

export function forEachPart(
  { sites, splits }: Allocation,
  visit: (customer: number, site: number, share: number) => void,
): void {
  for (let customer = 0; customer < sites.length; customer++) {
    const parts = splits.size > 0 ? splits.get(customer) : undefined;
    if (parts) for (const { site, share } of parts) visit(customer, site, share);
    else visit(customer, sites[customer], 1);
  }
}

export function loadsOf(
  allocation: Allocation,
  { siteCapacities, demands, tolerance }: Pick<Capacities, "siteCapacities" | "demands" | "tolerance">,
): Loads {
  const loads = new Loads(siteCapacities, tolerance);
  forEachPart(allocation, (customer, site, share) => {
    if (site !== UNSERVED) loads.add(site, demands[customer] * share);
  });
  return loads;
}

/** Gives a customer these parts, which add up to about 1. */
export function setParts(
  allocation: Allocation & { sites: Int32Array },
  customer: number,
  parts: Share[],
): void {
  allocation.sites[customer] = mainPart(parts).site;
  if (parts.length > 1) allocation.splits.set(customer, wholly(parts));
  else allocation.splits.delete(customer);
}

function finder(ids: readonly string[], noun: string): (id: unknown, option: string) => number {
  const positions = new Map(ids.map((id, index) => [id, index]));
  return (id, option) => {
    const position = positions.get(String(id));
    if (position !== undefined) return position;
    throw optionError(`\`${option}\` names the unknown ${noun} ${show(id)}. ${suggestion(String(id), ids)}`);
  };
}

export function findAllocation(
  problem: FacilityProblem,
  { assignment = [], shares = [] }: Assigned,
): Allocation {
  const { siteIds, customerIds } = problem;
  if (assignment.length !== customerIds.length) {
    throw optionError(
      `\`assignment\` has ${counted(assignment.length, "site")}, and the problem has ${counted(customerIds.length, "customer")}.`,
    );
  }
  const [findNamed, findCustomer] = [
    finder(siteIds, "site"),
    finder(shares.length > 0 ? customerIds : [], "customer"),
  ];
  const findSite = (id: SiteId | null, option: string) => (id === null ? UNSERVED : findNamed(id, option));
  const splits: Allocation["splits"] = new Map();
  for (const [index, part] of shares.entries()) {
    if (!(typeof part?.share === "number" && part.share > 0 && part.share <= 1))
      throw optionError(`\`shares\`[${index}] needs a share above 0 and up to 1, not ${show(part?.share)}.`);
    const customer = findCustomer(part.customer, "shares");
    splits.set(customer, [
      ...(splits.get(customer) ?? []),
      { site: findSite(part.site, "shares"), share: part.share },
    ]);
  }
  const sites = assignment.map((id) => findSite(id, "assignment"));
  for (const [customer, parts] of splits) {
    const [id, complaint] = [show(customerIds[customer]), wrongSum(parts)];
    if (complaint) throw optionError(`The shares of ${id} ${complaint}.`);
    if (!parts.some(({ site }) => site === sites[customer]))
      throw optionError(`${id} is assigned to ${show(assignment[customer])}, which has none of its shares.`);
    if (parts.length > 1) splits.set(customer, wholly(parts));
    else splits.delete(customer);
  }
  return { sites, splits };
}

/** Refuses an allocation that uses a closed site or a pair that is not allowed. */
export function checkAllocation(
  { problem, costs }: Allowed,
  open: readonly number[],
  allocation: Allocation,
): void {
  const isOpen = new Set(open);
  const wrong = new Set<string>();
  let reason = "";
  forEachPart(allocation, (customer, site) => {
    if (site === UNSERVED || (isOpen.has(site) && costs.distance(customer, site) < Infinity)) return;
    wrong.add(problem.customerIds[customer]);
    reason ||= `${show(problem.siteIds[site])} ${isOpen.has(site) ? "may not serve the first" : "is not open"}`;
  });
  if (wrong.size === 0) return;
  const customers = [...wrong];
  throw new InfeasibleError(
    `The plan gives ${counted(wrong.size, "customer")} a site that cannot be used: ${listed(customers)}. ${reason}.`,
    { customers },
  );
}
