// Riedmiller and Braun (1993), the RPROP algorithm, IEEE Conference on Neural Networks.
import { greater, lesser } from "../../../inline/lanes";
import { add, get, put } from "../../../inline/memory";
import { cheapestEntry, Flows } from "./flows";

/** What a unit of demand typically pays more at its second site than at its first. */
function typicalMultiplier(flows: Flows): f64 {
  const cflp = flows.cflp;
  let extra: f64 = 0;
  let demand: f64 = 0;
  for (let customer = 0; customer < flows.customers; customer++) {
    const first = flows.openEntry(customer, 0, 0);
    if (cflp.costAt(first) === Infinity || cflp.costAt(flows.openEntry(customer, 1, first)) === Infinity)
      continue;
    extra += cflp.costAt(flows.openEntry(customer, 1, first)) - cflp.costAt(first);
    demand += cflp.demand(customer);
  }
  return demand > 0 ? extra / demand : 0;
}

/** u_i ← max(0, u_i ± step_i), up where the load would be over s_i. A step grows while it keeps its sign, and halves when it turns. */
export function estimateMultipliers(flows: Flows, isFirst: bool): void {
  const cflp = flows.cflp;
  if (isFirst) flows.typicalMultiplier = typicalMultiplier(flows);
  for (let customer = 0; customer < flows.customers; customer++) {
    add(flows.loads, cflp.siteAt(cheapestEntry(flows, customer)), cflp.demand(customer));
  }
  for (let index = 0; index < flows.openCount; index++) {
    const site = get<i32>(flows.openSites, index);
    const last = get<f64>(flows.multiplierSteps, site);
    const way: f64 = get<f64>(flows.loads, site) > cflp.capacity(site) ? 1 : -1;
    const size = last === 0 ? 0.2 * flows.typicalMultiplier : abs(last) * (last * way > 0 ? 1.3 : 0.55);
    const multiplier = get<f64>(flows.multipliers, site) + way * lesser(size, 0.5 * flows.typicalMultiplier);
    put<f64>(
      flows.multiplierSteps,
      site,
      multiplier > 0 ? multiplier - get<f64>(flows.multipliers, site) : way * abs(last),
    );
    put<f64>(flows.multipliers, site, greater(0, multiplier));
    put<f64>(flows.loads, site, 0);
  }
}
