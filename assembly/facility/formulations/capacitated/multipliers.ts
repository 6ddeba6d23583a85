import { greater, lesser } from "../../../inline/lanes";
import { add, get, put } from "../../../inline/memory";
import { cheapestEntry, Flows } from "./flows";

/** What a unit of demand typically pays more at its second site than at its first. */
function typicalToll(flows: Flows): f64 {
  const supply = flows.supply;
  let extra: f64 = 0;
  let demand: f64 = 0;
  for (let index = 0; index < flows.customerCount; index++) {
    const customer = get<i32>(flows.customers, index);
    const first = flows.openEntry(customer, 0, 0);
    if (supply.costAt(first) === Infinity || supply.costAt(flows.openEntry(customer, 1, first)) === Infinity)
      continue;
    extra += supply.costAt(flows.openEntry(customer, 1, first)) - supply.costAt(first);
    demand += supply.demand(customer);
  }
  return demand > 0 ? extra / demand : 0;
}

/**
 * One round of guessing the tolls: up at each site that would be overfull, and else down. A step grows while
 * it keeps its direction and halves when it turns (Riedmiller and Braun, 1993).
 */
export function guessTolls(flows: Flows, isFirst: bool): void {
  const supply = flows.supply;
  if (isFirst) flows.typicalToll = typicalToll(flows);
  for (let index = 0; index < flows.customerCount; index++) {
    const customer = get<i32>(flows.customers, index);
    add(flows.loads, supply.siteAt(cheapestEntry(flows, customer)), supply.demand(customer));
  }
  for (let index = 0; index < flows.openCount; index++) {
    const site = get<i32>(flows.openSites, index);
    const last = get<f64>(flows.tollSteps, site);
    const way: f64 = get<f64>(flows.loads, site) > supply.room(site) ? 1 : -1;
    const size = last === 0 ? 0.2 * flows.typicalToll : abs(last) * (last * way > 0 ? 1.3 : 0.55);
    const toll = get<f64>(flows.tolls, site) + way * lesser(size, 0.5 * flows.typicalToll);
    put<f64>(flows.tollSteps, site, toll > 0 ? toll - get<f64>(flows.tolls, site) : way * abs(last));
    put<f64>(flows.tolls, site, greater(0, toll));
    put<f64>(flows.loads, site, 0);
  }
}
