import { choice } from "../parameters.js";
import { velocityParameters } from "../velocity.js";

// Each paper's name and the settings that its variants share.

export const GUNER = { source: "Güner (2006)", variables: "binary", acceptsTies: true } as const;

export const PORNSING = {
  source: "Pornsing et al. (2022)",
  defaults: { particles: 40, iterations: 1000 },
  acceptsTies: true,
} as const;

/** For a variant whose move keeps to the particles in focus. */
export const UPDATE = {
  update: choice("swarm", "Bests are updated after the whole swarm has moved, or after each particle", [
    "swarm",
    "particle",
  ]),
};

export const PORNSING_VELOCITY = velocityParameters({ inertia: 0.7, pull: 0.2, limit: 4 });

export const STRASSER = {
  source: "Strasser et al. (2016)",
  variables: "any",
  // The paper stops on stall alone; the iterations are a backstop.
  defaults: { particles: 5, iterations: 10_000, stall: 50 },
} as const;

export function strasserVelocity(limit: number, isLimitRelative = false) {
  return velocityParameters({ inertia: 0.729, pull: 1.49618, limit, isLimitRelative });
}
