import { scaleLinear } from "d3-scale";
import { percent } from "../../formats/figures.js";
import { distanceText } from "../../formats/plans/distances.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { lineChart, type Pair } from "../chart.js";
import { type Markup, markup } from "../markup.js";
import { htmlTable, note, section } from "../page.js";
import type { Shown } from "./shown.js";

const CURVE_POINTS = 120;
const TABLE_ROWS = 8;

/** The share of demand within each distance, of a plan and perhaps of today's. */
export function distanceSection(
  problem: FacilityProblem,
  shown: Shown,
  today: Shown | undefined,
): Markup | undefined {
  if (!shown.distances) return undefined;
  const plans = [
    { name: "This plan", ...shown.distances },
    ...(today?.distances ? [{ name: "Today", ...today.distances }] : []),
  ];
  const greatest = Math.max(...plans.map((plan) => plan.greatest));
  if (!(greatest > 0)) return undefined;
  const scale = scaleLinear([0, greatest], [0, 1]).nice(TABLE_ROWS);
  const steps = [
    ...new Set([...scale.ticks(TABLE_ROWS).slice(1), ...(shown.plan.within ? [shown.plan.within] : [])]),
  ].sort((a, b) => a - b);
  const fine = Array.from({ length: CURVE_POINTS + 1 }, (_, step) => scale.invert(step / CURVE_POINTS));
  const series = plans.map(({ name, sharesWithin }, index) => ({
    name,
    isDashed: index > 0,
    points: sharesWithin(fine).map((share, step): Pair => [fine[step], 100 * share]),
  }));
  const columns = plans.map(({ sharesWithin }) => sharesWithin(steps));
  const rows = steps.map((distance, step) => [
    distanceText(problem, distance),
    ...columns.map((shares) => percent(shares[step])),
  ]);
  const { unit } = problem;
  const farthest = problem.customerIds[shown.distances.farthestCustomer];
  return section(
    "Distances",
    markup`<div class="charts">${lineChart("Demand within each distance", { label: unit ? `Distance, ${unit}` : "Distance" }, "% of demand", series, [0, 100])}
${htmlTable(["Within", ...plans.map(({ name }) => name)], rows)}</div>`,
    note(
      `The mean is weighted by demand. The farthest customer is ${farthest}, at ${distanceText(problem, shown.distances.greatest)}.`,
    ),
  );
}
