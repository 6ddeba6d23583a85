import { optionError } from "../../problem/errors.js";
import type { Objective, Program, Rule, Statement } from "./program.js";

/**
 * What a formulation, a reduction or a shortcut is valid under. Each spells out its own list, so that a new rule is
 * refused until it has been taught, and cannot be ignored in silence.
 */
export interface Accepts {
  objectives: readonly Objective["kind"][];
  rules: readonly Rule["kind"][];
}

const OPTIONS: Record<string, string> = {
  capacity: "`capacities`",
  limit: "`limits`",
  minOpen: "`minOpen` or `maxOpen`",
  maxOpen: "`minOpen` or `maxOpen`",
};

function firstRefused({ objectives, rules }: Accepts, statement: Statement): string | undefined {
  const { kind } = statement.objective;
  return objectives.includes(kind) ? statement.rules.find((rule) => !rules.includes(rule.kind))?.kind : kind;
}

export function isAccepted(accepts: Accepts, statement: Statement): boolean {
  return firstRefused(accepts, statement) === undefined;
}

/** For a method that has no other to fall back on. */
export function insistOn(accepts: Accepts, statement: Statement, method: string, advice = ""): void {
  const kind = firstRefused(accepts, statement);
  if (kind) throw optionError(`${method} has no rule for ${OPTIONS[kind] ?? kind}.${advice && ` ${advice}`}`);
}

/** What can be said of a formulation without loading it. */
export interface Listing<Name extends string = string> {
  name: Name;
  accepts: Accepts;
  /** Whether it is the better way for a program that it accepts. */
  suits?(program: Program, isRecounted: boolean): boolean;
  /** Those of `hybrid`'s parameters that its heuristic reads. */
  parameters: readonly string[];
}

/** The first that accepts a program and suits it. With `isRecounted`, its costs will be searched under other limits too. */
export function listingFor<Own extends Listing>(
  catalogue: readonly Own[],
  program: Program,
  isRecounted: boolean,
): Own {
  const listing = catalogue.find(
    ({ accepts, suits }) => isAccepted(accepts, program) && (suits?.(program, isRecounted) ?? true),
  );
  if (listing) return listing;
  const all = (part: keyof Accepts) => catalogue.flatMap(({ accepts }) => accepts[part] as never[]);
  insistOn({ objectives: all("objectives"), rules: all("rules") }, program, "The solver");
  throw new Error("No one formulation takes all of these rules.");
}
