// A local search over open sites in which only reach, capacity and limits matter. It proves nothing. See docs/walk.md.
import { setParts } from "../../problem/allocation.js";
import { demandsOf } from "../../problem/demands.js";
import type { LimitRow } from "../../problem/limit-options.js";
import { type Share, UNSERVED } from "../../problem/shares.js";
import { Pacer, type Pausing } from "../../swarm/pacer.js";
import type { Run } from "../../swarm/run.js";
import { FEWER_SITES, FORCED_OPEN, MORE_COVERED, SMALLER_RADIUS } from "../../wasm/kernels.generated.js";
import { BRIEF_LOAD_MS } from "../engine/parameters.js";
import { WORK_SLICE } from "../engine/pausing.js";
import { transpose } from "../lagrangian/instance.js";
import { freeRows } from "../limits/table.js";
import { type Accepts, insistOn } from "../program/accepts.js";
import { withinRadius } from "../program/changes.js";
import type { Choice } from "../program/hints.js";
import { tidied } from "../program/placement.js";
import type { Program } from "../program/program.js";
import { openWalk, type WalkMemory } from "./memory.js";
import { LISTED, PATIENCE, RELISTING, ROUND_WORK, TEMPERATURE } from "./parameters.js";
import { listRows, type Rows } from "./rows.js";

const WALK: Accepts = {
  objectives: ["cost"],
  rules: ["open", "closed", "minOpen", "maxOpen", "reach", "forbidden", "capacity", "limit"],
};

const AIMS = { sites: FEWER_SITES, coverage: MORE_COVERED, radius: SMALLER_RADIUS };
/** Loads are running sums, so where demands have fractions a site keeps this share of its capacity free. */
const DRIFT = 1e-10;
/** Far enough from 0 that no site begins as lately flipped or congested. */
const FIRST_MOVE = 1000;

export interface WalkTerms {
  aim: keyof typeof AIMS;
  /** Where only the demand within this distance counts, and how much of it must be. Else every customer must be served. */
  within?: number;
  required?: number;
  /** For the aim "radius": one to try first. */
  radius?: number;
}

/** Without limits a plan can be padded to `minOpen` afterwards. With them, that is one more. */
function limitsOf(program: Program): LimitRow[] {
  const [rows, { free, shape }] = [freeRows(program), program];
  return rows.length > 0
    ? [...rows, { sites: free, weights: free.map(() => -1), most: -shape.minOpen }]
    : rows;
}

/** It must be closed. */
export class Walk {
  /** Whether it can find nothing better. */
  isOver = false;
  private memory: WalkMemory | undefined;
  private rows!: Pick<Rows, "customers" | "demands" | "isThinned">;
  private readonly demands: Float64Array;
  private listedRadius: number;
  private wantedPairs = LISTED.pairs;
  private pairs = 0;
  private work = 0;
  private best = Infinity;
  private workAtRecord = 0;
  private widenings = 0;

  constructor(
    private readonly program: Program,
    private readonly terms: WalkTerms,
    private readonly seed: number,
    private readonly start: readonly number[] = [],
  ) {
    insistOn(WALK, program, "The walk");
    this.demands = demandsOf(program.problem);
    this.listedRadius = terms.radius ?? Infinity;
  }

  /** `effort` is the share of its usual patience that it has. */
  hasStalled(effort: number): boolean {
    const { work, workAtRecord } = this;
    const patience = Math.max(workAtRecord, Math.min(PATIENCE.most, PATIENCE.perPair * this.pairs));
    return work > effort * PATIENCE.whole || work - workAtRecord > effort * patience;
  }

  /** Walks until it has a plan or gives that up, and for a round more. It counts nothing against the run. */
  async first(run: Run): Promise<Choice | undefined> {
    const stops = () => run.effort().elapsedMs > BRIEF_LOAD_MS && run.check();
    return new Pacer().run(this.begin(), stops);
  }

  /** A better plan, if this round finds one. Each move is an evaluation. */
  async round(run: Run): Promise<Choice | undefined> {
    return new Pacer().run(this.search(1, run), () => run.check());
  }

  close(): void {
    this.memory?.arena.close();
    [this.memory, this.isOver] = [undefined, true];
  }

  private *begin(): Pausing<Choice | undefined> {
    for (let radius = this.listedRadius; ; radius *= RELISTING.grows) {
      if (!(yield* this.load(radius))) return undefined;
      const choice = yield* this.search(ROUND_WORK[this.terms.aim === "radius" ? "trial" : "first"]);
      const mayGrow = radius > 0 && radius < this.program.maxDistance && ++this.widenings < RELISTING.tries;
      if (choice || !mayGrow || (yield)) return choice;
    }
  }

  /** Lists the pairs within a radius, and takes up the open sites that it had. False if it was stopped, which ends the walk. */
  private *load(radius: number): Pausing<boolean> {
    const open = this.memory ? this.openSites(this.memory.state.open.data) : this.start;
    const loading = this.loading(radius, open);
    while (!this.isOver && !loading.next().done) this.isOver = Boolean(yield);
    return !this.isOver;
  }

