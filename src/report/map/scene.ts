import { scaleOf } from "../../problem/costs/positions.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { ownLength } from "../../problem/measure.js";
import type { Projected } from "./projection.js";

/** What a map shows of a problem whatever the plan, as plain data. Positions are x, y pairs. */
export interface Scene {
  width: number;
  height: number;
  isGlobe: boolean;
  /** The length that a unit of the drawing stands for, the words for such a length on the scale bar, and its minutes at a speed. */
  unit: number;
  scaleUnit: string;
  minutes?: number;
  /** The unit of the distances between sites and customers, if it is known. */
  distanceUnit: string;
  sites: { names: string[]; positions: number[]; fixedCosts: number[] };
  /** A dot is a customer or, where those are too many, all in a small square, under the name of the largest. */
  dots: { names: string[]; positions: number[]; demands: number[]; counts: number[] };
}

/** A scene, and the problem's site or customer behind each of its own. */
export interface Staged {
  scene: Scene;
  sites: number[];
  customers: number[];
}

const NAME_LENGTH = 36;

export const shortName = (name: string): string =>
  name.length > NAME_LENGTH ? `${name.slice(0, NAME_LENGTH - 1)}…` : name;
export const shortNumber = (value: number): number =>
  Number.isInteger(value) ? value : Number(value.toPrecision(6));
const shortPosition = (value: number): number => Math.round(100 * value) / 100;

/** Each customer's dot, on the finest grid that needs no more than `most`. */
function dotsOf({ customers, width, height }: Projected, most: number): { dots: Int32Array; count: number } {
  const dots = new Int32Array(customers.length / 2).map((_, customer) => customer);
  let count = dots.length;
  for (
    let side = Math.sqrt((width * height) / most) / 6;
    count > most;
    side *= Math.max(1.05, Math.sqrt(count / most))
  ) {
    const columns = Math.ceil(width / side) + 1;
    const cells = new Int32Array(columns * (Math.ceil(height / side) + 1)).fill(-1);
    count = 0;
    for (let customer = 0; customer < dots.length; customer++) {
      const cell =
        Math.floor(customers[2 * customer + 1] / side) * columns + Math.floor(customers[2 * customer] / side);
      if (cells[cell] < 0) cells[cell] = count++;
      dots[customer] = cells[cell];
    }
  }
  return { dots, count };
}

/** A map shows lengths as the crow flies, in the problem's unit. */
function scaleBarOf(
  { source, geometry }: FacilityProblem,
  { unit, globe }: Projected,
): Pick<Scene, "unit" | "scaleUnit" | "minutes"> {
  const measure = source?.kind === "positions" ? source.measure : undefined;
  const [times, over] = measure?.ratio ?? [1, 1];
  const [timesMinutes, overMinutes] = scaleOf({ ...measure, ratio: [1, 1] });
  const length = measure?.length ?? (geometry && ownLength(geometry)?.name) ?? "";
  return {
    unit: (unit * times) / over,
    scaleUnit: globe?.isWide ? `${length} at the equator` : length,
    ...(measure?.speed && { minutes: timesMinutes / overMinutes }),
  };
}

/** Stages these of the problem's sites, and its customers as up to `mostDots`. */
export function stage(
  problem: FacilityProblem,
  projected: Projected,
  sites: number[],
  mostDots: number,
): Staged {
  const { dots, count } = dotsOf(projected, mostDots);
  const demandOf = (customer: number) => problem.demands?.[customer] ?? 1;
  const [customers, demands, counts] = [-1, 0, 0].map((first) => new Array<number>(count).fill(first));
  const sums = new Array<number>(2 * count).fill(0);
  for (const [customer, dot] of dots.entries()) {
    if (counts[dot]++ === 0 || demandOf(customer) > demandOf(customers[dot])) customers[dot] = customer;
    demands[dot] += demandOf(customer);
    for (const axis of [0, 1]) sums[2 * dot + axis] += projected.customers[2 * customer + axis];
  }
  const { width, height, globe } = projected;
  const scene: Scene = {
    ...{ width, height, isGlobe: globe !== undefined },
    ...scaleBarOf(problem, projected),
    distanceUnit: problem.unit ?? "",
    sites: {
      names: sites.map((site) => shortName(problem.siteIds[site])),
      positions: sites.flatMap((site) =>
        [0, 1].map((axis) => shortPosition(projected.sites[2 * site + axis])),
      ),
      fixedCosts: sites.map((site) => shortNumber(problem.fixedCosts[site])),
    },
    dots: {
      names: customers.map((customer) => shortName(problem.customerIds[customer])),
      positions: sums.map((sum, index) => shortPosition(sum / counts[index >> 1])),
      demands: demands.map(shortNumber),
      counts: count < dots.length ? counts : [],
    },
  };
  return { scene, sites, customers };
}
