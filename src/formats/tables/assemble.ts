import type { Geometry, Rounding } from "../../problem/costs/positions.js";
import { InputError } from "../../problem/errors.js";
import type { ProblemParts } from "../../problem/facility.js";
import { counted } from "../../problem/phrases.js";
import { sourceOfTable } from "./cost-source.js";
import type { CostTable } from "./cost-table.js";
import { joinSide, reorder } from "./join.js";
import type { Places } from "./places.js";
import type { Reading } from "./reading.js";

function geometryOf(sites: Places | undefined, customers: Places | undefined): Geometry | undefined {
  const [from, to] = [sites?.position(), customers?.position()];
  if (!from || !to || from.kind !== to.kind) return undefined;
  const crs = from.crs ?? to.crs;
  if (crs && to.crs && crs !== to.crs) {
    throw new InputError(`This file is projected in ${to.crs}, but ${sites?.file} in ${crs}.`, {
      file: customers?.file,
    });
  }
  return { kind: from.kind, sites: from.places, customers: to.places, ...(crs && { crs }) };
}

/** A problem before demand and rate are applied. */
export type Parts = Omit<ProblemParts, "fixedCosts" | "weights"> & { fixedCosts?: Float64Array };

export function fromPositions(sites: Places, customers: Places, round: Rounding | undefined): Parts {
  const unplaced = [sites, customers].find((places) => !places.position());
  if (unplaced) throw unplaced.missingPosition();
  const geometry = geometryOf(sites, customers);
  if (!geometry) {
    throw new InputError(
      `One of this table and ${sites.file} has latitudes and longitudes, the other x and y.`,
      { file: customers.file },
    );
  }
  for (const places of [sites, customers]) places.warnOfDegrees();
  const { fixed: fixedCosts, capacity: capacities } = sites.numbers;
  const ids = { siteIds: sites.ids(), customerIds: customers.ids() };
  return {
    ...ids,
    fixedCosts,
    capacities,
    demands: customers.numbers.demand,
    geometry,
    source: { kind: "positions", geometry, round },
  };
}

export function fromCosts(
  costs: CostTable,
  sites: Places | undefined,
  customers: Places | undefined,
  reading: Reading,
): Parts {
  const [site, customer] = [
    joinSide(costs, "site", sites, reading),
    joinSide(costs, "customer", customers, reading),
  ];
  function pick(role: "fixed" | "capacity" | "demand"): Float64Array | undefined {
    const [places, joined] = role === "demand" ? [customers, customer] : [sites, site];
    const [own, beside] = [places?.numbers[role], reorder(costs[role], joined)];
    if (own && beside?.some((value, index) => value !== own[index])) {
      reading.warnings.push(
        `${places?.file} and ${costs.file} differ on ${role}. The values of ${places?.file} are used.`,
      );
    }
    return own ?? beside;
  }
  const { source, lengths, forbidden } = sourceOfTable(costs, site, customer);
  if (forbidden > 0) reading.notes.push(`${counted(forbidden, "pair")} with no cost, and so forbidden`);
  const amounts = { fixedCosts: pick("fixed"), capacities: pick("capacity"), demands: pick("demand") };
  return {
    siteIds: site.ids,
    customerIds: customer.ids,
    source,
    ...(lengths && { lengths }),
    ...amounts,
    geometry: geometryOf(sites, customers),
  };
}
