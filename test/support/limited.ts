// Questions with limits on sites that bind, for the tests and the benchmark.
import {
  type FacilityProblem,
  facilityProblem,
  type SiteLimit,
  type SolveOptions,
  solve,
} from "../../src/index.js";
import { OwnRandom } from "../../src/wasm/own-random.js";

const SIDE = 1000;

function drawn<Result>(
  seed: number,
  draw: (random: OwnRandom, anywhere: () => { x: number; y: number }) => Result,
): Result {
  const random = new OwnRandom(seed);
  const result = draw(random, () => ({ x: SIDE * random.uniform(), y: SIDE * random.uniform() }));
  random.close();
  return result;
}

/** A budget of this share of what the plan with no limits spends, and regions that it breaks. */
export async function bindingLimits(problem: FacilityProblem, share: number, count: number) {
  const { open, fixedCost } = await solve(problem, { iterations: 20 });
  const { siteIds, geometry } = problem;
  const strip = (site: number) =>
    Math.floor((count * (geometry ? geometry.sites[2 * site] / SIDE : site / siteIds.length)) % count);
  const regions = Array.from({ length: count }, (_, region) =>
    siteIds.filter((_, site) => strip(site) === region),
  );
  // Every third region that has sites must do with fewer, and every third that has none must have one.
  const limits = regions.map((sites, region): SiteLimit => {
    const had = sites.filter((id) => open.includes(id)).length;
    const ends = region % 3 > 0 ? { max: Math.max(1, had) } : had > 0 ? { max: had >> 1 } : { min: 1 };
    return { name: `region ${region + 1}`, sites, ...ends };
  });
  return { budget: Math.round(share * fixedCost), limits };
}

/** Sites in three sizes and five regions, with less capital than the cheapest plan would take. */
export function warehouses(sites: number, customers: number, seed = 1): [FacilityProblem, SolveOptions] {
  return drawn(seed, (random, anywhere) => {
    const places = Array.from({ length: customers }, () => ({ ...anywhere(), demand: 5 + random.below(31) }));
    const total = places.reduce((sum, { demand }) => sum + demand, 0);
    const rows = Array.from({ length: sites }, (_, id) => {
      const [place, price] = [anywhere(), 0.8 + 0.4 * random.uniform()];
      return Object.entries({ small: 0.07, medium: 0.13, large: 0.22 }).map(([size, share]) => ({
        ...{
          id,
          size,
          ...place,
          region: Math.floor((5 * place.x) / SIDE),
          capacity: Math.ceil(share * total),
        },
        fixedCost: Math.round(30 * total * price * share ** 0.7),
        capital: Math.round(1000 * share ** 0.8 * (0.7 + 0.6 * random.uniform())),
      }));
    });
    const options = { capacities: "split", atMost: { capital: 1400 }, atMostPer: { region: 2 } } as const;
    return [facilityProblem({ sites: rows.flat(), customers: places }), options];
  });
}

/** Places that are all sites too, half of them in towns, with fixed costs from 50 to 150 times `rent`. */
export function pricedPlaces(count: number, rent: number, customers = count, seed = 1): FacilityProblem {
  return drawn(seed, (random, anywhere) => {
    const towns = Array.from({ length: 40 }, anywhere);
    const near = (from: number) => Math.abs(from + 80 * (random.uniform() - random.uniform())) % SIDE;
    const places = Array.from({ length: customers }, () => {
      const { x, y } = towns[random.below(towns.length)];
      return {
        ...(random.below(2) ? anywhere() : { x: near(x), y: near(y) }),
        demand: 1 + random.below(100),
      };
    });
    const sites = places
      .slice(0, count)
      .map(({ x, y }) => ({ x, y, fixedCost: rent * (50 + random.below(101)) }));
    return facilityProblem({ sites, customers: places });
  });
}
