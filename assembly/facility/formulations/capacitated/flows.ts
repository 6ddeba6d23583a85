import { greater, lesser } from "../../../inline/lanes";
import { add, at, get, put } from "../../../inline/memory";
import { NO_DEMAND, Supply } from "./costs";

/** So many of each customer's open sites are listed apart, so that a search need not step over the closed ones. */
export const SHORT_LIST: i32 = 8;

/** Some of a customer's demand at one site, in that site's list and in the customer's. */
@unmanaged
export class Part {
  amount: f64;
  customer: i32;
  entry: i32;
  next: usize;
  previous: usize;
  sibling: usize;
  padding: i32;
}

/**
 * The cheapest flows from some open sites to some customers. Each begins at its nearest, and each site's excess
 * is pushed along shortest paths to a site with room. From no tolls the cost only rises, so it is
 * a lower bound throughout. From guessed tolls it takes few paths, and ends only near the least.
 */
@unmanaged
export class Flows {
  cost: f64;
  /** The demand that found no room; a customer with no site counts for at least the mean demand. */
  shortfall: f64;
  work: f64;
  typicalToll: f64;
  /** The share by which a site is filled past its capacity: 0, or a part of τ where rounding leaves too little. */
  stretch: f64;
  /** See `dualOfFlows`. */
  credit: f64;
  openCount: i32;
  customerCount: i32;
  /** The open site whose excess is next. */
  cursor: i32;
  partCapacity: i32;
  partsUsed: i32;
  supply: Supply;
  /** A byte for each site and a 1 after them, then the open sites as a list. */
  open: usize;
  openSites: usize;
  customers: usize;
  /** For each customer: its first open entries, ending early only with the list's last; and its first part. */
  shortLists: usize;
  firstParts: usize;
  /** For each site: its load, what a unit of its room is worth, its first part, and a byte if an excess was stuck there. */
  loads: usize;
  tolls: usize;
  /** How far each toll last moved while they were guessed. */
  tollSteps: usize;
  heads: usize;
  isStuck: usize;
  /** For each site in a search: its distance, and the part and entry by which it was reached. Then the sites reached. */
  distances: usize;
  viaParts: usize;
  viaEntries: usize;
  reached: usize;
  parts: usize;
  freeParts: usize;

  /** A customer's open entry of this rank, given the one before it. After the last comes the list's end. */
  @inline openEntry(customer: i32, rank: i32, before: i32): i32 {
    if (rank < SHORT_LIST) return get<i32>(this.shortLists, SHORT_LIST * customer + rank);
    let entry = before + 1;
    while (!get<u8>(this.open, this.supply.siteAt(entry))) entry++;
    return entry;
  }
}

export function addFlow(flows: Flows, customer: i32, entry: i32, amount: f64): void {
  let part = changetype<Part>(get<usize>(flows.firstParts, customer));
  while (changetype<usize>(part) && part.entry !== entry) part = changetype<Part>(part.sibling);
  if (changetype<usize>(part)) {
    part.amount += amount;
    return;
  }
  const address = flows.freeParts ? flows.freeParts : flows.parts + offsetof<Part>() * flows.partsUsed++;
  part = changetype<Part>(address);
  if (flows.freeParts) flows.freeParts = part.next;
  part.amount = amount;
  part.customer = customer;
  part.entry = entry;
  part.sibling = get<usize>(flows.firstParts, customer);
  put<usize>(flows.firstParts, customer, address);
  // A customer of no demand relieves no site by moving.
  if (flows.supply.demand(customer) === NO_DEMAND) return;
  const head = at<usize>(flows.heads, flows.supply.siteAt(entry));
  part.previous = 0;
  part.next = load<usize>(head);
  if (part.next) changetype<Part>(part.next).previous = address;
  store<usize>(head, address);
}

export function dropPart(flows: Flows, part: Part): void {
  const address = changetype<usize>(part);
  if (part.previous) changetype<Part>(part.previous).next = part.next;
  else put<usize>(flows.heads, flows.supply.siteAt(part.entry), part.next);
  if (part.next) changetype<Part>(part.next).previous = part.previous;
  let link = at<usize>(flows.firstParts, part.customer);
  while (load<usize>(link) !== address) link = load<usize>(link) + offsetof<Part>("sibling");
  store<usize>(link, part.sibling);
  part.next = flows.freeParts;
  flows.freeParts = address;
}

