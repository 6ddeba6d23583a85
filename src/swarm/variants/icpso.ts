import { LOCAL_SEARCH } from "../local-search.js";
import { chance } from "../parameters.js";
import { defineVariant } from "../variant.js";
import { Weights } from "../velocity.js";
import { oneHot, RealParticles, valueCount } from "./real-particles.js";
import { STRASSER, strasserVelocity } from "./sources.js";

export const icpso = defineVariant({
  ...STRASSER,
  name: "icpso",
  description: "A position is a probability distribution for each variable",
  parameters: {
    scaling: chance(0.75, "Share of its distribution that a new best keeps; the rest goes to its sample"),
    ...strasserVelocity(1),
    ...LOCAL_SEARCH,
  },
  create(swarm, params) {
    const reals = new RealParticles(swarm, new Weights(swarm, params), valueCount(swarm));
    const { particles } = reals;
    const points = swarm.points.pointer;
    return {
      particles,
      scatter() {
        reals.scatter(0, 1, params.velocityLimit);
        swarm.kernels.normalize(particles.pointer, points);
      },
      move() {
        reals.accelerate();
        swarm.kernels.advanceReals(particles.pointer, 0, 1);
        swarm.kernels.normalize(particles.pointer, points);
      },
      decode: () => swarm.kernels.sample(particles.pointer, particles.positions.pointer, points, false),
      encode: oneHot(swarm, 1, 0),
      remember: () =>
        swarm.kernels.biasBests(particles.pointer, points, swarm.scores.improved.pointer, params.scaling),
    };
  },
});
