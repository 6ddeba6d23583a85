import type { Formulation } from "../engine/formulation.js";
import type { Model } from "../model/model.js";
import { capacitated } from "./capacitated/index.js";
import { covering } from "./covering/index.js";
import { dense } from "./dense/index.js";
import { sparse } from "./sparse/index.js";

/** In order of preference. The last supports any model. */
export const FORMULATIONS: readonly Formulation[] = [covering, capacitated, sparse, dense];

export function formulationFor(model: Model): Formulation {
  return FORMULATIONS.find((formulation) => formulation.supports(model)) as Formulation;
}
