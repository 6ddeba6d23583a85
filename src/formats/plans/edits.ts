// A saved plan says some things twice, so an edit to it leaves it at odds with itself. Its stated figures tell which part
// is as it was saved. The other part counts, and whatever is set aside gets a warning.
import { type Allocation, forEachPart, setParts, UNSERVED } from "../../problem/allocation.js";
import { nearestAmong } from "../../problem/costs/costs.js";
import { InputError } from "../../problem/errors.js";
import { costsOf, type FacilityProblem } from "../../problem/facility.js";
import { counted, listed } from "../../problem/phrases.js";
import { isAbout, type StatedParts } from "./stated-parts.js";
import type { Statement, Totals } from "./statement.js";

type Assignment = Allocation & { sites: Int32Array };

/** The plan that a file means. */
export interface Meant extends Pick<Totals, "capacities" | "unservedCost"> {
  /** Absent where each customer goes to its cheapest open site, or is to be assigned anew. */
  allocation?: Allocation;
  warnings: string[];
}

/** What customers pay under a statement's open sites. */
export class Charges {
  private readonly costs;

  constructor(
    private readonly problem: FacilityProblem,
    private readonly open: Set<number>,
    private readonly unservedCost: number | undefined,
  ) {
    this.costs = costsOf(problem);
  }

  get fixed(): number {
    return [...this.open].reduce((sum, site) => sum + this.problem.fixedCosts[site], 0);
  }

  at(customer: number, site: number): number {
    const { weights, demands } = this.problem;
    if (site === UNSERVED) return (this.unservedCost ?? 0) * (demands?.[customer] ?? 1);
    const distance = this.costs.distance(customer, site);
    return distance === Infinity ? distance : distance * weights[customer];
  }

  of(allocation: Allocation): number {
    let sum = 0;
    forEachPart(allocation, (customer, site, share) => {
      sum += this.at(customer, site) * share;
    });
    return sum;
  }

  /** Each customer at its cheapest open site; unserved only if it has none, or a penalty that is less. */
  cheapest(): Assignment {
    const nearest = nearestAmong(this.costs, [...this.open]);
    const sites = new Int32Array(this.problem.weights.length).map((_, customer) => {
      const site = nearest(customer);
      return this.unservedCost && this.at(customer, UNSERVED) < this.at(customer, site) ? UNSERVED : site;
    });
    return { sites, splits: new Map() };
  }
}

class Edits {
  readonly warnings: string[] = [];
  private readonly charges: Charges;
  /** What the customers paid when the plan was saved. */
  private readonly paid: number | undefined;
  private readonly isAsSaved: boolean;

  constructor(
    private readonly problem: FacilityProblem,
    private readonly statement: Statement,
    private readonly parts: StatedParts,
    readonly allocation: Assignment,
    unservedCost: number | undefined,
    private readonly file: string,
  ) {
    const { serviceCost, handlingCost = 0, penaltyCost = 0 } = statement.totals;
    this.charges = new Charges(problem, statement.open, unservedCost);
    this.paid = serviceCost === undefined ? parts.cost : serviceCost + handlingCost + penaltyCost;
    this.isAsSaved = isAbout(this.paid, this.charges.of(allocation));
  }

  /** Where a customer's site is stated twice and the two differ, takes the one that was changed. Says whether that moved any. */
  settleDisputes(): boolean {
    const disputes = this.parts.disputes(this.allocation);
    if (disputes.size === 0) return false;
    if (!this.isAsSaved) {
      this.warn(
        disputes.keys(),
        "have one site stated as their own and others in their parts. The parts are taken",
      );
      return false;
    }
    for (const [customer, site] of disputes) setParts(this.allocation, customer, [{ site, share: 1 }]);
    return true;
  }

  /** Whether the open sites were changed, and the customers left where they were. */
  get areSitesEdited(): boolean {
    const { open, totals } = this.statement;
    const serving = new Set<number>();
    forEachPart(this.allocation, (_, site) => site !== UNSERVED && serving.add(site));
    const { openCount = open.size, fixedCost = this.charges.fixed } = totals;
    const isReopened = openCount !== open.size || !isAbout(fixedCost, this.charges.fixed);
    const isAtOdds = [...serving].some((site) => !open.has(site)) || (isReopened && open.size > serving.size);
    return isAtOdds && (this.isAsSaved || this.parts.hasOwnDistances);
  }

  /** Without capacities: whether the plan means its customers to be elsewhere than at their cheapest open sites. */
  meansOtherSites(isMoved: boolean): boolean {
    const { charges, allocation, statement } = this;
    const cheapest = charges.cheapest();
    const isElsewhere = (customer: number) => {
      const [site, best] = [allocation.sites[customer], cheapest.sites[customer]];
      if (site === best) return false;
      const [own, least] = [charges.at(customer, site), charges.at(customer, best)];
      return site === UNSERVED ? own > least : !statement.open.has(site) || own > least;
    };
    const elsewhere = cheapest.sites.map((_, customer) => customer).filter(isElsewhere);
    if (elsewhere.length === 0) return false;
    if (isMoved || this.isAsSaved || isAbout(this.paid, charges.of(cheapest))) return true;
    this.warn(elsewhere, "are not at their cheapest open site, and are costed as if they were");
    return false;
  }

  cheapest(): Allocation {
    return this.charges.cheapest();
  }

  private warn(customers: Iterable<number>, what: string): void {
    const ids = Array.from(customers, (customer) => this.problem.customerIds[customer]);
    this.warnings.push(
      `In ${this.file}, some customers ${what}. ${counted(ids.length, "customer")}: ${listed(ids)}.`,
    );
  }
}

/** `wantsAssignment` is the option of `readPlan`. */
export function meaningOf(
  problem: FacilityProblem,
  statement: Statement,
  wantsAssignment: boolean | undefined,
  file: string,
): Meant {
  const { totals } = statement;
  const parts = wantsAssignment === false ? undefined : statement.parts();
  if (!parts?.count) return { ...totals, warnings: [] };
  const isAllocated = totals.capacities !== undefined || parts.hasShares;
  const allocation = parts.allocation();
  if (allocation instanceof InputError) {
    if (wantsAssignment ?? isAllocated) throw allocation;
    const warnings = parts.unknownSite
      ? [`${parts.unknownSite.message} Its customers go to the open sites.`]
      : [];
    return { ...totals, warnings };
  }
  const stated = totals.unservedCost ?? parts.unservedCost;
  // Only a plan for coverage leaves customers out with no price on it, and so at no cost.
  const isPartial = !stated && (stated ?? totals.cost) !== undefined && leavesOut(allocation);
  const unservedCost = isPartial ? 0 : stated;
  const edits = new Edits(problem, statement, parts, allocation, unservedCost, file);
  const isMoved = edits.settleDisputes();
  const capacities = isAllocated
    ? (totals.capacities ?? (allocation.splits.size > 0 ? "split" : "single"))
    : undefined;
  const meant = { capacities, unservedCost, warnings: edits.warnings };
  if (isMoved || !edits.areSitesEdited || (isPartial && isAllocated)) {
    const isMeant = wantsAssignment || isAllocated || isPartial || edits.meansOtherSites(isMoved);
    return { ...meant, allocation: isMeant ? allocation : undefined };
  }
  if (isAllocated)
    edits.warnings.push(`The open sites of ${file} were changed, so its customers are assigned anew.`);
  return { ...meant, allocation: isPartial ? edits.cheapest() : undefined };
}

function leavesOut({ sites, splits }: Assignment): boolean {
  return sites.includes(UNSERVED) || [...splits.values()].flat().some(({ site }) => site === UNSERVED);
}