/** Takes every customer; or, given each one's entry in `served`, those at a site with a byte in `sites`. */
export function chooseCustomers(flows: Flows, served: usize, sites: usize): void {
  const supply = flows.supply;
  flows.customerCount = 0;
  for (let customer = 0; customer < supply.instance.customers; customer++) {
    if (!served || get<u8>(sites, supply.siteAt(get<i32>(served, customer))))
      put<i32>(flows.customers, flows.customerCount++, customer);
  }
  flows.work += 2 * supply.instance.customers;
}

/** Lists the open sites, at no toll, and each chosen customer's nearest of them. */
export function listOpen(flows: Flows): void {
  const supply = flows.supply;
  const instance = supply.instance;
  const open = flows.open;
  const sites = supply.lists.indices;
  let cost: f64 = 0;
  flows.openCount = flows.cursor = flows.partsUsed = 0;
  flows.freeParts = 0;
  flows.shortfall = 0;
  put<u8>(open, instance.sites, 1);
  for (let site = 0; site < instance.sites; site++) {
    if (!get<u8>(open, site)) continue;
    put<i32>(flows.openSites, flows.openCount++, site);
    put<f64>(flows.loads, site, 0);
    put<f64>(flows.tolls, site, 0);
    put<f64>(flows.tollSteps, site, 0);
    put<f64>(flows.distances, site, Infinity);
    put<usize>(flows.heads, site, 0);
    put<u8>(flows.isStuck, site, 0);
    cost += get<f64>(instance.fixed, site);
  }
  const wanted = min(SHORT_LIST, flows.openCount);
  for (let index = 0; index < flows.customerCount; index++) {
    const customer = get<i32>(flows.customers, index);
    const short = at<i32>(flows.shortLists, SHORT_LIST * customer);
    const first = supply.lists.start(customer);
    const last = supply.lists.start(customer + 1) - 1;
    let found = 0;
    let entry = first;
    for (; entry < last && found < wanted; entry++) {
      put<i32>(short, found, entry);
      found += get<u8>(open, get<i32>(sites, entry));
    }
    if (found < SHORT_LIST) put<i32>(short, found, last);
    flows.work += 10 + entry - first;
  }
  flows.cost = cost;
  flows.work += instance.sites;
}

/** A customer's cheapest open entry at the tolls; the end of its list if it has none. */
export function cheapestEntry(flows: Flows, customer: i32): i32 {
  const supply = flows.supply;
  let entry = flows.openEntry(customer, 0, 0);
  let cheapest = entry;
  let least = Infinity;
  for (let rank = 0; supply.costAt(entry) < least; entry = flows.openEntry(customer, ++rank, entry)) {
    const tolled =
      supply.costAt(entry) + supply.demand(customer) * get<f64>(flows.tolls, supply.siteAt(entry));
    cheapest = tolled < least ? entry : cheapest;
    least = lesser(least, tolled);
    flows.work += 8;
  }
  return cheapest;
}

/** Sends each chosen customer to its cheapest open site. The cost includes the open sites' fixed costs. */
export function startFlows(flows: Flows): void {
  const supply = flows.supply;
  for (let index = 0; index < flows.customerCount; index++) {
    const customer = get<i32>(flows.customers, index);
    const entry = cheapestEntry(flows, customer);
    put<usize>(flows.firstParts, customer, 0);
    if (supply.costAt(entry) === Infinity) {
      flows.shortfall += greater(supply.demand(customer), supply.totalDemand / supply.instance.customers);
      continue;
    }
    addFlow(flows, customer, entry, supply.demand(customer));
    add(flows.loads, supply.siteAt(entry), supply.demand(customer));
    flows.cost += supply.costAt(entry);
  }
  flows.work += 12 * flows.customerCount;
}

/** Writes each chosen customer's largest part to `served`, and lists all the parts of those that are split. Returns how many. */
export function readFlows(flows: Flows, served: usize, owners: usize, entries: usize, shares: usize): i32 {
  let count = 0;
  for (let index = 0; index < flows.customerCount; index++) {
    const customer = get<i32>(flows.customers, index);
    const first = changetype<Part>(get<usize>(flows.firstParts, customer));
    let largest: f64 = -1;
    for (let part = first; changetype<usize>(part); part = changetype<Part>(part.sibling)) {
      if (part.amount > largest) put<i32>(served, customer, part.entry);
      largest = greater(largest, part.amount);
      if (!first.sibling) break;
      put<i32>(owners, count, customer);
      put<i32>(entries, count, part.entry);
      put<f64>(shares, count++, part.amount / flows.supply.demand(customer));
    }
  }
  return count;
}
