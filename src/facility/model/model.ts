import { allow, type Forbidden } from "../../problem/allowed.js";
import { type Capacities, capacitiesOf } from "../../problem/capacities.js";
import type { ListedPairs } from "../../problem/costs/pairs.js";
import { penaltiesOf } from "../../problem/demands.js";
import { InfeasibleError, optionError } from "../../problem/errors.js";
import { type FacilityProblem, findSites } from "../../problem/facility.js";
import { counted, listed, show } from "../../problem/phrases.js";
import { HYBRID } from "../../swarm/registry/registry.js";
import type { Selection } from "../formulations/dense/list-builder.js";
import type { DenseShape } from "../lagrangian/instance.js";
import type { SolveOptions } from "./options.js";

/** A problem under the planner's constraints. The search sees only the free sites. */
export interface Model extends Selection {
  shape: DenseShape;
  capacities: Capacities | undefined;
  unservedCost?: number;
  /** What is added to every plan's cost. */
  offset?: number;
  /** Whether the limits on open sites rule out more than the empty plan. */
  limitsCount: boolean;
  /** Whether `costs` differ from the problem's by more than the pairs that they rule out. A network cannot hold such. */
  hasOwnCosts?: boolean;
  /** Its pairs, if it is a cover: see `CoveringModel`. */
  reach?: ListedPairs;
  /** Whether its costs will be searched under lower limits too, as in a sweep. */
  isRecounted?: boolean;
  /** The problem's sites that are open in the plan to begin from. */
  start: readonly number[] | undefined;
}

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

function findConflict(
  forced: number,
  allowed: number,
  minOpen: number,
  maxOpen: number,
  forcer: string,
): string | undefined {
  if (allowed === 0) return "`closed` closes every site, and a plan must open at least one.";
  if (maxOpen === 0) return "`maxOpen` is 0, and a plan must open at least one site.";
  if (minOpen > maxOpen) return `\`minOpen\` ${minOpen} is above \`maxOpen\` ${maxOpen}.`;
  if (forced > maxOpen)
    return `${forcer} names ${counted(forced, "site")}, more than \`maxOpen\` ${maxOpen}.`;
  if (minOpen > allowed) return `\`minOpen\` is ${minOpen}, but only ${counted(allowed, "site")} may open.`;
  return undefined;
}

export function buildModel(problem: FacilityProblem, options: SolveOptions): Model {
  const { minOpen = 0, maxOpen = problem.maxOpen ?? Infinity } = options;
  const { required = [] } = problem;
  const forced = findSites(problem, [...required, ...(options.open ?? [])], "open");
  const forcer =
    required.length === 0
      ? "`open`"
      : `The column of required sites${options.open?.length ? ", with `open`," : ""}`;
  const closed = new Set(findSites(problem, options.closed ?? [], "closed"));
  const start = options.start && findSites(problem, options.start, "start");
  const capacities = capacitiesOf(problem, options);
  const allowed = allow(problem, options.maxDistance, findForbidden(problem, options.forbidden));

  const both = forced.filter((site) => closed.has(site)).map((site) => problem.siteIds[site]);
  if (both.length > 0)
    throw new InfeasibleError(`${forcer} and \`closed\` conflict: both name ${listed(both)}.`);
  const conflict = findConflict(
    forced.length,
    problem.siteIds.length - closed.size,
    minOpen,
    maxOpen,
    forcer,
  );
  if (conflict) throw new InfeasibleError(conflict);

  const decided = new Set([...forced, ...closed]);
  const free: number[] = [];
  for (let site = 0; site < problem.siteIds.length && maxOpen > forced.length; site++)
    if (!decided.has(site)) free.push(site);
  const shape: DenseShape = {
    sites: free.length,
    customers: problem.customerIds.length,
    minOpen: Math.max(0, Math.max(1, minOpen) - forced.length),
    maxOpen: Math.min(free.length, maxOpen - forced.length),
    purpose: (options.algorithm ?? HYBRID) === HYBRID ? "search" : "evaluation",
  };
  // The spread comes last. In Node 20, adding to a leading one makes a new hidden class each time, which a small solve feels.
  return {
    free,
    forced,
    shape,
    capacities,
    unservedCost: options.unservedCost,
    penalties: penaltiesOf(problem, options.unservedCost),
    limitsCount: shape.maxOpen < free.length || minOpen > Math.max(1, forced.length),
    start,
    ...allowed,
  };
}

/** The same model with so many of its free sites open, as far as it has them. */
export function withLimits(model: Model, minOpen: number, maxOpen: number): Model {
  return { ...model, shape: { ...model.shape, minOpen, maxOpen: Math.min(maxOpen, model.free.length) } };
}
