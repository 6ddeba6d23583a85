import { LOCAL_SEARCH } from "../../local-search.js";
import { count } from "../../parameters.js";
import { copyPoint, defineVariant } from "../../variant.js";
import { Flights } from "./flights.js";
import { TABLED_VALUES } from "./forecast.js";
import { Thermostat } from "./heat.js";
import { Moves } from "./moves.js";
import { Proposer } from "./proposer.js";
import { Repair } from "./repair.js";
import { Walker } from "./walker.js";

/** An iteration has as many batches as come to this many points. */
const ITERATION = 48;
const STALL = 300;

export const memetic = defineVariant({
  name: "memetic",
  description: "A swarm whose particles anneal by local moves that suit each kind of variable",
  source: "swarmloc",
  variables: "any",
  takesReals: true,
  defaults: { particles: 4, stall: STALL },
  // Long enough to try each value of each variable many times over.
  stallFor: ({ sizes }) => STALL + sizes.reduce((sum, size) => sum + Math.min(size, TABLED_VALUES), 0),
  parameters: {
    screening: count(20, "Most calls of the constraints that go into choosing one point to score", 0),
    ...LOCAL_SEARCH,
  },
  create(swarm, { screening }) {
    const { space, random, setup, points, size } = swarm;
    const moves = new Moves(space, random);
    const repair =
      setup.hasConstraints && screening > 0 ? new Repair(moves, random, setup.violationOf) : undefined;
    const proposer = new Proposer(space, moves, random, repair, screening);
    const thermostat = new Thermostat(space, moves);
    const flights = new Flights(swarm, moves, thermostat);
    const walker = new Walker(swarm, moves, proposer, repair, (change) =>
      thermostat.note(change, flights.heat === 0),
    );
    let hasBegun = false;

    function depart(point: ArrayLike<number>, score?: Parameters<Walker["jumpTo"]>[1]): void {
      if (!score) proposer.forget();
      // A best that was kept needs the short steps that the last flight ended with.
      if (!score || !hasBegun) moves.reset();
      walker.jumpTo(point, score);
    }

    /** Counts and budgets are often met where every variable is least, or greatest. */
    function tryCorners(): void {
      const lastRow = points.values.row(size - 1);
      for (const corner of [space.sizes.map(() => 0), space.sizes.map((count) => count - 1)])
        if (setup.violationOf(lastRow) > 0 && setup.violationOf(Float64Array.from(corner)) === 0)
          lastRow.set(corner);
    }

    return {
      particles: swarm.pointParticles(),
      encode: copyPoint,
      scatter() {
        for (let row = 0; row < size; row++)
          points.values.write(
            space.sizes.map((_, variable) => moves.draw(variable)),
            row,
          );
        if (repair) tryCorners();
      },
      move: () => walker.propose(flights.heat),
      *step() {
        if (!hasBegun) depart(swarm.best.point, swarm.best);
        hasBegun = true;
        if (moves.movable.length === 0) swarm.run.stopReason = "stall";
        for (let scored = 0; scored < ITERATION && moves.movable.length > 0; scored += size) {
          walker.propose(flights.heat);
          yield swarm.request(points);
          walker.absorb();
          if (!flights.isOverAt(walker.here)) continue;
          const { point, score } = flights.next();
          depart(point, score);
        }
      },
    };
  },
});
