import { findAllocation, UNSERVED } from "../../problem/allocation.js";
import { InputError } from "../../problem/errors.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { grouped } from "../../problem/phrases.js";
import type { AnyEvaluation, AnyPlan } from "../../problem/plan.js";
import type { CsvCell } from "../csv-text.js";
import { distancesOf } from "./distances.js";
import { describeGoal, describeProof } from "./proof.js";
import { customerRows } from "./rows.js";
import { services } from "./services.js";
import { SUMMARY_LABELS } from "./summary.js";

/** What a sheet holds under its heading. */
const MAX_ROWS = 1_048_575;

export function checkSheetRows(rows: number): void {
  if (rows <= MAX_ROWS) return;
  throw new InputError(
    `A sheet holds ${grouped(MAX_ROWS)} rows, and this plan needs ${grouped(rows)}. Write it as .csv.`,
    {},
    "limit",
  );
}

function summaryRows(problem: FacilityProblem, plan: AnyEvaluation & Partial<AnyPlan>): CsvCell[][] {
  const { goal, within } = plan;
  const distances = distancesOf(problem, findAllocation(problem, plan));
  const rows: CsvCell[][] = [
    ["Plan", "Value"],
    ["Goal", goal && `${goal.name}: ${describeGoal(problem, goal, within)}`],
    ["Goal's value", goal?.value],
    ["Goal's bound", goal?.bound],
    ["Status", plan.status && describeProof(plan as AnyPlan)],
    [SUMMARY_LABELS.cost, plan.cost],
    ["Fixed cost", plan.fixedCost],
    ["Service cost", plan.serviceCost],
    ["Penalty cost", plan.penaltyCost],
    ["Lower bound", plan.lowerBound],
    ["Open sites", plan.open.length],
    ["Customers", problem.customerIds.length],
    ["Unserved customers", plan.unserved?.length],
    ["Mean distance", distances?.mean],
    ["Greatest distance", distances?.greatest],
    ...(["unservedCost", "capacities", "capacity", "formatVersion"] as const).map((key) => [
      SUMMARY_LABELS[key],
      plan[key],
    ]),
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
  const rooms = new Map(plan.loads?.map(({ site, capacity }) => [site, capacity]));
  const columns: Record<string, ((site: number) => CsvCell) | undefined> = {
    site: (site) => siteIds[site],
    open: (site) => (open.has(siteIds[site]) ? "yes" : "no"),
    "fixed cost": (site) => fixedCosts[site],
    served: (site) => totals[site].customers,
    demand: (site) => totals[site].demand,
    "service cost": (site) => totals[site].cost,
    capacity: plan.loads && ((site) => rooms.get(siteIds[site])),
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
  const sheets = {
    Summary: summaryRows(problem, plan),
    Sites: siteRows(problem, plan),
    Customers: customerRows(problem, plan, false),
  };
  for (const rows of Object.values(sheets)) checkSheetRows(rows.length - 1);
  return (await import("./xlsx-writer.js")).xlsxBytes(sheets);
}
