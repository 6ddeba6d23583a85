// Large generated problems with no matrix, the same in every run.
import { type FacilityProblem, facilityProblem, generateProblem } from "../src/index.js";
import { PointTree, pickPoints } from "../src/problem/costs/point-tree.js";
import { OwnRandom } from "../src/wasm/own-random.js";

/** Towns of very different sizes over Europe, with a tenth of the places scattered between them. */
export function clustered(sites: number, customers: number, fixedCost: number): FacilityProblem {
  const random = new OwnRandom(1);
  const anywhere = () => ({ lat: 36 + 24 * random.uniform(), lon: -9 + 39 * random.uniform() });
  const normal = () =>
    Math.sqrt(-2 * Math.log(1 - random.uniform())) * Math.cos(2 * Math.PI * random.uniform());
  const towns = Array.from({ length: Math.ceil(sites / 20) }, () => ({
    ...anywhere(),
    width: 0.05 + 0.4 * random.uniform(),
  }));
  const place = () => {
    const { lat, lon, width } = towns[Math.floor(towns.length * random.uniform() ** 2)];
    return random.below(10) ? { lat: lat + width * normal(), lon: lon + 1.5 * width * normal() } : anywhere();
  };
  return facilityProblem({
    sites: Array.from({ length: sites }, () =>
      Object.assign(place(), { fixedCost: fixedCost * (0.75 + random.uniform() / 2) }),
    ),
    customers: Array.from({ length: customers }, () =>
      Object.assign(place(), { demand: 1 + random.below(10) }),
    ),
  });
}

/** The text of a long table in which each customer has its nearest sites, at distances stretched as by roads. */
export function* longTableLines(places: number, pairs: number): Generator<string> {
  const { sites, customers } = generateProblem({ sites: places, customers: places }).geometry as NonNullable<
    FacilityProblem["geometry"]
  >;
  const triples = new Float64Array(3 * places).map((_, at) =>
    at % 3 === 2 ? 0 : sites[2 * Math.floor(at / 3) + (at % 3)],
  );
  const tree = new PointTree(
    pickPoints(
      triples,
      Array.from({ length: places }, (_, site) => site),
    ),
  );
  const reach = (5 * pairs * 1e8) / (Math.PI * places);
  yield "site,customer,distance,fixed cost\n";
  for (let customer = 0; customer < places; customer++) {
    const near: [site: number, square: number][] = [];
    tree.search(
      customers[2 * customer],
      customers[2 * customer + 1],
      0,
      reach,
      (site, square) => near.push([site, square]) && reach,
    );
    const lines = near
      .sort((a, b) => a[1] - b[1])
      .slice(0, pairs)
      .map(([site, square]) => {
        const detour = 1.1 + ((site * 7919 + customer * 104729) % 300) / 1000;
        return `s${site},c${customer},${(detour * Math.sqrt(square)).toFixed(2)},${400 + ((site * 7919) % 400)}\n`;
      });
    yield lines.join("");
  }
}
