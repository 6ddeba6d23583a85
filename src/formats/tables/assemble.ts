import { type Geometry, TO_DEGREES } from "../../problem/costs/positions.js";
import { InputError } from "../../problem/errors.js";
import { counted } from "../../problem/phrases.js";
import { sourceOfTable } from "./cost-source.js";
import type { CostTable } from "./cost-table.js";
import { joinSide, reorder } from "./join.js";
import { inOneSystem } from "./one-system.js";
import type { Places } from "./places.js";
import type { Parts, Reading } from "./reading.js";
import { doubtCosts, doubtPlaces } from "./sense.js";

/** Undefined unless every place has a position, and all can be brought into one system. */
function geometryOf(
  sides: (Places | undefined)[],
  measured: boolean,
  reading: Reading,
): Geometry | undefined {
  const [from, to] = sides.map((places) => places?.positions() ?? []);
  const unified = from.length * to.length > 0 && inOneSystem([...from, ...to], measured, reading);
  if (!unified) return undefined;
  const { places, toDegrees, ...system } = unified;
  const [sites, customers] = [places.splice(0, from.length), places].map((own, side) =>
    sides[side]?.placesFrom(own),
  );
  const geometry = sites && customers && { ...system, sites, customers };
  if (geometry && toDegrees) TO_DEGREES.set(geometry, toDegrees);
  return geometry;
}

/** A problem before demand and rate are applied. */
function amountsOf(
  { numbers }: Places,
  customers: Places,
): Pick<Parts, "fixedCosts" | "capacities" | "demands"> {
  return { fixedCosts: numbers.fixed, capacities: numbers.capacity, demands: customers.numbers.demand };
}

export function fromPositions(sites: Places, customers: Places, reading: Reading): Parts {
  const ids = { siteIds: sites.ids(), customerIds: customers.ids() };
  const geometry = geometryOf([sites, customers], true, reading);
  if (!geometry) {
    const fix = "Give each table a latitude and a longitude, or the same ids as one that has them";
    throw new InputError(`Some places have no position. ${fix}.`, {
      file: `${sites.file}, ${customers.file}`,
    });
  }
  const isRound = geometry.kind === "geographic";
  reading.warnings.push(
    ...doubtPlaces(sites.file, ids.siteIds, geometry.sites, isRound),
    ...doubtPlaces(customers.file, ids.customerIds, geometry.customers, isRound),
  );
  return { ...ids, ...amountsOf(sites, customers), geometry, source: { kind: "positions", geometry } };
}

/** What gives the costs in place of straight lines. */
export interface Travel {
  /** Whether it finds the places by their positions, and else by their ids. */
  hasPositions: boolean;
  measure(
    places: Pick<Parts, "siteIds" | "customerIds" | "geometry">,
  ): Promise<Pick<Parts, "source" | "unit"> & Pick<Reading, "notes" | "warnings"> & { measure: string }>;
}

export async function fromTravel(
  sites: Places,
  customers: Places,
  travel: Travel,
  reading: Reading,
): Promise<Parts & { measure: string }> {
  const places = travel.hasPositions
    ? fromPositions(sites, customers, reading)
    : {
        siteIds: sites.ids(),
        customerIds: customers.ids(),
        geometry: geometryOf([sites, customers], false, reading),
      };
  const { notes, warnings, ...costs } = await travel.measure(places);
  reading.notes.push(...notes);
  reading.warnings.push(...warnings);
  return { ...places, ...amountsOf(sites, customers), ...costs };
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
  reading.warnings.push(...doubtCosts(costs.file, source, customer.ids));
  if (forbidden > 0) reading.notes.push(`${counted(forbidden, "pair")} with no cost, and so forbidden`);
  const amounts = { fixedCosts: pick("fixed"), capacities: pick("capacity"), demands: pick("demand") };
  return {
    siteIds: site.ids,
    customerIds: customer.ids,
    source,
    ...(lengths && { lengths }),
    ...amounts,
    ...(costs.unit && { unit: costs.unit }),
    geometry: geometryOf([sites, customers], false, reading),
  };
}
