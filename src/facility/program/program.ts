import { type Allowed, allow, type Forbidden } from "../../problem/allowed.js";
import type { Capacities } from "../../problem/capacities.js";
import type { Costs } from "../../problem/costs/costs.js";
import type { FacilityProblem } from "../../problem/facility.js";
import type { LimitRow } from "../../problem/limit-options.js";
import type { Cover } from "./cover.js";

/** What a plan must keep to. Sites go by their positions. With no `minOpen`, at least one site opens. */
export type Rule =
  | { kind: "open" | "closed"; sites: readonly number[] }
  | { kind: "minOpen" | "maxOpen"; count: number }
  | { kind: "reach"; maxDistance: number }
  | { kind: "forbidden"; pairs: Forbidden }
  | { kind: "capacity"; capacities: Capacities }
  | { kind: "limit"; rows: readonly LimitRow[] };

/** offset + Σ_i f_i y_i + Σ_ij w_j c_ij x_ij + Σ_j p_j u_j, where u_j is the share of customer j that goes unserved. */
interface Money {
  /** The p_j. Without them every u_j is 0. */
  penalties?: Float64Array;
  /** The option that they come from. */
  unservedCost?: number;
  offset?: number;
}

export type Objective =
  | ({ kind: "cost" } & Money)
  /** The same, but for c_ij, which are made from those of the pairs that the rules allow. */
  | ({ kind: "repriced"; costsOf(allowed: Allowed): Costs } & Money)
  | Cover;

/** How messages name the limits on open sites: by the options of a solve, or by the count of a sweep. */
export interface LimitWords {
  within: string;
  fewest: string;
  most(count: number): string;
}

/** What is asked: the least of an objective, under rules. It says nothing of how to find that. */
export interface Statement<Own extends Objective = Objective> {
  readonly problem: FacilityProblem;
  readonly objective: Own;
  readonly rules: readonly Rule[];
  readonly words: LimitWords;
}

export interface OpenLimits {
  minOpen: number;
  maxOpen: number;
}

/** A program's size as a search sees it: only the sites that are free to open or close. */
export interface Shape extends OpenLimits {
  sites: number;
  customers: number;
}

/** Which of a problem's sites and pairs are in play. */
export interface InPlay extends Allowed {
  free: readonly number[];
  forced: readonly number[];
}

/** A statement, with what `programOf` has worked out from it. Whoever reads that must first have accepted its rules. */
export interface Program<Own extends Objective = Objective>
  extends Statement<Own>,
    Readonly<Omit<InPlay, "problem">> {
  readonly shape: Readonly<Shape>;
  readonly capacities: Capacities | undefined;
  readonly unservedCost: number | undefined;
  readonly offset: number;
}

export function ruleOf<Kind extends Rule["kind"]>({ rules }: Pick<Statement, "rules">, kind: Kind) {
  return rules.find((rule) => rule.kind === kind) as (Rule & { kind: Kind }) | undefined;
}

function freeSites(statement: Statement, forced: readonly number[]): number[] {
  const decided = new Set([...forced, ...(ruleOf(statement, "closed")?.sites ?? [])]);
  const free: number[] = [];
  for (let site = 0; site < statement.problem.siteIds.length; site++) if (!decided.has(site)) free.push(site);
  return free;
}

function pairsOf(statement: Statement): Allowed {
  const { problem, objective } = statement;
  const allowed = allow(
    problem,
    ruleOf(statement, "reach")?.maxDistance,
    ruleOf(statement, "forbidden")?.pairs,
  );
  return objective.kind === "repriced" ? { ...allowed, costs: objective.costsOf(allowed) } : allowed;
}

/** The one way to a program. It shares what it can with the program that it is a change of, which has the same pairs. */
export function programOf<Own extends Objective>(statement: Statement<Own>, from?: Program): Program<Own> {
  const { problem, objective, rules, words } = statement;
  const keeps = (...kinds: Rule["kind"][]) =>
    kinds.every((kind) => from && ruleOf(from, kind) === ruleOf(statement, kind));
  const forced = ruleOf(statement, "open")?.sites ?? [];
  const isCover = objective.kind === "cover";
  const free = isCover
    ? objective.sites
    : from && keeps("open", "closed")
      ? from.free
      : freeSites(statement, forced);
  const isPlain = objective.kind !== "repriced" && from?.objective.kind !== "repriced";
  const { costs, maxDistance, forbidden } =
    from && isPlain && keeps("reach", "forbidden") ? from : pairsOf(statement);
  const shape = {
    sites: free.length,
    customers: isCover ? objective.starts.length - 1 : problem.customerIds.length,
    minOpen: Math.max(0, (ruleOf(statement, "minOpen")?.count ?? Number(!isCover)) - forced.length),
    maxOpen: Math.min(free.length, (ruleOf(statement, "maxOpen")?.count ?? Infinity) - forced.length),
  };
  return Object.freeze({
    problem,
    objective,
    rules: Object.freeze(rules),
    words,
    free,
    forced,
    costs,
    maxDistance,
    forbidden,
    shape: Object.freeze(shape),
    capacities: ruleOf(statement, "capacity")?.capacities,
    penalties: isCover ? undefined : objective.penalties,
    unservedCost: isCover ? undefined : objective.unservedCost,
    offset: objective.offset ?? 0,
  });
}
