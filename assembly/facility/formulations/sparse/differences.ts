import { rootOf } from "../../../inline/forest";
import { add, get, put } from "../../../inline/memory";
import { Assignment } from "./assignment";

/**
 * Splits the sites on which another plan differs into groups that no customer links. Each group can be
 * taken over alone, and then changes the cost by at most `changes` of its root. `groups` gets each site's root.
 */
export function groupDifferences(plan: Assignment, other: Assignment, groups: usize, changes: usize): void {
  const instance = plan.sparse.instance;
  const sites = instance.sites;
  const own = plan.open.marks;
  const open = other.open.marks;
  for (let site = 0; site < sites; site++) {
    put<i32>(groups, site, site);
    const way = <i32>get<u8>(open, site) - <i32>get<u8>(own, site);
    put<f64>(changes, site, <f64>way * get<f64>(instance.fixed, site));
  }
  for (let customer = 0; customer < instance.customers; customer++) {
    const from = get<i32>(plan.nearest, customer);
    const to = get<i32>(other.nearest, customer);
    const leaves = from < sites && !get<u8>(open, from);
    const arrives = to < sites && !get<u8>(own, to);
    if (leaves && arrives) put<i32>(groups, rootOf(groups, from), rootOf(groups, to));
    if (leaves || arrives)
      add(changes, leaves ? from : to, get<f64>(other.paid, customer) - get<f64>(plan.paid, customer));
  }
  for (let site = 0; site < sites; site++) {
    const root = rootOf(groups, site);
    put<i32>(groups, site, root);
    if (root !== site) add(changes, root, get<f64>(changes, site));
  }
}
