// A question as one mixed-integer linear program. docs/site-limits.md has its formulas.
import { checkLengths } from "../../problem/allowed.js";
import type { Costs, Neighbours } from "../../problem/costs/costs.js";
import { demandsOf } from "../../problem/demands.js";
import { optionError } from "../../problem/errors.js";
import { lengthsOf } from "../../problem/facility.js";
import type { Named } from "../limits/question.js";
import { withinRadius } from "../program/changes.js";
import type { SolveOptions } from "../program/options.js";
import type { Program } from "../program/program.js";
import { checkReached } from "../reductions/dominance.js";

export type Term = [column: number, coefficient: number];

/** The first row of a model is its objective. */
export interface Row {
  name: string;
  terms: Iterable<Term>;
  sense?: "<=" | ">=" | "=";
  limit?: number;
}

export interface Column {
  name: string;
  kind: "binary" | "share" | "free";
}

/** Letters, digits and single underscores, which every solver reads. Names that would be the same get a number. */
export function safeNames(ids: readonly string[]): string[] {
  const taken = new Set<string>();
  return ids.map((id, index) => {
    let name = id
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .replace(/[^A-Za-z0-9]+/g, "_")
      .slice(0, 60)
      .replace(/^_|_$/g, "");
    while (name === "" || taken.has(name.toLowerCase())) name += `${name && "_"}n${index + 1}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

/** Each site that may serve a customer, in order, with its distance. */
export function pairsAmong(neighbours: Neighbours, customer: number): Term[] {
  const pairs: Term[] = [];
  neighbours(
    customer,
    Number.MAX_VALUE,
    (site, distance) => pairs.push([site, distance]) && Number.MAX_VALUE,
  );
  return pairs.sort(([a], [b]) => a - b);
}

/**
 * Its columns are y_i for each site, then the greatest distance, and then for each customer z_j or u_j and an x_ij for each site.
 * `columns` lists those that it uses. No row is held.
 */
export class LinearModel {
  readonly maximises: boolean;
  private readonly program: Program;
  private readonly sites: string[];
  private readonly customers: string[];
  private readonly allowed: number[];
  /** Whether who serves whom matters. Else a customer is covered by any open site in reach. */
  private readonly assigns: boolean;
  /** Whether a customer need not be reached, and whether it need not be served. */
  private readonly isPartial: boolean;
  private readonly mayLeave: boolean;
  private readonly lengths: Costs;
  private readonly neighbours: Neighbours;

  constructor(
    given: Program,
    private readonly options: Pick<SolveOptions, "goal" | "within" | "share">,
    private readonly limits: readonly Named[],
  ) {
    const { goal = "cost", within = Infinity, share } = options;
    const { problem, capacities } = given;
    if (goal === "farthest" && capacities?.sourcing === "split")
      throw optionError(
        'The farthest customer under `capacities` "split" takes a series of programs, and cannot be exported as one. Export "single", or `goal` "sites" `within` a distance.',
      );
    if (goal !== "cost") checkLengths(problem, "goal");
    this.maximises = goal === "coverage";
    this.isPartial = goal === "coverage" || share !== undefined;
    // Under `maxDistance`, those who are out of reach must be served too.
    this.program = this.isPartial && given.maxDistance < Infinity ? given : withinRadius(given, within);
    this.assigns = goal === "cost" || goal === "farthest" || capacities !== undefined;
    [this.sites, this.customers] = [safeNames(problem.siteIds), safeNames(problem.customerIds)];
    this.allowed = [...given.free, ...given.forced].sort((a, b) => a - b);
    this.mayLeave = given.penalties !== undefined || (this.isPartial && given.maxDistance === Infinity);
    [this.lengths, this.neighbours] = [lengthsOf(problem), this.program.costs.among(this.allowed)];
    if (!this.mayLeave) checkReached(this.program);
  }

  *columns(): Generator<number> {
    const last = this.sites.length;
    yield* this.allowed;
    if (this.options.goal === "farthest") yield last;
    for (const customer of this.customers.keys()) {
      if (this.assigns) for (const [site] of this.pairsOf(customer)) yield this.pair(customer, site);
      if (this.assigns ? this.mayLeave : this.isPartial) yield this.pair(customer, last);
    }
  }

  /** Roughly. */
  mostEntriesOf(column: number): number {
    return column > this.sites.length ? 4 : this.customers.length;
  }

  column(index: number): Column {
    const { sites, customers } = this;
    const [customer, site] = [Math.floor(index / (sites.length + 1)) - 1, index % (sites.length + 1)];
    const isLast = site === sites.length;
    if (customer < 0)
      return isLast ? { name: "farthest", kind: "free" } : { name: `open_${sites[site]}`, kind: "binary" };
    const isWhole = this.program.capacities?.sourcing === "single" || this.options.goal === "farthest";
    const name = isLast
      ? `${this.assigns ? "unserved" : "reached"}_${customers[customer]}`
      : `serve_${sites[site]}__${customers[customer]}`;
    return { name, kind: isWhole ? "binary" : "share" };
  }

  *rows(): Generator<Row> {
    const { program, options, allowed, sites, limits } = this;
    const { problem, forced, shape, capacities } = program;
    const { goal = "cost", share } = options;
    const count = allowed.map((site): Term => [site, 1]);
    const objectives = {
      cost: this.costs(),
      coverage: this.reached(),
      sites: count,
      farthest: [[sites.length, 1] as Term],
    };
    yield { name: `${goal}_goal`, terms: objectives[goal] };
    const demand = demandsOf(problem).reduce((sum, own) => sum + own);
    if (share !== undefined)
      yield { name: "share", terms: this.reached(), sense: ">=", limit: share * demand };
    yield { name: "fewest_sites", terms: count, sense: ">=", limit: forced.length + shape.minOpen };
    if (shape.maxOpen < shape.sites)
      yield { name: "most_sites", terms: count, sense: "<=", limit: forced.length + shape.maxOpen };
    for (const site of forced)
      yield { name: `forced_${sites[site]}`, terms: [[site, 1]], sense: "=", limit: 1 };
    const [names, isAllowed] = [safeNames(limits.map(({ name }) => name)), new Set(allowed)];
    for (const [index, { rows, stated = rows }] of limits.entries()) {
      for (const [at, { sites: own, weights, most }] of stated.entries()) {
        const terms = own
          .map((site, entry): Term => [site, weights[entry]])
          .filter(([site]) => isAllowed.has(site));
        yield {
          name: `limit_${names[index]}${stated.length > 1 ? `__${at + 1}` : ""}`,
          terms,
          sense: "<=",
          limit: most,
        };
      }
    }
    for (const customer of problem.customerIds.keys()) yield* this.rowsOf(customer);
    for (const site of capacities ? allowed : []) {
      const { siteCapacities, demands } = capacities as NonNullable<typeof capacities>;
      if (siteCapacities[site] === Infinity) continue;
      const served = [...demands.keys()].filter(
        (customer) => program.costs.distance(customer, site) < Infinity,
      );
      const terms = served.map((customer): Term => [this.pair(customer, site), demands[customer]]);
      yield {
        name: `capacity_${sites[site]}`,
        terms: [...terms, [site, -siteCapacities[site]]],
        sense: "<=",
        limit: 0,
      };
    }
  }

  private *rowsOf(customer: number): Generator<Row> {
    const [name, pairs, own] = [
      this.customers[customer],
      this.pairsOf(customer),
      this.pair(customer, this.sites.length),
    ];
    if (!this.assigns) {
      const reaching = (sites: Term[]) => sites.map(([site]): Term => [site, 1]);
      if (!this.mayLeave) yield { name: `served_${name}`, terms: reaching(pairs), sense: ">=", limit: 1 };
      const near = reaching(pairs.filter(([site]) => this.isNear(customer, site)));
      if (this.isPartial) yield { name: `reach_${name}`, terms: [...near, [own, -1]], sense: ">=", limit: 0 };
      return;
    }
    const parts = pairs.map(([site]): Term => [this.pair(customer, site), 1]);
    yield {
      name: `served_${name}`,
      terms: this.mayLeave ? [...parts, [own, 1]] : parts,
      sense: "=",
      limit: 1,
    };
    for (const [site] of pairs)
      yield {
        name: `link_${this.sites[site]}__${name}`,
        terms: [
          [this.pair(customer, site), 1],
          [site, -1],
        ],
        sense: "<=",
        limit: 0,
      };
    if (this.options.goal !== "farthest") return;
    const trips = pairs.map(
      ([site]): Term => [this.pair(customer, site), this.lengths.distance(customer, site)],
    );
    yield { name: `trip_${name}`, terms: [...trips, [this.sites.length, -1]], sense: "<=", limit: 0 };
  }

  private *costs(): Generator<Term> {
    const { problem, penalties } = this.program;
    for (const site of this.allowed) yield [site, problem.fixedCosts[site]];
    for (const [customer, weight] of problem.weights.entries()) {
      for (const [site, distance] of this.pairsOf(customer))
        yield [this.pair(customer, site), weight * distance];
      if (penalties) yield [this.pair(customer, this.sites.length), penalties[customer]];
    }
  }

  private *reached(): Generator<Term> {
    for (const [customer, demand] of demandsOf(this.program.problem).entries()) {
      const sites = this.assigns
        ? this.pairsOf(customer)
            .map(([site]) => site)
            .filter((site) => this.isNear(customer, site))
        : [this.sites.length];
      for (const site of sites) yield [this.pair(customer, site), demand];
    }
  }

  private pair(customer: number, site: number): number {
    return (customer + 1) * (this.sites.length + 1) + site;
  }

  private isNear(customer: number, site: number): boolean {
    return this.lengths.distance(customer, site) <= (this.options.within as number);
  }

  private pairsOf(customer: number): Term[] {
    return pairsAmong(this.neighbours, customer);
  }
}
