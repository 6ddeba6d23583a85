import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as current from "../../src/entries/node.js";
import { DATA, hasData, knownCapacitated, knownValues } from "../../test/support/data.js";
import { geometricMean, inPairs, median, row, skipped, time, timeOnce, times } from "../measure.js";
import { lastRelease, releaseEntry } from "../release.js";

/** An instance, the options for it, and how many seeds it is timed over. */
type Trial = [file: string, options: current.SolveOptions, seeds: number];

const PLACES = "p-median/rl1304.tsp.gz";

function groups(): Record<string, Trial[]> {
  const toValue = (pattern: RegExp) =>
    knownValues(pattern).map(({ file, value }): Trial => [file, { timeLimit: 3, target: value + 0.001 }, 9]);
  const capacitated = (capacities: "split" | "single", seeds: number) =>
    knownCapacitated(/orlib\/cap[abc]/, capacities).map(({ file, capacity, value }): Trial => {
      const stop = capacities === "split" ? { prove: true } : { timeLimit: 5, target: 1.0001 * value };
      return [file, { capacities, capacity, ...stop }, seeds];
    });
  return {
    cap71: knownValues(/cap71\./).map(({ file }) => [file, {}, 1001]),
    "capa–c": knownValues(/cap[abc]\./).map(({ file }) => [file, {}, 101]),
    "M*": toValue(/^m\//),
    "Koerkel-Ghosh": toValue(/koerkel/),
    "The rest of UflLib": toValue(/^ufllib\/(?!koerkel)/),
    "capa–c, split": capacitated("split", 10),
    "capa–c, single": capacitated("single", 30),
    "A tree of ga250c-1": [["ufllib/koerkel-ghosh/ga250c-1", { prove: true }, 40]],
    "rl1304, p-medians": [20, 100, 300].map((maxOpen) => [PLACES, { maxOpen, prove: true }, 10]),
    "rl1304, goals": [
      [PLACES, { goal: "coverage", within: 1000, maxOpen: 30, iterations: 15 }, 20],
      [PLACES, { goal: "sites", within: 1000, iterations: 15 }, 20],
      [PLACES, { goal: "farthest", maxOpen: 10, iterations: 40 }, 20],
    ],
  };
}

function report(name: string, pairs: number[][]): void {
  const [ours, theirs] = [0, 1].map((side) => geometricMean(pairs.map((pair) => pair[side])));
  row(
    name,
    `${time(ours)} against ${time(theirs)}`,
    times(ours / theirs),
    "at most 1.05×",
    ours <= 1.05 * theirs,
  );
}

/** Each in a process of its own, with the loading of the solver's parts included. */
function firstSplitSolves(): number[][] {
  return knownCapacitated(/orlib\/cap[abc]/, "split").map(({ file, capacity }) => {
    const options = JSON.stringify({ capacities: "split", capacity, prove: true });
    const clockOf = (library: string) => () =>
      JSON.parse(
        String(
          execFileSync(process.execPath, ["bench/first-solve.js", join(DATA, file), library, options, "0"]),
        ),
      )[0];
    return inPairs(3, clockOf("swarmloc"), clockOf(releaseEntry()));
  });
}

/** The time to proof, or else to each instance's known value. The two builds take turns on each seed, and in going first. */
export async function released(): Promise<void> {
  const old = hasData ? await lastRelease() : undefined;
  if (!old) return skipped("Against the last release", hasData ? "it needs the git history" : "no data");
  report("capa–c, split, a process's first solve", firstSplitSolves());
  for (const [name, trials] of Object.entries(groups())) {
    const pairs: number[][] = [];
    for (const [file, options, seeds] of trials) {
      const bytes = readFileSync(join(DATA, file));
      const sides = [current, old].map((library) => ({ library, clocks: [] as number[] }));
      for (let seed = 1; seed <= seeds; seed++) {
        for (const { library, clocks } of seed % 2 ? sides : [...sides].reverse()) {
          // Read anew, so that no solve gains from an earlier one.
          const problem = library.parseInstance(bytes);
          clocks.push(await timeOnce(() => library.solve(problem, { ...options, seed })));
        }
      }
      pairs.push(sides.map(({ clocks }) => median(clocks)));
    }
    report(name, pairs);
  }
}
