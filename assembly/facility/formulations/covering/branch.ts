import { lesser } from "../../../inline/lanes";
import { add, get } from "../../../inline/memory";
import { Dual, FREE } from "../../lagrangian/dual";
import { Cover } from "./costs";

/** The fractional site that is most needed by customers with λ_j > 0 and few sites left; -1 if none is free. */
export function chooseCoveringSite(cover: Cover, dual: Dual): i32 {
  const lists = cover.byCustomer;
  const needs = dual.sortKeys;
  memory.fill(needs, 0, cover.instance.sites << 3);
  for (let customer = 0; customer < cover.instance.customers; customer++) {
    if (get<f64>(dual.multipliers, customer) <= 0) continue;
    const first = lists.start(customer);
    const end = lists.start(customer + 1);
    let free = 0;
    for (let entry = first; entry < end; entry++)
      free += i32(get<u8>(dual.states, lists.index(entry)) === FREE);
    const need = 1.0 / <f64>max(1, free);
    for (let entry = first; entry < end; entry++) add(needs, lists.index(entry), need);
    dual.work += 10 + 3 * (end - first);
  }
  let chosen = -1;
  let most: f64 = -1;
  for (let site = 0; site < cover.instance.sites; site++) {
    const fraction = get<f64>(dual.fractions, site);
    const score = get<f64>(needs, site) * (0.001 + lesser(fraction / 0.55, (1 - fraction) / 0.45));
    if (score > most && get<u8>(dual.states, site) === FREE) {
      most = score;
      chosen = site;
    }
  }
  return chosen;
}
