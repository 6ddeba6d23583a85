import type { LimitRow } from "../../../problem/limit-options.js";
import { Arena } from "../../../wasm/arena.js";
import { CLUSTER, CLUSTERING, NEAR_CLUSTERS } from "../../../wasm/kernels.generated.js";
import type { Random } from "../../../wasm/random.js";
import type { OpenLimits } from "../../program/program.js";
import { limitDummy } from "./dummy.js";
import { REGION_SIZE } from "./parameters.js";
import {
  type CapacitatedShape,
  type CapacitatedWorkspace,
  planCapacitatedWorkspace,
  writeAmounts,
} from "./workspace.js";

/** Some neighbouring clusters of a plan, and closed sites near them, as a small problem of its own. */
export interface Region extends OpenLimits {
  /** A row of all sites for each customer, with Infinity where a pair is not allowed. */
  costs: Float64Array;
  demands: Float64Array;
  tolerance: number;
  fixed: Float64Array;
  capacities: Float64Array;
  mustOpen: Uint8Array;
  /** Whether its last site is a dummy. */
  hasDummy: boolean;
  /** The present plan and each customer's site in it. */
  plan: Uint8Array;
  served: Int32Array;
  /** The cost to beat. */
  upper: number;
  /** What the rest of the plan leaves of any limits, over its own sites. */
  rows?: LimitRow[];
}

/** The most customers that a region has. A split customer is one for each of its parts. */
export function mostRows(sites: number, customers: number): number {
  return Math.min(REGION_SIZE.rows, customers + sites);
}

export function regionShape(
  sites: number,
  customers: number,
  pairs: number,
  isSingle: boolean,
): CapacitatedShape {
  const entries = pairs + customers;
  return { sites, customers, entries, isSingle, isLarge: false, regionBytes: 0, minOpen: 0, maxOpen: sites };
}

export function planClustering(
  arena: Arena,
  sites: number,
  customers: number,
  count: number,
  random: Pick<Random, "pointer"> | 0,
) {
  const costs = arena.block(Float64Array, sites, customers + 1);
  return arena.struct(CLUSTERING, {
    sites,
    customers,
    count,
    stride: costs.stride,
    costs,
    random,
    demands: arena.block(Float64Array, customers + 1),
    mustOpen: arena.block(Uint8Array, sites),
    clusters: arena.block(Uint8Array, CLUSTER.bytes * count),
    sums: arena.block(Float64Array, sites, count),
    members: arena.block(Int32Array, customers * count),
    near: arena.block(Uint8Array, NEAR_CLUSTERS * customers),
    bestSites: arena.block(Int32Array, count),
    keys: arena.block(Float64Array, NEAR_CLUSTERS + 1),
    ...arena.blocks(Float64Array, sites, "fixed", "vacant", "capacities"),
    ...arena.blocks(Int32Array, customers, "homes", "places", "bestHomes"),
  });
}

/** Enough for any region of a problem of this size, in either layout. */
export function regionBytes(allSites: number, allCustomers: number, isSingle: boolean): number {
  const [sites, customers] = [Math.min(REGION_SIZE.columns, allSites + 1), mostRows(allSites, allCustomers)];
  const [lists, matrix] = [new Arena(), new Arena()];
  planCapacitatedWorkspace(
    lists,
    regionShape(sites, customers, Math.min(REGION_SIZE.pairs, sites * customers), isSingle),
  )();
  planClustering(matrix, sites, customers, Math.min(sites, 2 * REGION_SIZE.open), 0);
  return Math.max(lists.bytes, matrix.bytes);
}

/** Lays a region out as sorted lists, in a thread's block for regions. */
export function loadRegion(workspace: CapacitatedWorkspace, region: Region): CapacitatedWorkspace {
  const { costs, demands, fixed, minOpen, maxOpen } = region;
  const [sites, customers] = [fixed.length, demands.length];
  const own = workspace.layOutRegion(
    regionShape(sites, customers, costs.length, workspace.shape.isSingle),
    region.rows,
  );
  const { cflp } = own;
  const [starts, indices, listed] = [cflp.lists.starts.data, cflp.lists.indices.data, cflp.lists.costs.data];
  for (let customer = 0, count = 0; customer < customers; customer++) {
    for (let site = 0; site < sites; site++) {
      indices[count] = site;
      listed[count] = costs[customer * sites + site];
      count += Number(listed[count] < Infinity);
    }
    starts[customer + 1] = ++count;
  }
  own.kernels.sortCapacitated(cflp.pointer, 0, customers, own.dual.scratch.pointer);
  writeAmounts(cflp, region, region.capacities);
  Object.assign(cflp.instance, { minOpen, maxOpen });
  cflp.isComplete = 1;
  cflp.instance.fixed.write(fixed);
  cflp.instance.fallbacks.row(0).fill(Infinity);
  own.mustOpen.write(region.mustOpen);
  own.routing.siteOf.write([...fixed.keys()]);
  if (region.hasDummy) limitDummy(cflp, region.upper);
  return own;
}
