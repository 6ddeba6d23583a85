import type { ProblemParts } from "../../problem/facility.js";

/** What a benchmark file held, in which format, and any doubt about that. */
export interface Parsed {
  parts: ProblemParts;
  format: string;
  warnings: string[];
}
