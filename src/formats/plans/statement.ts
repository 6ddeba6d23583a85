import { InputError } from "../../problem/errors.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { type AnyEvaluation, PLAN_FORMAT_VERSION } from "../../problem/plan.js";
import type { Fields } from "../tables/grid/records.js";
import type { Names } from "./names.js";
import type { StatedParts } from "./stated-parts.js";

const NUMBERS = [
  "cost",
  "fixedCost",
  "serviceCost",
  "handlingCost",
  "penaltyCost",
  "unservedCost",
  "capacity",
] as const;

/** What a plan of ours says of itself as it was saved. */
export type Totals = Partial<Pick<AnyEvaluation, (typeof NUMBERS)[number] | "capacities" | "unit">> & {
  openCount?: number;
};

/** What a file says, which may disagree with itself once it has been edited. */
export interface Statement {
  totals: Totals;
  open: Set<number>;
  /** Who serves whom, which is often not wanted and may take another pass over the file. */
  parts(): StatedParts | undefined;
  /** Whether the first release could have written it. */
  mayBeFirst?: boolean;
  warnings: string[];
}

/** What a file is read against. */
export interface PlanReading {
  problem: FacilityProblem;
  names: { sites: Names; customers: Names };
  file: string;
}

export function totalsIn(fields: Fields, file: string): Totals {
  const { formatVersion = 0, capacities, unit } = fields;
  if (Number(formatVersion) > PLAN_FORMAT_VERSION)
    throw new InputError(`The plan has format version ${formatVersion}, which needs a newer swarmloc.`, {
      file,
    });
  const hasCapacities = capacities === "split" || capacities === "single";
  const numbers = [...NUMBERS, "openCount"].filter(
    (name) => typeof fields[name] === "number" && (hasCapacities || name !== "capacity"),
  );
  return {
    ...Object.fromEntries(numbers.map((name) => [name, fields[name]])),
    ...(hasCapacities && { capacities }),
    ...(typeof unit === "string" && { unit }),
  };
}
