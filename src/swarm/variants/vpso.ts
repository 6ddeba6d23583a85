import { LOCAL_SEARCH } from "../local-search.js";
import { real } from "../parameters.js";
import { defineVariant } from "../variant.js";
import { Weights } from "../velocity.js";
import { RealParticles } from "./real-particles.js";
import { STRASSER, strasserVelocity } from "./sources.js";

export const vpso = defineVariant({
  ...STRASSER,
  name: "vpso",
  description: "Veeramachaneni's PSO: a normal draw around the sigmoid of the velocity",
  parameters: {
    sigma: real(0.2, "Spread of the draw, as a share of the range"),
    ...strasserVelocity(4),
    ...LOCAL_SEARCH,
  },
  create(swarm, params) {
    const reals = new RealParticles(swarm, new Weights(swarm, params));
    return {
      ...reals.asIntegers(),
      scatter: () => reals.scatterIntegers(() => params.velocityLimit),
      move() {
        reals.accelerate();
        swarm.kernels.drawAroundSigmoid(reals.particles.pointer, swarm.highest.pointer, params.sigma);
      },
    };
  },
});
