import { checkOptions, LIST, numberFrom, OBJECT, TEXT } from "../../problem/checks.js";
import type { FacilityProblem, SiteId } from "../../problem/facility.js";
import type { AnyEvaluation, AnyPlan } from "../../problem/plan.js";
import { PlanMaps } from "../map/plan-maps.js";
import { VIEWER } from "../map/viewer.generated.js";
import { note, page, section } from "../page.js";
import { comparisonSection, showToday } from "./comparison.js";
import { convergenceSection } from "./convergence.js";
import { distanceSection } from "./distances.js";
import { headline } from "./headline.js";
import { limitSections } from "./limits.js";
import { showPlan } from "./shown.js";
import { siteSections } from "./sites.js";

export interface ReportOptions {
  title?: string;
  /** Lines about the inputs and constraints. */
  notes?: string[];
  /** The limit that the plan was made under, so that closing a site respects it too. */
  maxDistance?: number;
  /** Today's plan, to show beside this one: its open sites or, as capacities need, what `evaluate` made of it. */
  start?: readonly SiteId[] | AnyEvaluation;
}

/** One HTML file about a plan, which works offline. Solve with `history` to get its convergence curve. */
export function renderReport(
  problem: FacilityProblem,
  plan: AnyEvaluation | AnyPlan,
  options: ReportOptions = {},
): string {
  checkOptions(options, {
    title: TEXT,
    notes: LIST,
    maxDistance: numberFrom(0),
    start: ["a plan or a list of sites", OBJECT[1]],
  });
  const { title = "Facility plan", notes = [], maxDistance, start } = options;
  const shown = showPlan(problem, plan);
  const today = start && showToday(problem, start, shown, maxDistance);
  const maps = problem.geometry && new PlanMaps(problem, problem.geometry, today ? [shown, today] : [shown]);
  const body = [
    headline(problem, shown, today),
    today
      ? comparisonSection(problem, shown, today, maps)
      : maps && section("Map", maps.draw(0, "Map of sites and customers"), maps.legend()),
    limitSections(plan),
    distanceSection(problem, shown, today),
    siteSections(problem, shown, maxDistance ?? Infinity, maps?.colours()),
    "status" in plan && convergenceSection(plan),
    notes.length > 0 && section("Inputs", notes.map(note)),
    maps?.closing(),
  ];
  return page(title, body, { script: maps && VIEWER.hash });
}
