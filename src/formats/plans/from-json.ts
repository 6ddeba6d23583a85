import { InputError } from "../../problem/errors.js";
import { listed } from "../../problem/phrases.js";
import { isYes } from "../tables/answers.js";
import { type Fields, isFields } from "../tables/grid/records.js";
import { jsonTable } from "../tables/json.js";
import { fromTable } from "./from-table.js";
import { type ListTakers, parseJsonLists } from "./json-lists.js";
import { isAbout, type StatedPart, StatedParts } from "./stated-parts.js";
import { type PlanReading, type Statement, totalsIn } from "./statement.js";

/** The first release wrote none of these. */
const LATER_FIELDS = ["namedBy", "capacities", "unserved", "unservedCost", "goal"];

const areSame = (a: Set<number>, b: Set<number>): boolean =>
  a.size === b.size && [...a].every((it) => b.has(it));

/** A plan of ours as JSON or GeoJSON, a list of ids, or any JSON that is a table of sites. */
class JsonPlan {
  private readonly parts: StatedParts;
  /** The sites that features of ours mark as open, if there are such, and the fixed cost that each feature states. */
  private marked: Set<number> | undefined;
  private readonly fixedCosts = new Map<number, number>();
  private readonly otherFeatures: unknown[] = [];
  private readonly served = new Set<unknown>();
  private assigned = 0;
  private hasLines = false;

  constructor(private readonly reading: PlanReading) {
    this.parts = new StatedParts(reading.problem, reading.names, reading.file);
  }

  takers(): ListTakers {
    const { parts } = this;
    const { ids } = this.reading.names.customers;
    const each = (take: (item: unknown) => unknown) => (items: unknown[]) => items.forEach(take);
    return new Map([
      ["features", each((feature) => this.addFeature(feature))],
      ["shares", each((part) => parts.add((isFields(part) ? part : {}) as unknown as StatedPart))],
      [
        "assignment",
        each((site) => parts.addMain({ customer: ids[this.assigned++] ?? `number ${this.assigned}`, site })),
      ],
    ]);
  }

  statement(data: unknown): Statement {
    const { parts, reading } = this;
    const fields: Fields = isFields(data) ? data : { open: data };
    if (Array.isArray(fields.plans))
      throw new InputError('This is a sweep, which has many plans. Give one of those under "plans".', {
        file: reading.file,
      });
    const isIds = Array.isArray(fields.open) && fields.open.every((name) => typeof name !== "object");
    if (!isIds && Array.isArray(data)) for (const item of data) this.addFeature(item);
    const totals = totalsIn(fields, reading.file);
    const named = isIds ? this.positionsOf(fields.open as unknown[]) : undefined;
    const { open, warnings } = this.openSites(named, fields, totals.cost);
    if (this.assigned > 0 || !(this.hasLines || totals.capacities)) parts.fillFromMains();
    for (const customer of Array.isArray(fields.unserved) ? fields.unserved : [])
      parts.addMain({ customer, site: null });
    if (Array.isArray(fields.loads)) totals.openCount = fields.loads.length;
    // Where GeoJSON's two lists of open sites differ, one of them is as it was saved.
    if (named && this.marked && !areSame(named, this.marked)) totals.openCount = NaN;
    const isOurs = fields.formatVersion !== undefined || this.marked !== undefined;
    const mayBeFirst = isOurs && !LATER_FIELDS.some((name) => name in fields);
    return { totals, open, parts: () => parts, mayBeFirst, warnings };
  }

  private positionsOf(names: unknown[]): Set<number> {
    return new Set(names.map((name) => this.reading.names.sites.find(name, { file: this.reading.file })));
  }

  private addFeature(feature: unknown): void {
    const { names, file } = this.reading;
    const fields = isFields(feature) && isFields(feature.properties) ? feature.properties : {};
    if (fields.kind === "assignment") {
      this.hasLines = true;
      this.served.add(fields.site);
      this.parts.add(fields as unknown as StatedPart);
    } else if (fields.kind === "customer") this.parts.addMain({ customer: fields.id, site: fields.site });
    else if (fields.kind === "site" && "open" in fields && "id" in fields) {
      this.marked ??= new Set();
      const isOpen = isYes(String(fields.open ?? ""), () => ({ file, column: `open of ${fields.id}` }));
      const site = isOpen ? names.sites.find(fields.id, { file }) : names.sites.positionOf(fields.id);
      if (site === undefined) return;
      if (isOpen) this.marked.add(site);
      this.fixedCosts.set(site, Number(fields.fixedCost));
    } else this.otherFeatures.push(feature);
  }

  private openSites(
    named: Set<number> | undefined,
    { features, sites }: Fields,
    cost: number | undefined,
  ): Pick<Statement, "open" | "warnings"> {
    const { marked, otherFeatures, reading } = this;
    const asTable = (list: unknown[]) => fromTable(jsonTable(reading.file, list, [], false), reading);
    if (!marked) {
      if (named) return { open: named, warnings: [] };
      const list = Array.isArray(features) || otherFeatures.length > 0 ? otherFeatures : sites;
      if (Array.isArray(list)) return asTable(list);
      throw new InputError('Expected a plan, with a list of sites under "open".', { file: reading.file });
    }
    const added = otherFeatures.filter(
      (it) => isFields(it) && isFields(it.properties) && "open" in it.properties,
    );
    for (const site of added.length > 0 ? asTable(added).open : []) marked.add(site);
    return {
      open: named && !areSame(named, marked) ? this.editedOf(named, marked, cost) : marked,
      warnings: [],
    };
  }

  /** GeoJSON has its open sites twice. The list that gives the stated cost, or has just the sites that serve, is the old one. */
  private editedOf(named: Set<number>, marked: Set<number>, cost: number | undefined): Set<number> {
    const { problem, names, file } = this.reading;
    const serving = new Set(
      [...this.served].flatMap((site) => (site === null ? [] : (names.sites.positionOf(site) ?? -1))),
    );
    const costOf = (open: Set<number>) =>
      [...open].reduce(
        (sum, site) => sum + (this.fixedCosts.get(site) ?? problem.fixedCosts[site]),
        this.parts.cost,
      );
    const tests = [
      (open: Set<number>) => isAbout(cost, costOf(open)),
      (open: Set<number>) => areSame(open, serving),
    ];
    const telling = tests.find((isOld) => isOld(named) !== isOld(marked));
    if (telling) return telling(named) ? marked : named;
    const differing = [...named, ...marked].filter((site) => named.has(site) !== marked.has(site));
    throw new InputError(
      `The list "open" and the features differ on ${listed(differing.map((site) => problem.siteIds[site]))}. ` +
        "Make them agree, or delete the list.",
      { file },
    );
  }
}

export function fromJson(texts: Iterable<string>, reading: PlanReading): Statement {
  const plan = new JsonPlan(reading);
  return plan.statement(parseJsonLists(texts, reading.file, plan.takers()));
}

export function fromList(list: readonly unknown[], reading: PlanReading): Statement {
  return new JsonPlan(reading).statement(list);
}
