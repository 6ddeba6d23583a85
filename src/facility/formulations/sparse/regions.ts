import type { Block } from "../../../wasm/arena.js";
import type { HeuristicContext } from "../../engine/heuristic.js";
import { shuffled, sitesWhere } from "../../lagrangian/rounding.js";
import { ROW_WEIGHTING } from "../dense/shared.js";
import type { Leader } from "./leader.js";
import type { SparseModel } from "./model.js";
import { REGIONS } from "./parameters.js";
import type { ReworkTask } from "./rework.js";
import type { RegionData } from "./workspace.js";

/** Chooses which regions of the leader's plan the particles rework, and how. */
export class Regions {
  /** What the root's relaxation says of each site. */
  readonly reducedRanks: Block<Float64Array>;
  fractions: Float64Array | undefined;
  /** Whether most of the last regions were covers, held together by customers with no second choice. */
  isCovering = false;
  /** Open sites whose regions are still to come in this pass, and those that a region has had at its centre. */
  private seeds: number[] = [];
  private readonly reworked = new Set<number>();

  constructor(
    private readonly loaded: SparseModel,
    private readonly leader: Leader,
    private readonly context: HeuristicContext,
  ) {
    this.reducedRanks = loaded.arena.block(Float64Array, loaded.shape.sites);
  }

  /** One for each particle, or more where the plan has room for many side by side. */
  get perRound(): number {
    const { openCount } = this.leader;
    const count = Math.max(Math.min(this.context.particles, openCount), openCount / REGIONS.most / 2);
    return Math.min(REGIONS.mostPerRound, count);
  }

  /** Where the relaxation opens the same sites as the plan, there is little to find. */
  private nextSeed(): number {
    const { fractions, reworked } = this;
    const { random } = this.context;
    const open = this.leader.assignment.open.data;
    for (let seed = this.seeds.pop(); seed !== undefined; seed = this.seeds.pop()) {
      if (open[seed] && !reworked.has(seed)) return seed;
    }
    reworked.clear();
    const all = sitesWhere(this.loaded.shape.sites, (site) => open[site]);
    const doubted = all.filter((site) => !fractions || random.uniform() + 0.02 > fractions[site]);
    this.seeds = [...shuffled(doubted.length > 0 ? doubted : all, random)];
    return this.seeds.pop() as number;
  }

  private cutRegion(): RegionData {
    const { region, kernels, every } = this.loaded.workspace;
    const { random } = this.context;
    const largest = this.loaded.shape.region;
    const open = Math.min(
      largest.sites >> 1 || 1,
      REGIONS.fewest + random.below(REGIONS.most - REGIONS.fewest),
    );
    const sites = Math.min(largest.sites, REGIONS.spareSites + REGIONS.rivals * open);
    kernels.cutRegion(
      this.leader.assignment.state.pointer,
      region.pointer,
      every.pointer,
      this.reducedRanks.pointer,
      this.nextSeed(),
      open,
      sites,
      largest.customers,
      random.pointer,
    );
    const { siteCount, openCount, customerCount, sampling } = region;
    const data = {
      sites: region.sites.data.slice(0, siteCount),
      openCount,
      sampling,
      customers: region.customers.data.slice(0, customerCount),
      fallbacks: region.fallbacks.data.slice(0, customerCount),
    };
    for (const site of data.sites.subarray(0, data.openCount / 2)) this.reworked.add(site);
    return data;
  }

  /** One search within the limits on open sites and, at a limit, one for an offer of a site more or fewer. */
  nextTask(evaluations: number): ReworkTask {
    const region = this.cutRegion();
    const { random, params } = this.context;
    const { shape } = this.loaded;
    const { sites, openCount } = region;
    const outside = this.leader.openCount - openCount;
    const limits = {
      minOpen: Math.max(0, shape.minOpen - outside),
      maxOpen: Math.min(sites.length, shape.maxOpen - outside),
    };
    const own = new Uint8Array(sites.length).fill(1, 0, openCount);
    const fractions = Array.from(sites, (site) => this.fractions?.[site] ?? 0);
    const keys = fractions.map(
      (fraction, column) => fraction * (0.3 + random.uniform()) + 0.01 * own[column],
    );
    const favoured = [...sites.keys()].sort((a, b) => keys[b] - keys[a]);
    const rounded = (count: number) => {
      const plan = new Uint8Array(sites.length);
      for (const column of favoured.slice(0, count)) plan[column] = 1;
      return plan;
    };
    const from = (count: number) => (random.below(2) ? own : rounded(count));
    const searches: ReworkTask["searches"] = [{ plan: from(openCount), ...limits }];
    const other = openCount + (random.below(2) ? 1 : -1);
    const isAtLimit = [shape.minOpen, shape.maxOpen].includes(this.leader.openCount);
    if (isAtLimit && outside > 0 && other <= sites.length)
      searches.push({ plan: from(other), minOpen: other, maxOpen: other });
    if (this.isCovering) {
      const coverWith = Math.max(1, openCount - Number(random.uniform() < ROW_WEIGHTING.dropRate));
      searches.push({ plan: own, ...limits, minOpen: Math.min(coverWith, limits.minOpen), coverWith });
    }
    const [{ tenure, patience }, seed] = [params, random.below(2 ** 30)];
    const { unservedAbove } = this.loaded;
    return { kind: "rework", region, searches, seed, tenure, patience, evaluations, unservedAbove };
  }
}
