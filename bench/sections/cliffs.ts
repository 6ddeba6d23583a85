import { InfeasibleError, type SolveOptions, solve } from "../../src/entries/node.js";
import { percent, quantity } from "../../src/formats/figures.js";
import {
  hasData,
  knownCapacitatedMedians,
  readCapacitatedPlaces,
  readInstance,
} from "../../test/support/data.js";
import { evenRegion, oneCity, towns } from "../../test/support/towns.js";
import { inChild, megabytes, row, skipped, time, timeOnce } from "../measure.js";

const VAST = 1e6;

async function medians(): Promise<void> {
  if (!hasData) return skipped("Capacitated p-medians", "they need the public instances");
  const errors = { small: [] as number[], large: [] as number[] };
  for (const known of knownCapacitatedMedians()) {
    const problem = await readCapacitatedPlaces(known);
    const isSmall = problem.siteIds.length < 1000;
    const options = { capacities: "single", maxOpen: known.p, timeLimit: isSmall ? 10 : 30 } as const;
    const { cost, gap } = await solve(problem, { ...options, target: known.value + 0.01 });
    const error = cost / known.value - 1;
    errors[isSmall ? "small" : "large"].push(error);
    row(
      known.name,
      `${cost.toFixed(2)} against ${known.value}`,
      `error ${(100 * error).toFixed(2)}%, gap ${percent(gap ?? 1)}`,
      "-",
      undefined,
    );
  }
  for (const [name, own, mostMean, mostWorst] of [
    ["Up to 724 places, 10 s", errors.small, 0.002, 1],
    ["From 1,304 to 4,461 places, 30 s", errors.large, 0.01, 0.02],
  ] as const) {
    const [mean, worst] = [own.reduce((sum, error) => sum + error) / own.length, Math.max(...own)];
    const result = `${(100 * mean).toFixed(2)}%, ${(100 * worst).toFixed(2)}%`;
    const target = `${percent(mostMean)}${mostWorst < 1 ? `, ${percent(mostWorst)}` : ""}`;
    row(name, "mean and worst error", result, target, mean <= mostMean && worst <= mostWorst);
  }
}

/** Many sites with capacities. */
export async function clusters(): Promise<void> {
  await medians();
  for (const [name, measure, size, options, most] of [
    [
      "100,000 even places, 1,000 open, single, 120 s",
      "solveEven",
      [100_000, 1000],
      { capacities: "single", maxOpen: 1000, timeLimit: 120 },
      0.05,
    ],
    [
      "Towns, 2,000 × 50,000, split, 30 s",
      "solveTowns",
      [2000, 50_000, 400],
      { capacities: "split", timeLimit: 30 },
      0.015,
    ],
  ] as const) {
    const { gap, peak, open, firstPlanMs } = inChild(measure, size, options);
    const measured = `first plan at ${time(firstPlanMs)}; ${open} open`;
    row(
      name,
      measured,
      `gap ${percent(gap)}, ${megabytes(peak)}`,
      `${percent(most)}, 1500 MB`,
      gap <= most && peak < 1.5e9,
    );
  }
  for (const [capacities, sites] of [
    ["single", 200],
    ["split", 200],
    ["single", 800],
  ] as const) {
    const problem = towns(sites, 10 * sites, sites / 5);
    const strict = await solve(problem, { capacities, timeLimit: 10 });
    const eased = await solve(problem, { capacities, timeLimit: 10, unservedCost: VAST });
    const change = eased.cost / strict.cost - 1;
    row(
      `A vast \`unservedCost\` against none: towns, ${sites} sites, ${capacities}, 10 s`,
      `${eased.cost.toFixed(0)} against ${strict.cost.toFixed(0)}`,
      `${(100 * change).toFixed(2)}%`,
      "0.5%",
      change <= 0.005,
    );
  }
  const city = oneCity(4000, 100_000);
  const over = (await timeOnce(() => solve(city, { capacities: "split", timeLimit: 0.5 }))) - 500;
  row(
    "Past a limit of 0.5 s",
    "one city, 4,000 × 100,000, split",
    time(Math.max(0, over)),
    "300 ms",
    over <= 300,
  );
}

/** Each rule, for a problem of which `needed` sites of the middle size hold the demand. */
const RULES: Record<string, (needed: number) => SolveOptions> = {
  maxOpen: (needed) => ({ maxOpen: Math.round(0.9 * needed) }),
  minOpen: (needed) => ({ minOpen: Math.round(0.8 * needed) }),
  maxDistance: (needed) => ({ maxDistance: Math.max(120, 1100 / Math.sqrt(needed)) }),
  "vast unservedCost": () => ({ unservedCost: VAST }),
  unservedCost: (needed) => ({ unservedCost: 500 / Math.sqrt(needed) }),
};
const SITES = [100, 200, 400, 800, 1600];
const SECONDS = 3;
/** A gap that is over `times` its smaller neighbour's, and more than `above` above it, is a cliff. */
const CLIFF = { times: 3, above: 0.03 };

