import type { Geometry } from "../../problem/costs/positions.js";
import { InputError } from "../../problem/errors.js";
import type { ProblemParts } from "../../problem/facility.js";
import { counted } from "../../problem/phrases.js";
import { sourceOfTable } from "./cost-source.js";
import type { CostTable } from "./cost-table.js";
import { joinSide, reorder } from "./join.js";
import type { Places } from "./places.js";
import type { Reading } from "./reading.js";

const ONE_SYSTEM = "Save both in one reference system";

/** Undefined unless both sides have positions of one kind. */
function geometryOf(
  sites: Places | undefined,
  customers: Places | undefined,
  reading: Reading,
): Geometry | undefined {
  const [from, to] = [sites?.position(), customers?.position()];
  if (!from || !to || from.kind !== to.kind) return undefined;
  const { name, identity, crs, length } = from.projection ?? to.projection ?? {};
  if (to.projection && to.projection.identity !== identity) {
    const clash = `This file is projected in ${to.projection.name}, but ${sites?.file} in ${name}`;
    throw new InputError(`${clash}. ${ONE_SYSTEM}.`, { file: customers?.file });
  }
  if (name && !(from.projection && to.projection))
    reading.notes.push(
      `The x and y of ${(from.projection ? customers : sites)?.file} are taken to be in ${name} too`,
    );
  return {
    kind: from.kind,
    sites: from.places,
    customers: to.places,
    ...(crs && { crs }),
    ...(length && { length }),
  };
}

/** A problem before demand and rate are applied. */
export type Parts = Omit<ProblemParts, "fixedCosts" | "weights"> & { fixedCosts?: Float64Array };

export function fromPositions(sites: Places, customers: Places, reading: Reading): Parts {
  const geometry = geometryOf(sites, customers, reading);
  if (!geometry) {
    const clash = `One of this table and ${sites.file} has latitudes and longitudes, the other x and y`;
    throw new InputError(`${clash}. ${ONE_SYSTEM}.`, { file: customers.file });
  }
  const { fixed: fixedCosts, capacity: capacities } = sites.numbers;
  const ids = { siteIds: sites.ids(), customerIds: customers.ids() };
  return {
    ...ids,
    fixedCosts,
    capacities,
    demands: customers.numbers.demand,
    geometry,
    source: { kind: "positions", geometry },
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
    ...(costs.unit && { unit: costs.unit }),
    geometry: geometryOf(sites, customers, reading),
  };
}
