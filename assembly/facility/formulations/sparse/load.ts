import { at, put } from "../../../inline/memory";
import { Entries } from "../../lagrangian/lists";
import { sortCosts } from "../../lagrangian/sort";
import { SparseCosts } from "./costs";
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

/** Finds the least that each of these customers can pay, with `every` site selected. */
export function findLeast(sparse: SparseCosts, every: Selection, first: i32, end: i32, found: Entries): void {
  for (let customer = first; customer < end; customer++) {
    twoNearest(sparse, every, customer, found);
    put<f64>(sparse.least, customer, found.cost(0));
  }
}
