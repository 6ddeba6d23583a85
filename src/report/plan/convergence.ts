import { duration } from "../../formats/figures.js";
import { goalLabel } from "../../formats/plans/proof.js";
import { counted } from "../../problem/phrases.js";
import type { AnyPlan } from "../../problem/plan.js";
import { lineChart, type Pair, type Series, stepped } from "../chart.js";
import type { Markup } from "../markup.js";
import { note, section } from "../page.js";

export function convergenceSection(plan: AnyPlan): Markup {
  const { goal, elapsedMs, history = [] } = plan;
  const [label, value, bound] = goal
    ? [goalLabel(goal), goal.value, goal.bound]
    : ["Cost", plan.cost, plan.lowerBound];
  const found = history.map((entry): Pair => [entry.elapsedMs, entry.goal ?? entry.cost]);
  const points = stepped([
    ...(found.length > 0 ? found : [[plan.bestAtMs, value] as Pair]),
    [elapsedMs, value],
  ]);
  const series: Series[] = [{ name: "Best plan", points }];
  if (bound !== null)
    series.push({ name: "Final bound", isDashed: true, points: [0, elapsedMs].map((ms) => [ms, bound]) });
  const effort = `${counted(plan.iterations, "iteration")} and ${counted(plan.evaluations, "evaluation")}`;
  return section(
    "Convergence",
    lineChart(`${label} over time`, { label: "Milliseconds" }, label, series),
    note(
      `${plan.algorithm}, seed ${plan.seed}: ${effort} in ${duration(elapsedMs)}. Stopped on: ${plan.stopReason}.`,
    ),
  );
}