  private *loading(radius: number, start: readonly number[]): Pausing {
    const { program, terms, demands } = this;
    const { within = Infinity, required = 0, aim } = terms;
    const { problem, free, forced, shape, capacities, maxDistance } = program;
    const servesAll = terms.within === undefined || maxDistance < Infinity;
    const near = servesAll && within < maxDistance ? within : Infinity;
    const listed = withinRadius(program, servesAll ? radius : within);
    const rows = yield* listRows(listed, demands, { near, servesAll, start, pairs: this.wantedPairs });
    const holders = this.memory?.state.holders.read();
    this.memory?.arena.close();
    this.memory = openWalk(
      problem.siteIds.length,
      rows.customers.length,
      rows.sites.length,
      limitsOf(program),
    );
    this.rows = { customers: rows.customers, demands: rows.demands, isThinned: rows.isThinned };
    [this.listedRadius, this.pairs] = [radius, rows.sites.length];
    const { arena, state } = this.memory;
    state.byRow.starts.write(rows.starts);
    state.byRow.indices.write(rows.sites);
    state.byRow.costs.write(rows.lengths);
    yield* transpose(arena, state.byRow, state.bySite);
    const total = rows.demands.reduce((sum, demand) => sum + demand, 0);
    // A power of two near the mean, so that values are exact, and a weight of 1 is about a row's worth.
    const unit = 2 ** Math.round(Math.log2(total / rows.demands.length)) || 1;
    const worth = terms.within === undefined ? 0 : 1 / unit;
    const usable = rows.demands.every(Number.isInteger) ? 1 : 1 - DRIFT;
    state.demands.write(rows.demands);
    state.values.write(rows.demands.map((demand) => worth * demand));
    if (servesAll)
      state.weights.write(rows.demands.map((demand) => (1 + (capacities ? demand / unit : 1)) / 2));
    state.capacities.write(
      problem.fixedCosts.map((_, site) => usable * (capacities?.siteCapacities[site] ?? Infinity)),
    );
    if (holders) state.holders.write(holders);
    else state.holders.data.fill(-1);
    const isFree = new Set(free);
    for (const site of start) state.open.data[site] = Number(isFree.has(site));
    for (const site of forced) state.open.data[site] = FORCED_OPEN;
    state.random.seed(this.seed + this.work);
    Object.assign(state, {
      ...{
        near,
        radius: Infinity,
        bestRadius: Infinity,
        aim: AIMS[aim],
        servesAll: Number(servesAll),
        moves: FIRST_MOVE,
      },
      ...{ leastOpen: forced.length + shape.minOpen, mostOpen: forced.length + shape.maxOpen },
      ...{ allowance: worth * (total - required), temperature: TEMPERATURE },
    });
    this.isOver = state.allowance < 0;
    arena.kernels.startSiteWalk(state.pointer);
  }

  /** Does a round's work, or up to `rounds` times that until it has a plan. */
  private *search(rounds: number, run?: Run): Pausing<Choice | undefined> {
    const radius = Math.min(this.listedRadius, this.memory?.state.bestRadius ?? Infinity);
    const widens =
      this.rows.isThinned &&
      this.wantedPairs < RELISTING.mostPairs &&
      this.work > RELISTING.after * this.wantedPairs;
    if (widens) this.wantedPairs *= RELISTING.widens;
    if ((widens || radius < RELISTING.shrunk * this.listedRadius) && !(yield* this.load(radius)))
      return undefined;
    const { arena, state } = this.memory as WalkMemory;
    const work = Math.max(ROUND_WORK.least, Math.min(ROUND_WORK.most, ROUND_WORK.perPair * this.pairs));
    const { moves } = state;
    const lastMove = Math.min(2 ** 30, moves + (run?.evaluationsLeft ?? Infinity));
    Object.assign(state, { work: 0, records: 0 });
    for (let limit = rounds * work; !this.isOver && state.work < limit && state.moves < lastMove; ) {
      const slice = Math.min(limit, state.work + WORK_SLICE);
      this.isOver =
        Boolean(arena.kernels.searchSites(state.pointer, lastMove, slice)) || state.moves >= 2 ** 30;
      if (state.records > 0 && rounds > 1) limit = Math.min(limit, state.work + work);
      if (yield) break;
    }
    this.work += state.work;
    if (run) run.evaluations += Math.min(run.evaluationsLeft, state.moves - moves);
    if (state.records === 0) return undefined;
    // After a new listing, the first plans may be no better than the last.
    const value = [state.mostOpen, state.allowance, state.bestRadius][state.aim];
    if (value >= this.best) return undefined;
    [this.best, this.workAtRecord] = [value, this.work];
    return this.bestChoice(state);
  }

  private openSites(states: Uint8Array): number[] {
    return [...this.program.problem.siteIds.keys()].filter((site) => states[site]);
  }

  private bestChoice({ bestOpen, bestHolders }: WalkMemory["state"]): Choice | undefined {
    const [open, { capacities }] = [this.openSites(bestOpen.data), this.program];
    if (!capacities) return { open };
    const { customers, demands } = this.rows;
    const allocation = { sites: new Int32Array(this.demands.length).fill(UNSERVED), splits: new Map() };
    const siteOf = (row: number) => (bestHolders.data[row] < 0 ? UNSERVED : bestHolders.data[row] >> 1);
    for (let row = 0; row < customers.length; row++) {
      const customer = customers[row];
      allocation.sites[customer] = siteOf(row);
      if (customers[row + 1] !== customer) continue;
      const parts: Share[] = [];
      for (; customers[row] === customer; row++) {
        const part =
          parts.find(({ site }) => site === siteOf(row)) ??
          parts[parts.push({ site: siteOf(row), share: 0 }) - 1];
        part.share += demands[row] / this.demands[customer];
      }
      setParts(allocation, customer, parts);
      row--;
    }
    const fitting = tidied(allocation, capacities);
    return fitting && { open, allocation: fitting };
  }
}
