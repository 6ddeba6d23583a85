import { LOCAL_SEARCH } from "../local-search.js";
import { defineVariant } from "../variant.js";
import { Weights } from "../velocity.js";
import { oneHot, RealParticles, valueCount } from "./real-particles.js";
import { STRASSER, strasserVelocity } from "./sources.js";

/** The entry at which a sigmoid is all but certain. */
const SURE = 8;

export const ppso = defineVariant({
  ...STRASSER,
  name: "ppso",
  description: "Pugh and Martinoli's PSO: sigmoid weights for each value, with bests scored again",
  parameters: { ...strasserVelocity(1), ...LOCAL_SEARCH },
  create(swarm, params) {
    const reals = new RealParticles(swarm, new Weights(swarm, params), valueCount(swarm));
    const { particles } = reals;
    const { scores, points, probes } = swarm;
    const samples = new Float64Array(swarm.size);
    const decode = () =>
      swarm.kernels.sample(particles.pointer, particles.positions.pointer, points.pointer, true);

    function move(): void {
      reals.accelerate();
      swarm.kernels.advanceReals(particles.pointer, -Infinity, Infinity);
      swarm.kernels.adjustLogits(particles.pointer, points.pointer);
    }

    /** A best's score is the mean over its lifetime, so one lucky sample does not lead for ever. */
    function averageIn(means: Float64Array, latest: Float64Array): void {
      for (let row = 0; row < swarm.size; row++) {
        means[row] = (means[row] * samples[row] + latest[row]) / (samples[row] + 1);
      }
    }

    return {
      particles,
      move,
      decode,
      encode: oneHot(swarm, SURE, -SURE),
      scatter() {
        reals.scatter(-params.velocityLimit, params.velocityLimit, params.velocityLimit);
        swarm.kernels.adjustLogits(particles.pointer, points.pointer);
      },
      remember() {
        for (let row = 0; row < swarm.size; row++)
          samples[row] = scores.improved.data[row] ? 1 : samples[row] + 1;
      },
      *step() {
        swarm.aim();
        move();
        swarm.kernels.sample(particles.pointer, particles.bests.pointer, probes.pointer, true);
        yield swarm.request(probes);
        averageIn(scores.bestValues.data, scores.values.data);
        averageIn(scores.bestViolations.data, scores.violations.data);
        decode();
        yield swarm.request(points);
        swarm.scoreSwarmBest(Infinity, Infinity);
        swarm.remember();
      },
    };
  },
});
