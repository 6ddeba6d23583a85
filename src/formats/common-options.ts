import { numberFrom, oneOf } from "../problem/checks.js";
import { ROUNDINGS, type Rounding } from "../problem/costs/positions.js";
import { MAX_MAGNITUDE } from "../problem/limits.js";
import type { DecimalMark } from "./numbers.js";

/** What tables and benchmark files are both read with. */
export interface CommonOptions {
  /** The decimal mark, where a file does not show it. */
  decimal?: DecimalMark;
  /** The cost of opening any site, in place of the file's. */
  fixedCost?: number;
  /** Makes each distance from positions a whole number. */
  round?: Rounding;
}

export const COMMON_CHECKS = {
  decimal: oneOf([".", ","]),
  fixedCost: numberFrom(-MAX_MAGNITUDE, MAX_MAGNITUDE),
  round: oneOf(ROUNDINGS),
};
