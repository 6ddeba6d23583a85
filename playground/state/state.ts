// All that the page knows. It is never changed: `reduce` gives the next one.

import type { SolveProgress } from "../../src/facility/program/options.js";
import type { Layouts } from "../../src/formats/tables/reading.js";
import type { CostedStart } from "../../src/parallel/costing.js";
import type { FacilityProblem } from "../../src/problem/facility.js";
import type { AnyPlan, Sweep } from "../../src/problem/plan.js";
import type { Pair } from "../../src/report/chart.js";
import type { Throughput } from "../../src/speed/throughput.js";
import { type ColumnLimit, type Typed, USUAL } from "./fields.js";
import type { Table } from "./tables.js";

export type View = "plan" | "race";
export type Forcing = "open" | "closed";

/** Sizes that suit a problem, for its sliders and for the fields that nobody has typed in. */
export interface Scales {
  length: number;
  fixedCost: number;
  usual: Typed;
}

export interface Input {
  problem: FacilityProblem;
  notes: string[];
  warnings: string[];
  scales: Scales;
  /** The sites in a file of today's. */
  today?: string[];
}

/** What a search has so far, or in the end. */
export interface Searched {
  /** As it was read, and then with the question's prices. */
  input: Input;
  problem: FacilityProblem;
  progress?: SolveProgress & { count?: number };
  plan?: AnyPlan;
  sweep?: Sweep;
  /** Today's sites under the same question. */
  today?: CostedStart;
}

export interface Lane {
  algorithm: string;
  /** Evaluations, and the best value by then. */
  curve: Pair[];
  progress?: SolveProgress;
  plan?: AnyPlan;
  /** Once it is over without a plan: why. */
  refusal?: string;
}

export interface Values {
  /** The layouts are by the ids of tables, and are there even if the reading failed. */
  reading: { input?: Input; layouts: ReadonlyMap<string, Layouts>; share?: number };
  plan: Searched;
  race: Pick<Searched, "input" | "problem"> & { lanes: Lane[] };
  rates: { sites: number; customers: number; rates: Throughput[] };
}
export type Slot = keyof Values;

/** Carries the key of what it answers, and is current only while that is asked. */
export interface Result<Value = unknown> {
  key: string;
  isOver: boolean;
  value?: Value;
  error?: string;
}

export type Choices = Partial<Pick<State, "typed" | "limits" | "sample">>;

/** Files that came together. */
export interface Arrival {
  id: number;
  files: File[];
  isSample: boolean;
  /** What the visitor has chosen since they came. */
  since: Choices;
}

export interface State {
  readonly view: View;
  readonly sample?: string;
  /** Files that have yet to be looked at, and how many times any have come. */
  readonly arrivals: readonly Arrival[];
  readonly arrived: number;
  readonly tables: readonly Table[];
  readonly typed: Typed;
  readonly limits: readonly ColumnLimit[];
  readonly forced: ReadonlyMap<string, Forcing>;
  /** Pinned or marked. It outranks a file of today's. */
  readonly today?: readonly string[];
  /** Whether a click on a site marks it as today's, and does not force it. */
  readonly isMarking: boolean;
  readonly algorithms: readonly string[];
  /** How many times Race was pressed. The same of Measure, with the key of the reading that it was last pressed for. */
  readonly races: number;
  readonly measured?: { key: string | undefined; times: number };
  /** The lane of a race, and the number of sites in a sweep, that the visitor picked. */
  readonly watched?: string;
  readonly swept?: number;
  /** Of the last thing that the visitor did, such as a download. */
  readonly failure?: string;
  readonly results: { readonly [Name in Slot]?: Result<Values[Name]> };
}

export const INITIAL: State = {
  view: "plan",
  arrivals: [],
  arrived: 0,
  tables: [],
  typed: USUAL,
  limits: [],
  forced: new Map(),
  isMarking: false,
  algorithms: ["hybrid", "dpso", "sicbo", "cpso"],
  races: 0,
  results: {},
};
