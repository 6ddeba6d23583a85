import { plansOf } from "../src/formats/plans/sweep-table.js";
import type { Sweep } from "../src/index.js";
import { counted } from "../src/problem/phrases.js";
import type { AnyPlan } from "../src/problem/plan.js";
import { markup } from "../src/report/markup.js";
import { bestPlace, sweepCharts } from "../src/report/plan/sweep-curves.js";
import { byId, fill } from "./dom.js";

/** Shows a sweep's curve, whose points and list pick a plan. The best is picked first. */
export function showCurve(sweep: Sweep, onPick: (plan: AnyPlan) => void): void {
  const plans = plansOf(sweep);
  const choices = plans.map(
    ({ count }, place) => markup`<option value="${place}">${counted(count, "site")}</option>`,
  );
  fill(
    "curve",
    markup`<label>Plan with <select id="swept">${choices}</select></label>${sweepCharts(sweep)[0]}`,
  );
  const points = byId("curve").querySelectorAll("circle");
  function pick(place: number): void {
    byId("swept").value = String(place);
    for (const [own, point] of points.entries()) point.classList.toggle("picked", own === place);
    onPick(plans[place]);
  }
  for (const [place, point] of points.entries()) point.onclick = () => pick(place);
  byId("swept").onchange = () => pick(Number(byId("swept").value));
  pick(bestPlace(plans));
}
