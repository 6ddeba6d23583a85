import type { FacilityProblem } from "./facility.js";
import { type FacilityData, partsFromCosts } from "./from-costs.js";
import { soundProblem } from "./soundness.js";

/** Checks and copies the costs. */
export function facilityProblem(data: FacilityData): FacilityProblem {
  return soundProblem(partsFromCosts(data));
}
