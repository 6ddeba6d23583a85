import { type Allocation, setParts } from "../../problem/allocation.js";
import { InputError, type Place } from "../../problem/errors.js";
import { type FacilityProblem, lengthsOf } from "../../problem/facility.js";
import { counted, listed, show } from "../../problem/phrases.js";
import { type Share, UNSERVED, wrongSum } from "../../problem/shares.js";
import type { Names } from "./names.js";

/** A customer at a site, as a file has it. The site is null if it is unserved, and `share` is undefined where the file has no shares at all. */
export interface StatedPart {
  customer: unknown;
  site: unknown;
  share?: unknown;
  /** What the file says of the pair, by which an edit is told from a plan as it was saved. */
  demand?: unknown;
  distance?: unknown;
  cost?: unknown;
}

const UNSTATED = -2;

/** A spreadsheet may have saved a figure with fewer digits. */
export function isAbout(stated: number | undefined, actual: number): boolean {
  return stated !== undefined && Math.abs(stated - actual) <= 1e-8 * Math.abs(actual);
}

/** NaN where the cell has none. */
function numberIn(cell: unknown): number {
  if (typeof cell === "string") return cell === "" ? NaN : Number(cell.replace(",", "."));
  return typeof cell === "object" && cell !== null && "value" in cell
    ? Number(cell.value)
    : Number(cell ?? NaN);
}

/** Who serves whom, as it is read from a file, in a few bytes for each customer. */
export class StatedParts {
  count = 0;
  hasShares = false;
  /** The sum of the parts' stated costs, and whether each has the distance of its pair. */
  cost = 0;
  hasOwnDistances = true;
  /** What a unit costs where a row that was saved as unserved says so. */
  unservedCost: number | undefined;
  /** The first site that the problem lacks. A plan's sites may be wanted though its customers have changed, so faults wait. */
  unknownSite: InputError | undefined;
  private fault: InputError | undefined;
  private readonly sites: Int32Array;
  private readonly splits = new Map<number, { parts: Share[]; place: Place }>();
  /** Where a format states each customer's main site beside its parts. */
  private mains: Int32Array | undefined;
  private readonly lengths;

  constructor(
    problem: FacilityProblem,
    private readonly names: { sites: Names; customers: Names },
    private readonly file: string,
  ) {
    this.sites = new Int32Array(problem.customerIds.length).fill(UNSTATED);
    this.lengths = lengthsOf(problem);
  }

  add(part: StatedPart, row?: number): void {
    this.count++;
    this.hasShares ||= part.share !== undefined;
    const pair = this.pairOf(part, row);
    if (!pair) return;
    const { customer, site } = pair;
    const share = numberIn(part.share ?? 1);
    if (!(share > 0 && share <= 1))
      this.refuse(`A share is above 0 and up to 1, and this is ${show(part.share)}.`, row);
    this.weigh(part, customer, site);
    const earlier = this.sites[customer];
    this.sites[customer] = site;
    if (earlier === UNSTATED && share === 1) return;
    const whole = earlier === UNSTATED ? [] : [{ site: earlier, share: 1 }];
    const parts = this.splits.get(customer)?.parts ?? whole;
    const same = parts.find((other) => other.site === site);
    if (same) same.share += share;
    else parts.push({ site, share });
    this.splits.set(customer, { parts, place: { file: this.file, row } });
  }

  addMain(part: StatedPart): void {
    const pair = this.pairOf(part, undefined);
    if (!pair) this.count++;
    this.mains ??= new Int32Array(this.sites.length).fill(UNSTATED);
    if (pair) this.mains[pair.customer] = pair.site;
  }

  /** Gives each customer with no parts its main site. */
  fillFromMains(): void {
    for (const [customer, site] of this.mains?.entries() ?? []) {
      if (this.sites[customer] !== UNSTATED || site === UNSTATED) continue;
      this.sites[customer] = site;
      this.count++;
      this.cost = NaN;
      this.hasOwnDistances = false;
    }
  }

  refuse(message: string, row?: number): void {
    this.fault ??= new InputError(message, { file: this.file, row });
  }

  /** The parts, or what is wrong unless they serve each customer exactly once. */
  allocation(): (Allocation & { sites: Int32Array }) | InputError {
    if (this.fault) return this.fault;
    const { ids } = this.names.customers;
    if (this.sites.includes(UNSTATED)) {
      const missing = ids.filter((_, customer) => this.sites[customer] === UNSTATED);
      const message = `The plan has no site for ${counted(missing.length, "customer")}: ${listed(missing)}.`;
      return new InputError(message, { file: this.file });
    }
    const allocation = { sites: this.sites, splits: new Map() };
    for (const [customer, { parts, place }] of this.splits) {
      const complaint = wrongSum(parts);
      if (complaint) return new InputError(`The shares of ${show(ids[customer])} ${complaint}.`, place);
      setParts(allocation, customer, parts);
    }
    return allocation;
  }

  /** The customers whose stated main site has none of their largest parts, each with that site. */
  disputes({ sites, splits }: Allocation): Map<number, number> {
    const disputes = new Map<number, number>();
    for (const [customer, site] of this.mains?.entries() ?? []) {
      if (site === UNSTATED || site === sites[customer]) continue;
      const shareAt = (wanted: number) => splits.get(customer)?.find((part) => part.site === wanted)?.share;
      if (!isAbout(shareAt(site), shareAt(sites[customer]) ?? 1)) disputes.set(customer, site);
    }
    return disputes;
  }

  private pairOf(part: StatedPart, row: number | undefined): { customer: number; site: number } | undefined {
    const { sites, customers } = this.names;
    const lack = part.customer === undefined ? "customer" : part.site === undefined && "site";
    if (lack) this.refuse(`An entry of who serves whom names no ${lack}.`, row);
    const site = part.site === null ? UNSERVED : sites.positionOf(part.site);
    // After a fault the rest are not wanted, and to look up each of a million unknown names is slow.
    const customer = this.fault ? undefined : customers.positionOf(part.customer);
    if (site !== undefined && customer !== undefined) return { customer, site };
    const place = { file: this.file, row };
    if (site === undefined) this.unknownSite ??= sites.unknown(part.site, place);
    this.fault ??= customer === undefined ? customers.unknown(part.customer, place) : this.unknownSite;
    return undefined;
  }

  private weigh(part: StatedPart, customer: number, site: number): void {
    const [cost, distance] = [numberIn(part.cost), numberIn(part.distance)];
    this.cost += cost;
    if (site !== UNSERVED) this.hasOwnDistances &&= isAbout(distance, this.lengths.distance(customer, site));
    else if (!Number.isNaN(distance)) this.hasOwnDistances = false;
    else if (cost === 0 || cost / numberIn(part.demand) > 0)
      this.unservedCost ||= cost && Number((cost / numberIn(part.demand)).toPrecision(15));
  }
}
