import type { Place } from "../../problem/errors.js";
import type { Side } from "./roles.js";

/** One side of a cost table: its sites, or its customers. */
export interface Axis {
  count: number;
  /** Absent in a matrix without labels. */
  labels?: string[];
  placeOf(index: number): Place;
}

/** A matrix's costs, row by row. */
export interface Grid {
  values: Float64Array;
  rowsAre: Side;
}

/** A long table's records: for each, an entry of either axis and a cost. */
export interface Records {
  values: Float64Array;
  sites: Int32Array;
  customers: Int32Array;
  /** The distances, where the table has them beside its costs. */
  lengths: Float64Array | undefined;
  placeOf(record: number): Place;
}

/** A long table or a matrix, in its own order. */
export interface CostTable {
  file: string;
  site: Axis;
  customer: Axis;
  layout: Grid | Records;
  /** Of its distances, where a heading or the cells name one. */
  unit?: string;
  /** Whether its headings call one side sites and the other customers. */
  areTwoKinds?: boolean;
  fixed?: Float64Array;
  capacity?: Float64Array;
  demand?: Float64Array;
}
