import { LOCAL_SEARCH } from "../local-search.js";
import { defineVariant } from "../variant.js";
import { Weights } from "../velocity.js";
import { RealParticles, shareOfRange } from "./real-particles.js";
import { STRASSER, strasserVelocity } from "./sources.js";

export const ipso = defineVariant({
  ...STRASSER,
  name: "ipso",
  description: "Continuous PSO, rounded at each step",
  parameters: { ...strasserVelocity(0.2, true), ...LOCAL_SEARCH },
  create(swarm, params) {
    const reals = new RealParticles(swarm, new Weights(swarm, params));
    return {
      ...reals.asIntegers(),
      scatter: () => reals.scatterIntegers(shareOfRange(params.velocityLimit)),
      move() {
        reals.accelerate();
        swarm.kernels.advanceIntegers(reals.particles.pointer, swarm.highest.pointer);
      },
    };
  },
});
