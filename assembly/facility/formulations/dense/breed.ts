import { get, put } from "../../../inline/memory";
import { nextBelow } from "../../../random";

// The hybrid's own moves, on one byte for each site.

/** Keeps the sites on which the parents agree, and takes each other site from either at random. */
export function crossPlans(child: usize, a: usize, b: usize, sites: i32, random: usize): void {
  for (let site = 0; site < sites; site++) {
    const state = get<u8>(a, site);
    put<u8>(child, site, state === get<u8>(b, site) ? state : <u8>nextBelow(random, 2));
  }
}

export function countOpen(plan: usize, sites: i32): i32 {
  let count = 0;
  for (let site = 0; site < sites; site++) count += get<u8>(plan, site);
  return count;
}

/** Opens or closes sites at random until `wanted` are open. */
export function resizePlan(plan: usize, sites: i32, wanted: i32, random: usize): void {
  let count = countOpen(plan, sites);
  while (count !== wanted) {
    const site = nextBelow(random, sites);
    const state = u8(count < wanted);
    if (get<u8>(plan, site) === state) continue;
    put<u8>(plan, site, state);
    count += state ? 1 : -1;
  }
}
