// A plug-in: a variant and a transfer function of your own. It imports nothing.
export const variants = [
  {
    name: "mimic",
    description: "Each value copies one of the two bests, or now and then is drawn afresh",
    parameters: { noise: { default: 0.02, min: 0, max: 1, description: "Chance of a fresh draw" } },
    move({ position, personalBest, guide }, { sizes, params, random }) {
      for (let k = 0; k < position.length; k++) {
        const copied = random() < 0.5 ? personalBest[k] : guide[k];
        position[k] = random() < params.noise ? Math.floor(random() * sizes[k]) : copied;
      }
    },
  },
];

export const transfers = [{ name: "steep", probability: (v) => 1 / (1 + Math.exp(-4 * v)), rule: "set" }];
