import { at, get, put } from "../../../inline/memory";
import { sortCosts } from "../../lagrangian/sort";
import { Found, Lists, SparseCosts } from "./costs";
import { twoNearest } from "./nearby";
import { Selection } from "./selection";

/** Sorts the listed pairs of the customers from `first` up to `end`. */
export function sortPairs(sparse: SparseCosts, first: i32, end: i32, scratch: usize): void {
  const lists = sparse.byCustomer;
  for (let customer = first; customer < end; customer++) {
    const start = lists.start(customer);
    sortCosts(
      at<f64>(lists.costs, start),
      at<i32>(lists.indices, start),
      lists.start(customer + 1) - start,
      scratch,
    );
  }
}

/** Counts, for each site, its pairs in the customers' lists from `first` up to `end`. */
export function countPairs(lists: Lists, bySite: Lists, first: i32, end: i32): void {
  const counts = bySite.starts;
  for (let pair = lists.start(first), last = lists.start(end); pair < last; pair++) {
    const slot = get<i32>(lists.indices, pair) + 2;
    put<i32>(counts, slot, get<i32>(counts, slot) + 1);
  }
}

/** Files counted pairs under their sites, in turn from the first customer. Each site's start moves on to be the next one's. */
export function filePairs(lists: Lists, bySite: Lists, sites: i32, first: i32, end: i32): void {
  for (let site = 1; first === 0 && site <= sites; site++) {
    put<i32>(bySite.starts, site + 1, bySite.start(site + 1) + bySite.start(site));
  }
  for (let customer = first; customer < end; customer++) {
    for (let pair = lists.start(customer); pair < lists.start(customer + 1); pair++) {
      const slot = get<i32>(lists.indices, pair) + 1;
      const place = bySite.start(slot);
      put<i32>(bySite.starts, slot, place + 1);
      put<i32>(bySite.indices, place, customer);
      if (lists.costs) put<f64>(bySite.costs, place, get<f64>(lists.costs, pair));
    }
  }
}

/** Finds the least that each of these customers can pay, with `every` site selected. */
export function findLeast(sparse: SparseCosts, every: Selection, first: i32, end: i32, found: Found): void {
  for (let customer = first; customer < end; customer++) {
    twoNearest(sparse, every, customer, found);
    put<f64>(sparse.least, customer, found.cost(0));
  }
}
