import { BitCoding } from "../bit-coding.js";
import { LOCAL_SEARCH } from "../local-search.js";
import { defineVariant } from "../variant.js";
import { Weights } from "../velocity.js";
import { RealParticles } from "./real-particles.js";
import { STRASSER, strasserVelocity } from "./sources.js";

export const ampso = defineVariant({
  ...STRASSER,
  name: "ampso",
  description: "Angle modulation: four real numbers generate all the bits",
  parameters: { ...strasserVelocity(1), ...LOCAL_SEARCH },
  create(swarm, params) {
    const reals = new RealParticles(swarm, new Weights(swarm, params), 4);
    const { particles } = reals;
    const coding = new BitCoding(swarm, false);
    const bits = swarm.arena.block(Uint8Array, coding.length, swarm.size);
    return {
      particles,
      scatter: () => reals.scatter(-1, 1, params.velocityLimit),
      move() {
        reals.accelerate();
        swarm.kernels.advanceReals(particles.pointer, -Infinity, Infinity);
      },
      decode() {
        swarm.kernels.modulate(particles.pointer, bits.pointer, bits.length, bits.stride);
        coding.decode(bits);
      },
    };
  },
});
