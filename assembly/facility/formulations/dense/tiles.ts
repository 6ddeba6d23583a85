import { at, copyRow, get, put } from "../../../inline/memory";
import { DenseCosts, TILE } from "./costs";

/**
 * Copies the lists into tiles of [rank][customer]. Plans mostly use the first ranks, which then lie
 * together, where each list's head would have a cache line and often a page to itself.
 */
export function buildTiles(dense: DenseCosts): void {
  const sites = dense.sites;
  for (let first = 0; first < dense.customers; first += TILE) {
    const bytes = min(TILE, dense.stride - first);
    for (let site = 0; site < sites; site++)
      copyRow(dense.tiledRanksOf(first) + site * TILE, dense.ranksOf(site) + first, bytes);
  }
  for (let first = 0; first < dense.customers; first += 8) {
    const column = at<f64>(dense.tileOf(first), first % TILE);
    for (let lane = 0, end = min(8, dense.customers - first); lane < end; lane++) {
      const costs = dense.costsOf(first + lane);
      for (let rank = 0; rank <= sites; rank++) put<f64>(column, rank * TILE + lane, get<f64>(costs, rank));
    }
  }
}
