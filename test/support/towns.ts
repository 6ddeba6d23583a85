// Generated problems with capacities, for the tests and the benchmark.
import { type FacilityProblem, facilityProblem } from "../../src/index.js";
import { OwnRandom } from "../../src/wasm/own-random.js";

const SIDE = 1000;

/**
 * Towns whose sizes, like the demands, follow Zipf's law, with a fifth of the places scattered between them. Sites
 * come in three sizes, and about `needed` of them hold the demand. Any more cost about what they save.
 */
export function towns(sites: number, customers: number, needed: number, seed = 1): FacilityProblem {
  const random = new OwnRandom(seed);
  const anywhere = () => ({ x: SIDE * random.uniform(), y: 0.6 * SIDE * random.uniform() });
  const centres = Array.from({ length: Math.max(20, sites >> 1) }, anywhere);
  const byZipf = () => centres[Math.floor((centres.length + 1) ** random.uniform()) - 1];
  function near({ x, y }: { x: number; y: number }) {
    const [radius, angle] = [12 * Math.sqrt(2 * random.exponential()), 2 * Math.PI * random.uniform()];
    return { x: x + radius * Math.cos(angle), y: y + radius * Math.sin(angle) };
  }
  const place = (town: typeof byZipf) => (random.below(5) ? near(town()) : anywhere());
  const demands = Array.from({ length: customers }, (_, rank) => Math.ceil(customers / (1 + rank / 10)));
  const total = demands.reduce((sum, demand) => sum + demand);
  // Every customer fits a large site.
  const capacity = Math.max(total / needed, 0.6 * demands[0]);
  const problem = facilityProblem({
    customers: demands.map((demand) => ({ ...place(byZipf), demand })),
    sites: Array.from({ length: sites }, () => {
      const size = 2 ** (((random.below(4) + 1) >> 1) - 1);
      const fixedCost = ((150 * total) / needed ** 1.5) * size ** 0.7 * (0.8 + 0.4 * random.uniform());
      const where = place(random.below(2) ? byZipf : () => centres[random.below(centres.length)]);
      return { ...where, capacity: Math.ceil(size * capacity), fixedCost: Math.round(fixedCost) };
    }),
  });
  random.close();
  return problem;
}

/** Evenly spread places that are all sites, of which `open` have a tenth more capacity than there is demand. */
export function evenPlaces(count: number, open: number, seed = 1): FacilityProblem {
  const random = new OwnRandom(seed);
  const demands = Array.from({ length: count }, () => 1 + random.below(10));
  const capacity = Math.ceil((1.1 * demands.reduce((sum, demand) => sum + demand)) / open);
  const places = demands.map((demand) => ({
    x: SIDE * random.uniform(),
    y: SIDE * random.uniform(),
    demand,
  }));
  random.close();
  return facilityProblem({ customers: places, sites: places.map(({ x, y }) => ({ x, y, capacity })) });
}

/** All the demand in one city, and small sites all over the country. */
export function oneCity(sites: number, customers: number): FacilityProblem {
  const random = new OwnRandom(1);
  const within = (width: number) => ({
    x: width * (random.uniform() - 0.5),
    y: width * (random.uniform() - 0.5),
  });
  const capacity = Math.ceil((1.6 * customers) / sites);
  const problem = facilityProblem({
    sites: Array.from({ length: sites }, () => ({ ...within(SIDE), capacity, fixedCost: SIDE })),
    customers: Array.from({ length: customers }, () => ({ ...within(SIDE / 10), demand: 1 })),
  });
  random.close();
  return problem;
}

/** Sites and customers that are evenly spread, with about `needed` sites to hold the demand. */
export function evenRegion(sites: number, customers: number, needed: number, seed = 1): FacilityProblem {
  const random = new OwnRandom(seed);
  const anywhere = () => ({ x: SIDE * random.uniform(), y: SIDE * random.uniform() });
  const places = Array.from({ length: customers }, () => ({ ...anywhere(), demand: 1 + random.below(20) }));
  const total = places.reduce((sum, { demand }) => sum + demand, 0);
  const [capacity, fixedCost] = [Math.ceil(total / needed), Math.round((150 * total) / needed ** 1.5)];
  const problem = facilityProblem({
    customers: places,
    sites: Array.from({ length: sites }, () => ({ ...anywhere(), capacity, fixedCost })),
  });
  random.close();
  return problem;
}
