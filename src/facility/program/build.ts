import type { Forbidden } from "../../problem/allowed.js";
import { capacitiesOf } from "../../problem/capacities.js";
import { penaltiesOf } from "../../problem/demands.js";
import { InfeasibleError, optionError } from "../../problem/errors.js";
import { type FacilityProblem, findSites } from "../../problem/facility.js";
import { counted, listed, show } from "../../problem/phrases.js";
import type { Hints } from "./hints.js";
import type { SolveOptions, SweepOptions } from "./options.js";
import { type LimitWords, type Program, programOf, type Rule } from "./program.js";

export const OPTION_WORDS: LimitWords = {
  within: "within",
  fewest: "`minOpen`",
  most: (n) => `\`maxOpen\` ${n}`,
};

function findForbidden(problem: FacilityProblem, pairs: SolveOptions["forbidden"] = []): Forbidden {
  const forbidden = new Map<number, Set<number>>();
  if (pairs.length === 0) return forbidden;
  const positions = (ids: readonly string[]) => new Map(ids.map((id, index) => [id, index]));
  const [sites, customers] = [positions(problem.siteIds), positions(problem.customerIds)];
  for (const pair of pairs) {
    const [site, customer] = [sites.get(String(pair[0])), customers.get(String(pair[1]))];
    if (site === undefined) throw optionError(`\`forbidden\` names the unknown site ${show(pair[0])}.`);
    if (customer === undefined)
      throw optionError(`\`forbidden\` names the unknown customer ${show(pair[1])}.`);
    forbidden.set(customer, (forbidden.get(customer) ?? new Set<number>()).add(site));
  }
  return forbidden;
}

/** The program of least cost that a solve's options state. A rule that cannot bind is left out. */
export function buildProgram(problem: FacilityProblem, options: SolveOptions, words = OPTION_WORDS): Program {
  const {
    minOpen = 0,
    maxOpen = problem.maxOpen ?? Infinity,
    maxDistance = Infinity,
    unservedCost,
    rows = [],
  } = options;
  const { required = [] } = problem;
  const forced = findSites(problem, [...required, ...(options.open ?? [])], "open");
  const forcer =
    required.length === 0
      ? "`open`"
      : `The column of required sites${options.open?.length ? ", with `open`," : ""}`;
  const closed = new Set(findSites(problem, options.closed ?? [], "closed"));
  const capacities = capacitiesOf(problem, options);
  const pairs = findForbidden(problem, options.forbidden);

  const both = forced.filter((site) => closed.has(site)).map((site) => problem.siteIds[site]);
  const mayOpen = problem.siteIds.length - closed.size;
  const conflict = [
    both.length > 0 && `${forcer} and \`closed\` conflict: both name ${listed(both)}.`,
    mayOpen === 0 && "`closed` closes every site, and a plan must open at least one.",
    maxOpen === 0 && "`maxOpen` is 0, and a plan must open at least one site.",
    minOpen > maxOpen && `\`minOpen\` ${minOpen} is above \`maxOpen\` ${maxOpen}.`,
    forced.length > maxOpen &&
      `${forcer} names ${counted(forced.length, "site")}, more than ${words.most(maxOpen)}.`,
    minOpen > mayOpen && `${words.fewest} is ${minOpen}, but only ${counted(mayOpen, "site")} may open.`,
  ].find(Boolean);
  if (conflict) throw new InfeasibleError(conflict);

  if (maxOpen === forced.length) {
    for (const site of problem.siteIds.keys()) closed.add(site);
    for (const site of forced) closed.delete(site);
  }
  const rules: (Rule | false)[] = [
    capacities !== undefined && { kind: "capacity", capacities },
    forced.length > 0 && { kind: "open", sites: forced },
    closed.size > 0 && { kind: "closed", sites: [...closed] },
    minOpen > Math.max(1, forced.length) && { kind: "minOpen", count: minOpen },
    maxOpen < problem.siteIds.length - closed.size && { kind: "maxOpen", count: maxOpen },
    maxDistance < Infinity && { kind: "reach", maxDistance },
    pairs.size > 0 && { kind: "forbidden", pairs },
    rows.length > 0 && { kind: "limit", rows },
  ];
  const objective = { kind: "cost", penalties: penaltiesOf(problem, unservedCost), unservedCost } as const;
  return programOf({ problem, objective, rules: rules.filter((rule) => rule !== false), words });
}

/** One solve, or one count of a sweep. */
export interface Request {
  program: Program;
  hints: Hints;
  options: SolveOptions;
  startedAt: number;
  /** Whether it stands in for a harder question, which wants its bound and not its cost. */
  isRelaxed?: boolean;
}

/** Reads the options at once, so that the caller may change them while the solver loads. */
export function requestOf(problem: FacilityProblem, options: SolveOptions): Request {
  const [startedAt, hints] = [performance.now(), hintsOf(problem, options)];
  const own = Object.assign({}, options, options.params && { params: { ...options.params } });
  return { program: buildProgram(problem, options), hints, options: own, startedAt };
}

export function hintsOf(problem: FacilityProblem, { start }: Pick<SolveOptions, "start">): Hints {
  return { start: start && findSites(problem, start, "start") };
}

/** A sweep has neither of the options that a solve's errors name. */
const COUNT_WORDS: LimitWords = {
  within: "with",
  fewest: "The count",
  most: (count) => counted(count, "site"),
};

/** The program of a sweep that has exactly `count` sites open. With no count, that of the most that it can have. */
export function sweptProgram(problem: FacilityProblem, sweep: SweepOptions, count?: number): Program {
  const allowed = () => problem.siteIds.length - findSites(problem, sweep.closed ?? [], "closed").length;
  const own = count ?? Math.max(sweep.from, Math.min(sweep.to, allowed()));
  return buildProgram(problem, { ...(sweep as SolveOptions), minOpen: own, maxOpen: own }, COUNT_WORDS);
}