/** The gap at each size, under each kind of capacity with each rule and each pair of rules. */
async function byRules(): Promise<void> {
  const names = Object.keys(RULES);
  const pairs = names.flatMap((name, index) => names.slice(index + 1).map((other) => [name, other]));
  const problems = SITES.map((sites) => towns(sites, 10 * sites, sites / 5));
  for (const rules of [[], ...names.map((name) => [name]), ...pairs]) {
    if (rules.length === 2 && rules[0].endsWith(rules[1])) continue;
    for (const capacities of ["split", "single"] as const) {
      const gaps: number[] = [];
      for (const [index, problem] of problems.entries()) {
        const options = Object.assign(
          { capacities, timeLimit: SECONDS },
          ...rules.map((name) => RULES[name](SITES[index] / 5)),
        );
        const gap = await solve(problem, options).then(
          (plan) => plan.gap ?? 1,
          (error) => (error instanceof InfeasibleError ? Number(!error.proven) : Promise.reject(error)),
        );
        gaps.push(gap);
      }
      const jumps = gaps.some(
        (gap, index) => gap > Math.max(CLIFF.times * gaps[index - 1], gaps[index - 1] + CLIFF.above),
      );
      const measured = gaps.map((gap) => `${(100 * gap).toFixed(1)}%`).join(", ");
      row([capacities, ...rules].join(", "), measured, jumps ? "a cliff" : "no cliff", "no cliff", !jumps);
    }
  }
}

/** Each goal, for a problem of which `needed` sites of the middle size hold the demand, and about as many reach it `within`. */
const GOALS: Record<string, (needed: number, within: number) => SolveOptions> = {
  cost: () => ({}),
  coverage: (needed, within) => ({ goal: "coverage", within, maxOpen: 0.8 * needed }),
  sites: (_, within) => ({ goal: "sites", within }),
  share: (_, within) => ({ goal: "sites", within, share: 0.9 }),
  farthest: (needed) => ({ goal: "farthest", maxOpen: 1.2 * needed }),
};
const EARLY = { seconds: 2, against: 30, within: 0.15 };

/** How far each goal's value in a short run is from that in a long one. */
async function early(): Promise<void> {
  for (const [sites, customers] of [
    [1000, 5000],
    [5000, 50_000],
  ]) {
    for (const [name, make, reach] of [
      ["towns", towns, 760],
      ["even", evenRegion, 640],
    ] as const) {
      const problem = make(sites, customers, sites / 20);
      for (const [goal, optionsFor] of Object.entries(GOALS)) {
        const options = optionsFor(sites / 20, Math.round(reach / Math.sqrt(sites / 20)));
        const [texts, errors]: [string[], number[]] = [[], []];
        for (const capacities of [undefined, "split", "single"] as const) {
          const valueAfter = async (timeLimit: number) => {
            const plan = await solve(problem, { ...options, capacities, timeLimit });
            return plan.goal?.value ?? plan.cost;
          };
          const [soon, late] = [await valueAfter(EARLY.seconds), await valueAfter(EARLY.against)];
          texts.push(`${quantity(soon)} against ${quantity(late)}`);
          errors.push(Math.abs(soon / late - 1));
        }
        const result = errors.map((error) => `${(100 * error).toFixed(1)}%`).join(", ");
        const isMet = Math.max(...errors) <= EARLY.within;
        row(
          `${goal}, ${name}, ${quantity(sites)} sites`,
          texts.join("; "),
          result,
          percent(EARLY.within),
          isMet,
        );
      }
    }
  }
}

async function manyPlaces(): Promise<void> {
  if (!hasData) return skipped("pla85900", "it needs the public instances");
  const problem = readInstance("p-median/pla85900.tsp.gz");
  const centres = [30, 100, 300, 1000].map(
    (maxOpen) => [`${maxOpen} centres`, { goal: "farthest", maxOpen }, 0.19] as const,
  );
  for (const [name, options, most] of [
    ["fewest sites within 25,000", { goal: "sites", within: 25_000 }, 0.26] as const,
    ...centres,
  ]) {
    const { goal, gap } = await solve(problem, { ...options, timeLimit: 30 });
    const measured = `${quantity(goal?.value ?? NaN)}, bound ${quantity(goal?.bound ?? NaN)}`;
    row(`pla85900, ${name}, 30 s`, measured, `gap ${percent(gap ?? 1)}`, percent(most), (gap ?? 1) <= most);
  }
}

export async function cliffs(): Promise<void> {
  for (const part of [early, manyPlaces, byRules]) await part();
}
