import { sumLanes } from "../../../inline/lanes";
import { add, at, get, getLanes, put } from "../../../inline/memory";
import { DenseCosts, TILE } from "./costs";
import { HEAD_RANKS } from "./parameters";

// A swarm is evaluated a tile of customers at a time, so that the tile's ranks and costs come from
// memory once and serve every plan from cache. Customer j always adds into partial sum j mod 8, so a
// plan costs the same to the last bit alone or in any swarm.

/** One tile's least ranks. The scratch space starts with them, and goes on with one tally for each plan. */
const TILE_BYTES = 128;

/** A plan's sums. The offsets of its open sites' rows of ranks follow it. */
@unmanaged
class Tally {
  a: v128;
  b: v128;
  c: v128;
  d: v128;
  fixed: f64;
  count: i32;
  padding: i32;

  @inline get rows(): usize {
    return changetype<usize>(this) + offsetof<Tally>();
  }

  @inline get next(): Tally {
    return changetype<Tally>(at<i32>(this.rows, (this.count + 3) & ~3));
  }
}

function openTally(dense: DenseCosts, open: usize, tally: Tally): void {
  const sites = dense.sites;
  const fixedCosts = dense.fixed;
  const rowBytes = dense.tiles && !dense.quadRanks ? TILE : dense.stride << dense.rankShift;
  let fixed: f64 = 0;
  const quadFixed = dense.quadFixed;
  let opened = 0;
  let count = 0;
  for (let first = 0; first < sites; first += 16) {
    let mask = i8x16.bitmask(i8x16.ne(getLanes<u8>(open, first), i8x16.splat(0)));
    if (sites - first < 16) mask &= (1 << (sites - first)) - 1;
    opened += popcnt(mask);
    for (let quad = 4 * first, end = quadFixed ? quad + 64 : 0; quad < end; quad += 16, mask >>= 4) {
      fixed += get<f64>(quadFixed, quad + (mask & 15));
      put<i32>(tally.rows, count, (quad + (mask & 15)) * rowBytes);
      count += i32((mask & 15) !== 0);
    }
    for (; mask; mask &= mask - 1) {
      const site = first + ctz(mask);
      fixed += get<f64>(fixedCosts, site);
      put<i32>(tally.rows, count++, site * rowBytes);
    }
  }
  tally.a = tally.b = tally.c = tally.d = f64x2.splat(0);
  tally.fixed = opened < dense.minOpen || opened > dense.maxOpen ? Infinity : fixed;
  tally.count = count;
}

/**
 * Each customer's least rank among the open sites, in eight registers. The last tile may read into
 * the next row, and then writes lanes that nothing reads.
 *
 *   site 3  [ 7  0 12 …]
 *   site 8  [ 2  5 40 …]   →   least [ 2  0 12 …]
 */
function leastRanks<T>(ranks: usize, tally: Tally, none: v128, least: usize): void {
  let m0 = none;
  let m1 = none;
  let m2 = none;
  let m3 = none;
  let m4 = none;
  let m5 = none;
  let m6 = none;
  let m7 = none;
  for (let entry = tally.rows, end = at<i32>(entry, tally.count); entry < end; entry += 4) {
    const row = ranks + load<usize>(entry);
    m0 = v128.min<T>(m0, v128.load(row));
    m1 = v128.min<T>(m1, v128.load(row, 16));
    m2 = v128.min<T>(m2, v128.load(row, 32));
    m3 = v128.min<T>(m3, v128.load(row, 48));
    m4 = v128.min<T>(m4, v128.load(row, 64));
    m5 = v128.min<T>(m5, v128.load(row, 80));
    m6 = v128.min<T>(m6, v128.load(row, 96));
    m7 = v128.min<T>(m7, v128.load(row, 112));
  }
  v128.store(least, m0);
  v128.store(least, m1, 16);
  v128.store(least, m2, 32);
  v128.store(least, m3, 48);
  v128.store(least, m4, 64);
  v128.store(least, m5, 80);
  v128.store(least, m6, 96);
  v128.store(least, m7, 112);
}

function costPair<T>(costs: usize, step: usize, ranks: usize, lane: i32): v128 {
  const first = v128.load64_zero(at<f64>(costs, <i32>get<T>(ranks, lane)));
  return v128.load64_lane(at<f64>(costs + step, <i32>get<T>(ranks, lane + 1)), first, 1);
}

/** Looks up one exact cost for each of `count` customers, whose lists lie `step` bytes apart. */
function addCosts<T>(firstList: usize, step: usize, least: usize, count: i32, tally: Tally): void {
  let costs = firstList;
  let a = tally.a;
  let b = tally.b;
  let c = tally.c;
  let d = tally.d;
  let ranks = least;
  for (const end = at<T>(least, count & ~7); ranks < end; ranks += 8 * sizeof<T>()) {
    a = f64x2.add(a, costPair<T>(costs, step, ranks, 0));
    costs += 2 * step;
    b = f64x2.add(b, costPair<T>(costs, step, ranks, 2));
    costs += 2 * step;
    c = f64x2.add(c, costPair<T>(costs, step, ranks, 4));
    costs += 2 * step;
    d = f64x2.add(d, costPair<T>(costs, step, ranks, 6));
    costs += 2 * step;
  }
  tally.a = a;
  tally.b = b;
  tally.c = c;
  tally.d = d;
  for (let lane = 0; lane < (count & 7); lane++, costs += step) {
    add(changetype<usize>(tally), lane, get<f64>(costs, <i32>get<T>(ranks, lane)));
  }
}

