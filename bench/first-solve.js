// Prints the milliseconds of this process's first solve of a file, and the median of later ones.
import { readFileSync } from "node:fs";
import { parseInstance, solve } from "swarmloc";

const clocks = [];
for (let turn = 0; turn < 60; turn++) {
  const problem = parseInstance(readFileSync(process.argv[2]));
  const startedAt = performance.now();
  await solve(problem);
  clocks.push(performance.now() - startedAt);
}
console.log(JSON.stringify([clocks[0], clocks.slice(30).sort((a, b) => a - b)[15]]));
