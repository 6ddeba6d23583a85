import { at, copyRow, get, put } from "../../../inline/memory";
import { Instance, TILE } from "../../lagrangian/instance";

/**
 * Copies the lists into tiles of [rank][customer]. Plans mostly use the first ranks, which then lie
 * together, where each list's head would have a cache line and often a page to itself.
 */
export function buildTiles(instance: Instance): void {
  const sites = instance.sites;
  for (let first = 0; first < instance.customers; first += TILE) {
    const bytes = min(TILE, instance.stride - first);
    for (let site = 0; site < sites; site++)
      copyRow(instance.tiledRanksOf(first) + site * TILE, instance.ranksOf(site) + first, bytes);
  }
  for (let first = 0; first < instance.customers; first += 8) {
    const column = at<f64>(instance.tileOf(first), first % TILE);
    for (let lane = 0, end = min(8, instance.customers - first); lane < end; lane++) {
      const costs = instance.costsOf(first + lane);
      for (let rank = 0; rank <= sites; rank++) put<f64>(column, rank * TILE + lane, get<f64>(costs, rank));
    }
  }
}
