import { useLayoutEffect, useRef } from "preact/hooks";
import { unservedDemand } from "../../src/formats/plans/comparison.js";
import { ROADS } from "../../src/problem/costs/positions.js";
import type { FacilityProblem } from "../../src/problem/facility.js";
import type { AnyPlan } from "../../src/problem/plan.js";
import { INK } from "../../src/report/map/draw.js";
import { colourOf } from "../../src/report/markup.js";
import { type Shown, showPlan } from "../../src/report/plan/shown.js";
import { current, lastInput, questionOf, todayOf } from "../state/asked.js";
import { standingOf } from "../state/shown.js";
import type { Page } from "./controls.js";
import { CHANGE_INK, SiteMap } from "./site-map.js";

/** `left` is the unserved demand. */
type LaidOut = Shown & { left: number };

const layouts = new WeakMap<AnyPlan, LaidOut>();

/** Passes over every customer, made once for each plan. */
export function laidOut(problem: FacilityProblem, plan: AnyPlan): LaidOut {
  if (!layouts.has(plan))
    layouts.set(plan, { ...showPlan(problem, plan), left: unservedDemand(problem, plan) });
  return layouts.get(plan) as LaidOut;
}

const KEYS = [
  ["■", colourOf(0), "open"],
  ["□", INK.faint, "closed"],
  ["▣", INK.dark, "forced open"],
  ["✖", INK.unserved, "forced closed"],
  ["▣", CHANGE_INK["open today"], "marked as today’s"],
  ["▣", INK.opens, "opens"],
  ["⬚", INK.unserved, "closes"],
  ["●", colourOf(0), "customer, in its site’s colour"],
  ["●", INK.beyond, "beyond reach"],
  ["×", INK.unserved, "unserved"],
];

/** While a question is being answered, the plan before it stays, faded, so that the eye can follow a slider. */
export function MapFigure({ state, dispatch }: Page) {
  const [host, map] = [useRef<HTMLDivElement>(null), useRef<SiteMap | undefined>(undefined)];
  const { view, forced, results } = state;
  const isMarking = state.isMarking && view === "plan";
  const [input, today] = [lastInput(state), view === "plan" ? todayOf(state) : undefined];
  const last = standingOf(state, questionOf(state, view) && results[view]);
  const { problem, plan, progress } = (last?.input === input && last) || {};
  useLayoutEffect(() => {
    const element = host.current as HTMLElement;
    map.current = input && new SiteMap(element, input.problem, (id) => dispatch({ type: "site", id }));
    return () => element.replaceChildren();
  }, [input]);
  useLayoutEffect(() => {
    const shown = problem && plan && laidOut(problem, plan);
    map.current?.draw((plan ?? progress)?.open ?? [], forced, {
      shown,
      today,
      isMarking,
      fixedCosts: problem?.fixedCosts,
    });
  }, [input, plan, plan ? undefined : progress, forced, today, isMarking]);
  const geometry = input?.problem.geometry;
  const credit = geometry && ROADS.get(geometry.customers)?.credit;
  return (
    <div id="map" class={current(state, view) ? "" : "faded"}>
      <div ref={host} />
      {input && (
        <p id="legend" class="hint">
          {KEYS.map(([sign, color, meaning]) => (
            <span key={meaning}>
              <b style={{ color }}>{sign}</b> {meaning}
            </span>
          ))}
          {credit}
        </p>
      )}
    </div>
  );
}
