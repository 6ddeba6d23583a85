import type { SupplyWorkspace } from "./workspace.js";

/** How many sites a move closes and opens. A swap is listed as often as it should be drawn. */
const MOVES = [
  [1, 1],
  [1, 1],
  [1, 1],
  [1, 1],
  [1, 1],
  [1, 0],
  [0, 1],
  [2, 1],
  [1, 2],
  [2, 2],
];
/** Each further site of a move is near another customer with this chance, since room is missed anywhere. */
const FAR = 0.25;

/** Some sites to flip, with what that changes. */
export interface Move {
  sites: number[];
  worth: number;
  room: number;
  count: number;
}

/** A set of open sites that serve some customers, and random moves from it that keep to the limits. */
export class SiteWalk {
  /** Sums over the open sites. */
  worth = 0;
  private room = 0;
  private count = 0;
  private readonly demand: number;
  /** The open sites elsewhere, which count towards the limits. */
  private readonly othersCount: number;

  /** A site is `taken` if it is open and serves other customers. */
  constructor(
    private readonly workspace: SupplyWorkspace,
    readonly open: Uint8Array,
    private readonly taken: Uint8Array,
    private readonly customers: Int32Array,
    private readonly worths: Float64Array,
    slack: number,
  ) {
    const { demands, rooms, tolerance } = workspace.supply;
    this.demand =
      customers.reduce((sum, customer) => sum + demands.data[customer], 0) * (1 + slack - 3 * tolerance);
    this.othersCount = taken.reduce((sum, isTaken) => sum + isTaken, 0);
    for (let site = 0; site < open.length; site++) {
      this.worth += open[site] * worths[site];
      this.room += open[site] * rooms.data[site];
      this.count += open[site];
    }
  }

  private get spareCount(): number {
    return this.workspace.supply.shape.maxOpen - this.othersCount - this.count;
  }

  /** Makes a move, or takes it back. */
  flip(sites: readonly number[]): void {
    const { worth, room, count } = this.moveOf(sites);
    this.worth += worth;
    this.room += room;
    this.count += count;
    for (const site of sites) this.open[site] ^= 1;
  }

  /** Opens what must be open, then opens or closes by worth until there is room and the number is within its limits. */
  admit(): void {
    const { mustOpen, rooms, shape } = this.workspace.supply;
    const sites = [...this.open.keys()];
    this.flip(sites.filter((site) => mustOpen.data[site] && !this.open[site]));
    if (this.room >= this.demand && this.count >= shape.minOpen && this.spareCount >= 0) return;
    const rate = (site: number) => this.worths[site] / rooms.data[site];
    sites.sort((a, b) => rate(a) - rate(b));
    for (const site of sites)
      if (!this.open[site] && (this.room < this.demand || this.count < shape.minOpen)) this.flip([site]);
    if (this.room < this.demand * 1.5) sites.sort((a, b) => rooms.data[b] - rooms.data[a]);
    for (const site of sites.reverse())
      if (this.spareCount < 0 && this.open[site] && !mustOpen.data[site]) this.flip([site]);
  }

  /** Opens a site near each of these customers who has none, and near others until so much room is added. Says whether it opened any. */
  relieve(customers: readonly number[], shortfall: number): boolean {
    const { lists, rooms } = this.workspace.supply;
    const [before, wanted] = [this.count, this.room + shortfall];
    for (const customer of customers) {
      const own = lists.indices.data.subarray(
        lists.starts.data[customer],
        lists.starts.data[customer + 1] - 1,
      );
      if (
        this.spareCount === 0 ||
        (this.room >= wanted && this.count > before && own.some((site) => this.open[site]))
      )
        continue;
      const closed = own.filter((site) => !this.open[site] && !this.taken[site]).subarray(0, 8);
      const rate = (site: number) => this.worths[site] / rooms.data[site];
      if (closed.length > 0) this.flip([closed.reduce((a, b) => (rate(b) < rate(a) ? b : a))]);
    }
    return this.count > before;
  }

  /** Undefined if the draw breaks a limit, or leaves too little room. */
  drawMove(): Move | undefined {
    const { random, supply } = this.workspace;
    const [closes, opens] = MOVES[random.below(MOVES.length)];
    const sites: number[] = [];
    for (let index = 0, customer = -1; index < closes + opens; index++) {
      if (index === 0 || random.uniform() < FAR)
        customer = this.customers[random.below(this.customers.length)];
      const site = this.drawNear(customer, index < closes, sites);
      if (site < 0) return undefined;
      sites.push(site);
    }
    const move = this.moveOf(sites);
    const isWithin =
      move.count <= this.spareCount && this.othersCount + this.count + move.count >= supply.shape.minOpen;
    return isWithin && (this.room + move.room >= this.demand || move.room > 0) ? move : undefined;
  }

  /** An open or a closed site of a customer's list, the nearer the likelier; -1 if it has none. */
  private drawNear(customer: number, isOpen: boolean, drawn: number[]): number {
    const { random, supply } = this.workspace;
    const { open, taken } = this;
    const [starts, sites, mustOpen] = [
      supply.lists.starts.data,
      supply.lists.indices.data,
      supply.mustOpen.data,
    ];
    const meanRank = isOpen ? 1 : 2 + open.length / (this.count + this.othersCount + 1);
    let [rank, found] = [Math.floor(-meanRank * Math.log(1 - random.uniform())), -1];
    for (let entry = starts[customer]; entry < starts[customer + 1] - 1 && rank >= 0; entry++) {
      const site = sites[entry];
      if (open[site] !== Number(isOpen) || taken[site] || mustOpen[site] || drawn.includes(site)) continue;
      found = site;
      rank--;
    }
    return found;
  }

  private moveOf(sites: readonly number[]): Move {
    const move = { sites: sites as number[], worth: 0, room: 0, count: 0 };
    for (const site of sites) {
      const sign = this.open[site] ? -1 : 1;
      move.worth += sign * this.worths[site];
      move.room += sign * this.workspace.supply.rooms.data[site];
      move.count += sign;
    }
    return move;
  }
}
