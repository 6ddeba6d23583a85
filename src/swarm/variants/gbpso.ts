import { LOCAL_SEARCH } from "../local-search.js";
import { choice } from "../parameters.js";
import { type BitRule, gaussianTransfer } from "../transfers.js";
import { defineVariant, type Variant } from "../variant.js";
import { velocityParameters, Weights } from "../velocity.js";
import { transferMover } from "./transfer-mover.js";

export function gbpso(width: number): Variant {
  return defineVariant({
    name: `gbpso-${width}`,
    description: `Binary PSO with the Gaussian transfer function exp(−(v/${width})²)`,
    source: "Kalita et al. (2024)",
    variables: "binary",
    defaults: { particles: 40, iterations: 100 },
    parameters: {
      rule: choice(
        "clear",
        "With chance G(v) a bit becomes 0, else 1; or 1, else 0; or it stays, else flips",
        ["clear", "set", "flip"],
      ),
      ...velocityParameters({ inertia: 0.9, schedule: "linear", pull: 2, limit: 6 }),
      ...LOCAL_SEARCH,
    },
    create: (swarm, params) =>
      transferMover(swarm, {
        transfer: gaussianTransfer(width, params.rule === "flip" ? "keep" : (params.rule as BitRule)),
        weights: new Weights(swarm, params),
        limit: params.velocityLimit,
        startsAtRest: true,
      }),
  });
}