function tiledPair(column: usize, ranks: usize, lane: i32): v128 {
  const first = v128.load64_zero(at<f64>(column, <i32>get<u8>(ranks, lane) * TILE + lane));
  return v128.load64_lane(at<f64>(column, <i32>get<u8>(ranks, lane + 1) * TILE + lane + 1), first, 1);
}

/** As `addCosts`, from a tile. */
function addTiledCosts(tile: usize, least: usize, count: i32, tally: Tally): void {
  let a = tally.a;
  let b = tally.b;
  let c = tally.c;
  let d = tally.d;
  let column = tile;
  let ranks = least;
  for (const end = least + (count & ~7); ranks < end; ranks += 8, column += 64) {
    a = f64x2.add(a, tiledPair(column, ranks, 0));
    b = f64x2.add(b, tiledPair(column, ranks, 2));
    c = f64x2.add(c, tiledPair(column, ranks, 4));
    d = f64x2.add(d, tiledPair(column, ranks, 6));
  }
  tally.a = a;
  tally.b = b;
  tally.c = c;
  tally.d = d;
  for (let lane = 0; lane < (count & 7); lane++) {
    add(changetype<usize>(tally), lane, get<f64>(column, <i32>get<u8>(ranks, lane) * TILE + lane));
  }
}

/** Fetches a tile of a large instance in one burst, so that its cache misses overlap. */
function touchTile(dense: DenseCosts, ranks: usize, first: i32, count: i32, sink: usize): void {
  let seen = 0;
  if (dense.tiles) {
    const tile = dense.tileOf(first);
    for (let line = 0; line < dense.sites * TILE; line += 64) seen ^= load<i32>(ranks + line);
    for (let line = 0; line < 8 * TILE * min(HEAD_RANKS, dense.sites); line += 64)
      seen ^= load<i32>(tile + line);
  } else {
    for (let site = 0; site < dense.sites; site++) {
      const row = ranks + ((<usize>(site * dense.stride)) << dense.rankShift);
      seen ^= load<i32>(row) ^ load<i32>(row, 64) ^ load<i32>(row, TILE_BYTES - 4);
    }
    for (let customer = first; customer < first + count; customer++) {
      const costs = dense.costsOf(customer);
      seen ^= load<i32>(costs) ^ load<i32>(costs, 64) ^ load<i32>(costs, 128);
    }
  }
  store<i32>(sink, seen);
}

function evaluateTiles<T>(dense: DenseCosts, scratch: usize, end: usize): void {
  const customers = dense.customers;
  const width = TILE_BYTES / <i32>sizeof<T>();
  const step = (<usize>(dense.sites + 1)) << 3;
  const none = v128.splat<T>(<T>dense.sites);
  // Only a group that reads most rows anyway gains by fetching them all.
  const isCold = !dense.quadRanks && !dense.rows && end - scratch > 8 * <usize>dense.sites + 1024;
  for (let first = 0; first < customers; first += width) {
    const untiled = at<T>(dense.quadRanks ? dense.quadRanks : dense.ranks, first);
    const ranks = dense.tiles && !dense.quadRanks ? dense.tiledRanksOf(first) : untiled;
    const costs = dense.costsOf(first);
    const count = min(width, customers - first);
    if (isCold) touchTile(dense, ranks, first, count, scratch);
    for (
      let tally = changetype<Tally>(scratch + TILE_BYTES);
      changetype<usize>(tally) < end;
      tally = tally.next
    ) {
      leastRanks<T>(ranks, tally, none, scratch);
      if (sizeof<T>() === 1 && dense.tiles) addTiledCosts(dense.tileOf(first), scratch, count, tally);
      else addCosts<T>(costs, step, scratch, count, tally);
    }
  }
}

/**
 * Writes the cost of each of `count` plans, a byte for each site and `stride` bytes apart: Infinity for
 * one that opens too few or too many, or costs over `ceiling`. Plans go in groups whose tallies fill `groupBytes` of `scratch`,
 * which has room past that for one more plan with every site open.
 */
export function evaluateSwarm(
  dense: DenseCosts,
  plans: usize,
  stride: i32,
  count: i32,
  costs: usize,
  ceiling: f64,
  scratch: usize,
  groupBytes: u32,
): void {
  const start = changetype<Tally>(scratch + TILE_BYTES);
  for (let done = 0; done < count; ) {
    let end = start;
    let plan = done;
    for (; plan < count && changetype<usize>(end) - scratch < groupBytes; plan++, end = end.next) {
      openTally(dense, plans + plan * stride, end);
    }
    if (dense.rankShift === 0) evaluateTiles<u8>(dense, scratch, changetype<usize>(end));
    else if (dense.rankShift === 1) evaluateTiles<u16>(dense, scratch, changetype<usize>(end));
    else evaluateTiles<u32>(dense, scratch, changetype<usize>(end));
    for (let tally = start; done < plan; done++, tally = tally.next) {
      const service = sumLanes(f64x2.add(f64x2.add(tally.a, tally.b), f64x2.add(tally.c, tally.d)));
      put<f64>(costs, done, tally.fixed + service <= ceiling ? tally.fixed + service : Infinity);
    }
  }
}
