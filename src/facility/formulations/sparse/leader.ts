import type { Block } from "../../../wasm/arena.js";
import type { Pausing } from "../../engine/pausing.js";
import { Assignment } from "./assignment.js";
import { assignAll, readServed, type Served } from "./interchange.js";
import type { SparseModel } from "./model.js";
import type { Offer } from "./rework.js";

/** Offers that change the number of open sites wait, this many for each change, for one that makes up for them. */
const WAITING = 200;
/** A gain smaller than this share of the cost is rounding. */
const NOISE = 1e-12;

const surplusOf = ({ opens, closes }: Offer): number => opens.length - closes.length;

/** The swarm's best plan on a network. It takes any part of what the particles offer that proves to gain. */
export class Leader {
  readonly assignment: Assignment;
  private readonly waiting = new Map<number, Offer[]>();
  private readonly groups: Block<Int32Array>;
  private readonly changes: Block<Float64Array>;

  constructor(private readonly loaded: SparseModel) {
    const { arena, workspace, shape } = loaded;
    this.assignment = new Assignment(arena, workspace.sparse, workspace.found);
    this.groups = arena.block(Int32Array, shape.sites);
    this.changes = arena.block(Float64Array, shape.sites);
  }

  get openCount(): number {
    return this.assignment.state.get("openCount");
  }

  read(): { plan: Uint8Array; cost: number } {
    const { assignment } = this;
    return { plan: assignment.open.read(), cost: this.loaded.arena.kernels.recount(assignment.pointer) };
  }

  /** Goes over to the better of its own plan and this one, and returns the other's differences as offers. */
  *cross(other: Served): Pausing<Offer[]> {
    let worse = other;
    if (other.cost < this.assignment.state.get("cost")) {
      worse = readServed(this.assignment);
      yield* assignAll(this.assignment, other.plan);
    }
    // This thread's own assignment is free between rounds.
    const { open, nearest, paid } = this.loaded.workspace.assignment;
    open.write(worse.plan);
    nearest.write(worse.nearest);
    paid.write(worse.paid);
    const { assignment, groups, changes } = this;
    this.loaded.arena.kernels.groupDifferences(
      assignment.pointer,
      open.pointer,
      nearest.pointer,
      paid.pointer,
      groups.pointer,
      changes.pointer,
    );
    const [own, offers] = [assignment.open.data, new Map<number, Offer>()];
    for (let site = 0; site < worse.plan.length; site++) {
      if (own[site] === worse.plan[site]) continue;
      const root = groups.data[site];
      const offer = offers.get(root) ?? { opens: [], closes: [], change: changes.data[root] };
      offers.set(root, offer);
      (own[site] ? offer.closes : offer.opens).push(site);
    }
    return [...offers.values()];
  }

  /** Takes the offers that gain alone, then those that gain in pairs. One that ties is taken too, to move along a plateau. */
  *weigh(offers: Offer[]): Pausing<void> {
    const { waiting } = this;
    for (const offer of offers.toSorted((a, b) => a.change - b.change)) {
      const surplus = surplusOf(offer);
      if (offer.change <= 0 && this.fits(surplus)) yield* this.attempt([offer]);
      else if (surplus !== 0) waiting.set(surplus, [...(waiting.get(surplus) ?? []), offer]);
    }
    for (const [surplus, list] of waiting) {
      waiting.set(
        surplus,
        list
          .filter((offer) => this.stands(offer))
          .sort((a, b) => a.change - b.change)
          .slice(0, WAITING),
      );
    }
    for (const [surplus, adding] of waiting) {
      const dropping = (surplus > 0 && waiting.get(-surplus)) || [];
      while (adding.length > 0 && dropping.length > 0 && adding[0].change + dropping[0].change <= 0) {
        yield* this.attempt([adding.shift(), dropping.shift()] as Offer[]);
      }
    }
  }

  private fits(surplus: number): boolean {
    const { minOpen, maxOpen } = this.loaded.shape;
    return this.openCount + surplus >= minOpen && this.openCount + surplus <= maxOpen;
  }

  private stands({ opens, closes }: Offer): boolean {
    const open = this.assignment.open.data;
    return opens.every((site) => !open[site]) && closes.every((site) => open[site]);
  }

  /** Makes the changes, and undoes them if they cost more: the plan may have moved on since they were offered. */
  private *attempt(offers: Offer[]): Pausing<void> {
    const { state, pointer } = this.assignment;
    // Opening first keeps each customer near a site.
    const sites = [...offers.flatMap(({ opens }) => opens), ...offers.flatMap(({ closes }) => closes)];
    if (!offers.every((offer) => this.stands(offer)) || new Set(sites).size < sites.length) return;
    const before = state.get("cost");
    for (const undoes of [false, true]) {
      if (undoes && state.get("cost") <= before + NOISE * Math.abs(before)) return;
      for (const site of undoes ? sites.reverse() : sites) {
        this.loaded.arena.kernels.toggle(pointer, site);
        yield;
      }
    }
  }
}
