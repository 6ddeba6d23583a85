import { get, getLanes, put, putLanes } from "../../../inline/memory";
import { DenseCosts } from "./costs";

function mergeRanks<T>(to: usize, a: usize, b: usize, bytes: i32): void {
  for (let offset = 0; offset < bytes; offset += 16) {
    putLanes<u8>(to, offset, v128.min<T>(getLanes<u8>(a, offset), getLanes<u8>(b, offset)));
  }
}

/**
 * For each four sites, and each of the 15 ways to open some of them: the least ranks, and the fixed
 * cost. A plan then reads at most one row for four sites. Entry 16q + m is quad q with the open mask m.
 */
export function buildQuads(dense: DenseCosts): void {
  const bytes = dense.stride << dense.rankShift;
  for (let first = 0; first < dense.sites; first += 4) {
    for (let mask = 1; mask < 1 << min(4, dense.sites - first); mask++) {
      const site = first + ctz(mask);
      const others = mask & (mask - 1);
      const row = dense.quadRanks + (4 * first + mask) * bytes;
      const own = dense.ranksOf(site);
      const rest = others ? dense.quadRanks + (4 * first + others) * bytes : own;
      if (dense.rankShift === 0) mergeRanks<u8>(row, own, rest, bytes);
      else mergeRanks<u16>(row, own, rest, bytes);
      put<f64>(
        dense.quadFixed,
        4 * first + mask,
        get<f64>(dense.quadFixed, 4 * first + others) + get<f64>(dense.fixed, site),
      );
    }
  }
}
