import { numberFrom, oneOf } from "../problem/checks.js";
import { MAX_MAGNITUDE } from "../problem/limits.js";
import { MEASURE_CHECKS, type MeasureOptions } from "../problem/measure.js";
import type { DecimalMark } from "./numbers.js";

/** What tables and benchmark files are both read with. */
export interface CommonOptions extends MeasureOptions {
  /** The decimal mark, where a file does not show it. */
  decimal?: DecimalMark;
  /** The cost of opening any site, in place of the file's. */
  fixedCost?: number;
}

export const COMMON_CHECKS = {
  decimal: oneOf([".", ","]),
  fixedCost: numberFrom(-MAX_MAGNITUDE, MAX_MAGNITUDE),
  ...MEASURE_CHECKS,
};
