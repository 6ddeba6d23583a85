import { lesser } from "../../inline/lanes";
import { get, put } from "../../inline/memory";
import { FREE, OPEN } from "../lagrangian/dual";
import { Lists } from "../lagrangian/lists";
import { PrimalDual } from "../lagrangian/primal-dual";

// A subproblem's `lists` have each customer's sites, cheapest first, and then what it pays with none of them.

/** After `enterNode`, gives the ascent the lists of the node's free sites, each cut off at its first open one. */
export function listNode(ascent: PrimalDual, lists: Lists): void {
  const dual = ascent.dual;
  const customers = dual.instance.customers;
  const own = ascent.lists;
  let kept = 0;
  for (let customer = 0; customer < customers; customer++) {
    let entry = lists.start(customer);
    for (const last = lists.start(customer + 1) - 1; entry < last; entry++) {
      const site = lists.index(entry);
      const state = get<u8>(dual.states, site);
      if (state === OPEN) break;
      own.put(kept, site, lists.cost(entry));
      kept += i32(state === FREE);
    }
    const ceiling = lists.cost(entry);
    put<f64>(own.costs, kept++, ceiling);
    put<i32>(own.starts, customer + 1, kept);
    put<f64>(dual.ceilings, customer, ceiling);
    put<f64>(dual.multipliers, customer, lesser(ceiling, get<f64>(dual.multipliers, customer)));
  }
  dual.work += 10 * customers + 2 * lists.start(customers);
}
