import type { Geometry } from "../../problem/costs/positions.js";
import { InputError } from "../../problem/errors.js";
import type { ProblemParts } from "../../problem/facility.js";
import { checkMatrixSize } from "../../problem/limits.js";
import { counted } from "../../problem/phrases.js";
import type { CostTable } from "./cost-table.js";
import type { Reading } from "./headed.js";
import { joinDistances, joinSide, reorder } from "./join.js";
import type { Places } from "./places.js";

function geometryOf(sites: Places | undefined, customers: Places | undefined): Geometry | undefined {
  const [from, to] = [sites?.position(), customers?.position()];
  return from && to && from.kind === to.kind
    ? { kind: from.kind, sites: from.places, customers: to.places }
    : undefined;
}

/** A problem before demand and rate are applied. */
type Parts = Omit<ProblemParts, "fixedCosts" | "weights"> & { fixedCosts?: Float64Array };

export function fromPositions(sites: Places, customers: Places): Parts {
  const unplaced = [sites, customers].find((places) => !places.position());
  if (unplaced) throw unplaced.missingPosition();
  const geometry = geometryOf(sites, customers);
  if (!geometry) {
    throw new InputError(
      `One of this table and ${sites.file} has latitudes and longitudes, the other x and y.`,
      { file: customers.file },
    );
  }
  checkMatrixSize(sites.count, customers.count);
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
  const distances = joinDistances(costs, site, customer);
  const forbidden = distances.reduce((count, distance) => count + Number(distance === Infinity), 0);
  if (forbidden > 0) reading.notes.push(`${counted(forbidden, "pair")} with no cost, and so forbidden`);
  const amounts = { fixedCosts: pick("fixed"), capacities: pick("capacity"), demands: pick("demand") };
  return {
    siteIds: site.ids,
    customerIds: customer.ids,
    source: { kind: "matrix", values: distances },
    ...amounts,
    geometry: geometryOf(sites, customers),
  };
}
