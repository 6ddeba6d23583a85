import type { Steps } from "../../loop.js";
import type { Batch } from "../../mover.js";
import { beats } from "../../ranking.js";
import type { Swarm } from "../../swarm.js";

const TENURE = 7;

type Move = readonly [variable: number, step: number];

/** Step 13: from the swarm's best, go to the best neighbour again and again, never undoing a recent move. */
export function* tabuWalk(swarm: Swarm, steps: number): Steps<Batch> {
  const { size, probes, scores, space } = swarm;
  const point = Int32Array.from(swarm.mover.particles.bests.row(size));
  const recent: Move[] = [];
  const everyMove = space.sizes.flatMap((_, variable): Move[] => [
    [variable, -1],
    [variable, 1],
  ]);
  const isAllowed = ([variable, step]: Move): boolean =>
    point[variable] + step >= 0 &&
    point[variable] + step < space.sizes[variable] &&
    !recent.some((made) => made[0] === variable && made[1] === -step);

  for (let made = 0; made < steps; made++) {
    const moves = everyMove.filter(isAllowed);
    let best: { move: Move; value: number; violation: number } | undefined;
    for (let first = 0; first < moves.length; first += size) {
      const some = moves.slice(first, first + size);
      for (const [row, [variable, step]] of some.entries()) {
        probes.values.write(point, row);
        probes.values.data[row * probes.values.stride + variable] += step;
      }
      yield swarm.request(probes, some.length);
      for (const [row, move] of some.entries()) {
        const value = scores.values.data[row];
        const violation = scores.violations.data[row];
        if (!best || beats(value, violation, best.value, best.violation)) best = { move, value, violation };
      }
    }
    if (!best) return;
    point[best.move[0]] += best.move[1];
    if (recent.push(best.move) > TENURE) recent.shift();
    if (beats(best.value, best.violation, scores.bestValues.data[size], scores.bestViolations.data[size])) {
      swarm.follow(point, best.value, best.violation);
    }
  }
}
