import { MOVES, SITE_WALK } from "./parameters.js";
import type { CapacitatedWorkspace } from "./workspace.js";

/** Some sites to flip, with what that changes. */
export interface Move {
  sites: number[];
  reducedCost: number;
  capacity: number;
  count: number;
}

/** A set of open sites, and random moves from it that keep to the limits. */
export class SiteWalk {
  /** Sums over the open sites. */
  reducedCost = 0;
  private capacity = 0;
  private count = 0;
  private readonly demand: number;

  constructor(
    private readonly workspace: CapacitatedWorkspace,
    readonly open: Uint8Array,
    private readonly reducedCosts: Float64Array,
  ) {
    const { totalDemand, capacities, tolerance } = workspace.cflp;
    this.demand = totalDemand * (1 - 3 * tolerance);
    for (let site = 0; site < open.length; site++) {
      this.reducedCost += open[site] * reducedCosts[site];
      this.capacity += open[site] * capacities.data[site];
      this.count += open[site];
    }
  }

  private get spareCount(): number {
    return this.workspace.instance.maxOpen - this.count;
  }

  /** Makes a move, or takes it back. */
  flip(sites: readonly number[]): void {
    const { reducedCost, capacity, count } = this.moveOf(sites);
    this.reducedCost += reducedCost;
    this.capacity += capacity;
    this.count += count;
    for (const site of sites) this.open[site] ^= 1;
  }

  /** Opens what must be open, then opens or closes by reduced cost until there is capacity and the number is within its limits. */
  admit(): void {
    const [{ mustOpen, instance }, { capacities }] = [this.workspace, this.workspace.cflp];
    const sites = [...this.open.keys()];
    this.flip(sites.filter((site) => mustOpen.data[site] && !this.open[site]));
    if (this.capacity >= this.demand && this.count >= instance.minOpen && this.spareCount >= 0) return;
    const rate = (site: number) => this.reducedCosts[site] / capacities.data[site];
    sites.sort((a, b) => rate(a) - rate(b));
    for (const site of sites)
      if (!this.open[site] && (this.capacity < this.demand || this.count < instance.minOpen))
        this.flip([site]);
    if (this.capacity < this.demand * SITE_WALK.tightUnder)
      sites.sort((a, b) => capacities.data[b] - capacities.data[a]);
    for (const site of sites.reverse())
      if (this.spareCount < 0 && this.open[site] && !mustOpen.data[site]) this.flip([site]);
  }

  /** Opens a site near each of these customers who has none, and more until `shortfall` is made up. Says whether it opened any. */
  relieve(customers: readonly number[], shortfall: number): boolean {
    const { lists, capacities } = this.workspace.cflp;
    const [before, wanted] = [this.count, this.capacity + shortfall];
    for (const customer of customers) {
      const own = lists.indices.data.subarray(
        lists.starts.data[customer],
        lists.starts.data[customer + 1] - 1,
      );
      if (
        this.spareCount === 0 ||
        (this.capacity >= wanted && this.count > before && own.some((site) => this.open[site]))
      )
        continue;
      const nearest = own.filter((site) => !this.open[site]).subarray(0, SITE_WALK.nearest);
      const closed = nearest.filter((site) => this.admits([site]));
      const rate = (site: number) => this.reducedCosts[site] / capacities.data[site];
      if (closed.length > 0) this.flip([closed.reduce((a, b) => (rate(b) < rate(a) ? b : a))]);
    }
    return this.count > before;
  }

  /** Undefined if the draw breaks a limit, or leaves too little capacity. */
  drawMove(): Move | undefined {
    const sites: number[] = [];
    // A limit on a sum ties distant sites together, so a move that passes one may be made up for elsewhere.
    if (!this.drawSites(sites) || !(this.admits(sites) || (this.drawSites(sites) && this.admits(sites))))
      return undefined;
    const move = this.moveOf(sites);
    const isWithin =
      move.count <= this.spareCount && this.count + move.count >= this.workspace.instance.minOpen;
    const isRoomy = this.capacity + move.capacity >= this.demand || move.capacity > 0;
    return isWithin && isRoomy ? move : undefined;
  }

  /** Adds some to close and some to open, all near one customer. */
  private drawSites(sites: number[]): boolean {
    const { random, cflp } = this.workspace;
    const [closes, opens] = MOVES[random.below(MOVES.length)];
    const customer = random.below(cflp.instance.customers);
    for (let index = 0; index < closes + opens; index++)
      if (sites[sites.push(this.drawNear(customer, index < closes, sites)) - 1] < 0) return false;
    return true;
  }

  private admits(flips: readonly number[]): boolean {
    for (const site of flips) this.open[site] ^= 1;
    const isAdmitted = this.workspace.admits(this.open);
    for (const site of flips) this.open[site] ^= 1;
    return isAdmitted;
  }

  /** An open or a closed site of a customer's list, the nearer the likelier; -1 if it has none. */
  private drawNear(customer: number, isOpen: boolean, drawn: number[]): number {
    const { random, cflp } = this.workspace;
    const { open } = this;
    const [starts, sites] = [cflp.lists.starts.data, cflp.lists.indices.data];
    const mustOpen = this.workspace.mustOpen.data;
    const meanRank = isOpen ? 1 : 2 + open.length / (this.count + 1);
    let [rank, found] = [Math.floor(-meanRank * Math.log(1 - random.uniform())), -1];
    for (let entry = starts[customer]; entry < starts[customer + 1] - 1 && rank >= 0; entry++) {
      const site = sites[entry];
      if (open[site] !== Number(isOpen) || mustOpen[site] || drawn.includes(site)) continue;
      found = site;
      rank--;
    }
    return found;
  }

  private moveOf(sites: readonly number[]): Move {
    const move = { sites: sites as number[], reducedCost: 0, capacity: 0, count: 0 };
    for (const site of sites) {
      const sign = this.open[site] ? -1 : 1;
      move.reducedCost += sign * this.reducedCosts[site];
      move.capacity += sign * this.workspace.cflp.capacities.data[site];
      move.count += sign;
    }
    return move;
  }
}
