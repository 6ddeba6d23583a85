import { greater, lesser } from "../../inline/lanes";
import { add, at, get, put } from "../../inline/memory";
import { NO_DEMAND, ROOM_SLACK, Supply } from "./supply";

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

function addFlow(flows: Flows, customer: i32, entry: i32, amount: f64): void {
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

function dropPart(flows: Flows, part: Part): void {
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

function spareAt(flows: Flows, site: i32): f64 {
  return flows.supply.room(site) - get<f64>(flows.loads, site);
}

/** Dijkstra's method from a site to the nearest with room, or -1. It leaves the tolls such that no move gains. */
function findPath(flows: Flows, start: i32): i32 {
  const supply = flows.supply;
  const distances = flows.distances;
  const tolls = flows.tolls;
  const reached = flows.reached;
  let end = -1;
  let least = Infinity;
  let count = 1;
  let settled = 0;
  let work = 0;
  put<i32>(reached, 0, start);
  put<f64>(distances, start, 0);
  for (; settled < count; settled++) {
    let nearest = settled;
    for (let index = settled + 1; index < count; index++) {
      if (get<f64>(distances, get<i32>(reached, index)) < get<f64>(distances, get<i32>(reached, nearest)))
        nearest = index;
    }
    const site = get<i32>(reached, nearest);
    const distance = get<f64>(distances, site);
    if (distance >= least) break;
    put<i32>(reached, nearest, get<i32>(reached, settled));
    put<i32>(reached, settled, site);
    work += 20 + 2 * (count - settled);
    for (
      let part = changetype<Part>(get<usize>(flows.heads, site));
      changetype<usize>(part);
      part = changetype<Part>(part.next)
    ) {
      const customer = part.customer;
      // The customer who came here could go on directly. By way of this part, only as much would move each time.
      if (site !== start && changetype<Part>(get<usize>(flows.viaParts, site)).customer === customer)
        continue;
      const perUnit = 1 / supply.demand(customer);
      const paid = supply.costAt(part.entry);
      const level = distance - get<f64>(tolls, site);
      for (
        let rank = 0, entry = flows.openEntry(customer, 0, 0);
        ;
        entry = flows.openEntry(customer, ++rank, entry)
      ) {
        const untolled = level + (supply.costAt(entry) - paid) * perUnit;
        work += 5;
        if (untolled >= least) break;
        const other = supply.siteAt(entry);
        // Rounding must not let a path come back to a site that is settled.
        const further = greater(distance, untolled + get<f64>(tolls, other));
        if (further >= get<f64>(distances, other)) continue;
        if (get<f64>(distances, other) === Infinity) put<i32>(reached, count++, other);
        put<f64>(distances, other, further);
        put<usize>(flows.viaParts, other, changetype<usize>(part));
        put<i32>(flows.viaEntries, other, entry);
        if (further >= least || spareAt(flows, other) <= 0.01 * ROOM_SLACK * supply.room(other)) continue;
        least = further;
        end = other;
      }
    }
  }
  for (let index = 0; index < count; index++) {
    const site = get<i32>(reached, index);
    if (end < 0) put<u8>(flows.isStuck, site, 1);
    else if (index < settled) add(tolls, site, least - get<f64>(distances, site));
    put<f64>(distances, site, Infinity);
  }
  flows.work += work;
  return end;
}

/** Moves as much along the path as it can take. */
function push(flows: Flows, start: i32, end: i32): void {
  const supply = flows.supply;
  let amount = lesser(-spareAt(flows, start), spareAt(flows, end));
  for (let site = end; site !== start; ) {
    const part = changetype<Part>(get<usize>(flows.viaParts, site));
    amount = lesser(amount, part.amount);
    site = supply.siteAt(part.entry);
  }
  for (let site = end; site !== start; ) {
    const part = changetype<Part>(get<usize>(flows.viaParts, site));
    const entry = get<i32>(flows.viaEntries, site);
    const customer = part.customer;
    // What rounding would leave behind goes along too.
    const moved = part.amount - amount <= 1e-14 * supply.demand(customer) ? part.amount : amount;
    flows.cost += ((supply.costAt(entry) - supply.costAt(part.entry)) * moved) / supply.demand(customer);
    add(flows.loads, site, moved);
    addFlow(flows, customer, entry, moved);
    site = supply.siteAt(part.entry);
    add(flows.loads, site, -moved);
    part.amount -= moved;
    if (part.amount === 0) dropPart(flows, part);
  }
}

/** Relieves the overfull sites. Returns true once none is left or the cost reaches `cutoff`, and false when it pauses. */
export function pushFlows(flows: Flows, cutoff: f64, workLimit: f64): bool {
  while (flows.cursor < flows.openCount && flows.cost < cutoff) {
    if (flows.work >= workLimit) return false;
    const site = get<i32>(flows.openSites, flows.cursor);
    const excess = -spareAt(flows, site);
    if (excess > ROOM_SLACK * flows.supply.room(site)) {
      // Shortest paths leave few more parts than customers and sites. More than there is room for would be a fault.
      if (flows.partsUsed + flows.openCount > flows.partCapacity) unreachable();
      const end = findPath(flows, site);
      if (end >= 0) {
        push(flows, site, end);
        continue;
      }
      flows.shortfall += excess;
    }
    flows.cursor++;
  }
  return true;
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
