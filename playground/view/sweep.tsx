// A sweep's curve, and what each further site buys. Both pick a plan.
import { useLayoutEffect, useRef } from "preact/hooks";
import { amount, quantity } from "../../src/formats/figures.js";
import { plansOf } from "../../src/formats/plans/sweep-table.js";
import { counted } from "../../src/problem/phrases.js";
import type { Sweep } from "../../src/problem/plan.js";
import { sweepCharts } from "../../src/report/plan/sweep-curves.js";
import type { Shown } from "../state/shown.js";
import { Drawn, type Page } from "./controls.js";

function gainText(before: number | null | undefined, cost: number): string {
  if (typeof before !== "number") return "";
  return before >= cost ? `saves ${amount(before - cost)}` : `adds ${amount(cost - before)}`;
}

export function SweepCurve({ shown, sweep, dispatch }: Page & { shown: Shown; sweep: Sweep }) {
  const [plans, frame] = [plansOf(sweep), useRef<HTMLDivElement>(null)];
  const pick = (swept: number) => dispatch({ type: "set", to: { swept } });
  useLayoutEffect(() => {
    for (const point of frame.current?.querySelectorAll("circle") ?? []) {
      const plan = plans[Number(point.dataset.layer)];
      point.classList.toggle("picked", plan === shown.plan);
      point.onclick = () => pick(plan.count);
    }
  });
  return (
    <div id="curve" ref={frame}>
      <Drawn markup={sweepCharts(sweep)[0]} />
      <table id="swept">
        <thead>
          <tr>
            <th>Sites</th>
            <th>Cost</th>
            <th>One more site</th>
          </tr>
        </thead>
        <tbody>
          {sweep.plans.map((plan, place) => (
            <tr key={plan.count}>
              <td>
                <label>
                  <input
                    type="radio"
                    name="swept"
                    aria-label={counted(plan.count, "site")}
                    checked={plan === shown.plan}
                    disabled={plan.cost === null}
                    onChange={() => pick(plan.count)}
                  />
                  {quantity(plan.count)}
                </label>
              </td>
              <td>{plan.cost === null ? "no plan" : amount(plan.cost)}</td>
              <td>{plan.cost !== null && gainText(sweep.plans[place - 1]?.cost, plan.cost)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
