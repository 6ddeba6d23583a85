import { findAllocation, UNSERVED } from "../../problem/allocation.js";
import { InputError } from "../../problem/errors.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { grouped, show } from "../../problem/phrases.js";
import type { AnyEvaluation, AnyPlan } from "../../problem/plan.js";
import type { CsvCell } from "../csv-text.js";
import { distancesOf } from "./distances.js";
import { alternativeText, limitText } from "./limits.js";
import { cellsOf, spellingsOf } from "./names.js";
import { describeGoal, describeProof } from "./proof.js";
import { customerRows } from "./rows.js";
import { services } from "./services.js";
import { SUMMARY_LABELS } from "./summary.js";

/** What a sheet holds under its heading, and a cell. A part of a workbook must also fit in one array to be read. */
const MOST = { rows: 1_048_575, characters: 32_767, bytes: 2e9 };

const longest = (ids: readonly string[]): string => ids.reduce((a, b) => (b.length > a.length ? b : a));

/** No plan of a problem takes more, unpacked, in any format. A character may be escaped in seven bytes. */
export function mostBytes({ siteIds, customerIds }: FacilityProblem): number {
  const rows = customerIds.length + 2 * siteIds.length;
  return rows * (600 + 14 * (longest(siteIds).length + longest(customerIds).length));
}

/** The most that a workbook of ours is unpacked to. */
export function workbookBytes(problem: FacilityProblem): number {
  return Math.min(MOST.bytes, mostBytes(problem));
}

/** Refuses a problem whose plan, with `furtherRows` for the parts of customers, no workbook holds. */
export function checkWorkbook({ siteIds, customerIds }: FacilityProblem, furtherRows: number): void {
  const refusal = (why: string) => new InputError(`${why}. Write it as .csv.`, {}, "limit");
  const rows = Math.max(siteIds.length, customerIds.length + furtherRows);
  if (rows > MOST.rows)
    throw refusal(`A sheet holds ${grouped(MOST.rows)} rows, and this plan needs up to ${grouped(rows)}`);
  for (const ids of [siteIds, customerIds]) {
    const id = longest([longest(ids), ...spellingsOf(ids).literals.values()]);
    if (id.length > MOST.characters)
      throw refusal(
        `A cell holds ${grouped(MOST.characters)} characters, and ${show(id)} has ${grouped(id.length)}`,
      );
  }
  const characters = customerIds.reduce((sum, id) => sum + id.length, rows * longest(siteIds).length);
  if (500 * rows + 3 * characters > MOST.bytes)
    throw refusal("With ids so long, the workbook would be too large to read");
}

function summaryRows(problem: FacilityProblem, plan: AnyEvaluation & Partial<AnyPlan>): CsvCell[][] {
  const { goal } = plan;
  const distances = distancesOf(problem, findAllocation(problem, plan));
  const rows: CsvCell[][] = [
    ["Plan", "Value"],
    ["Goal", goal && `${goal.name}: ${describeGoal(problem, goal, plan)}`],
    ["Goal's value", goal?.value],
    ["Goal's bound", plan.status && goal?.bound],
    ["Status", plan.status && describeProof(plan as AnyPlan)],
    [SUMMARY_LABELS.cost, plan.cost],
    ...(["fixedCost", "serviceCost", "handlingCost", "penaltyCost"] as const).map((key) => [
      SUMMARY_LABELS[key],
      plan[key],
    ]),
    ["Lower bound", plan.lowerBound],
    [SUMMARY_LABELS.openCount, plan.open.length],
    ["Customers", problem.customerIds.length],
    ["Unserved customers", plan.unserved?.length],
    ["Mean distance", distances?.mean],
    ["Greatest distance", distances?.greatest],
    ...(["unit", "unservedCost", "capacities", "capacity", "formatVersion"] as const).map((key) => [
      SUMMARY_LABELS[key],
      plan[key],
    ]),
    ...(plan.limits ?? []).map((use) => ["Limit", limitText(use)]),
    ...(plan.alternatives ?? []).slice(1).map((own) => ["Alternative", alternativeText(own, plan.cost)]),
    ...plan.warnings.map((warning) => ["Warning", warning]),
  ];
  return rows.filter(([, value]) => value !== undefined && value !== null);
}

/** The open sites first. */
function siteRows(problem: FacilityProblem, plan: AnyEvaluation): CsvCell[][] {
  const { siteIds, fixedCosts, geometry } = problem;
  const open = new Set(plan.open);
  const totals = siteIds.map(() => ({ customers: 0, demand: 0, cost: 0 }));
  for (const { site, demand, cost } of services(problem, plan)) {
    if (site === UNSERVED) continue;
    totals[site].customers++;
    totals[site].demand += demand;
    totals[site].cost += cost;
  }
  const siteCapacities = new Map(plan.loads?.map(({ site, capacity }) => [site, capacity]));
  const columns: Record<string, ((site: number) => CsvCell) | undefined> = {
    site: cellsOf(siteIds),
    open: (site) => (open.has(siteIds[site]) ? "yes" : "no"),
    "fixed cost": (site) => fixedCosts[site],
    served: (site) => totals[site].customers,
    demand: (site) => totals[site].demand,
    "service cost": (site) => totals[site].cost,
    capacity: plan.loads && ((site) => siteCapacities.get(siteIds[site])),
    [geometry?.kind === "planar" ? "x" : "lon"]: geometry && ((site) => geometry.sites[2 * site]),
    [geometry?.kind === "planar" ? "y" : "lat"]: geometry && ((site) => geometry.sites[2 * site + 1]),
  };
  const shown = Object.entries(columns).flatMap(([heading, cell]) => (cell ? [{ heading, cell }] : []));
  const sites = [...siteIds.keys()].sort(
    (a, b) => Number(open.has(siteIds[b])) - Number(open.has(siteIds[a])),
  );
  return [shown.map(({ heading }) => heading), ...sites.map((site) => shown.map(({ cell }) => cell(site)))];
}

/** A plan as an xlsx workbook that `readPlan` reads back, with the sheets Summary, Sites and Customers. */
export async function planWorkbook(
  problem: FacilityProblem,
  plan: AnyEvaluation | AnyPlan,
): Promise<Uint8Array> {
  const { shares = [] } = plan;
  checkWorkbook(problem, shares.length - new Set(shares.map(({ customer }) => customer)).size);
  const sheets = {
    Summary: summaryRows(problem, plan),
    Sites: siteRows(problem, plan),
    Customers: customerRows(problem, plan, false),
  };
  return (await import("./xlsx-writer.js")).xlsxBytes(sheets);
}
