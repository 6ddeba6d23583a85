// The answer in a line or two, or why there is none.
import { amount, percent, quantity } from "../../src/formats/figures.js";
import { distanceText } from "../../src/formats/plans/distances.js";
import { describeGoal, describeProof, goalLabel } from "../../src/formats/plans/proof.js";
import { totalDemand } from "../../src/problem/demands.js";
import { counted } from "../../src/problem/phrases.js";
import { current, faultyFields, questionOf, sourcesOf } from "../state/asked.js";
import { FIELDS, faultOfLimit } from "../state/fields.js";
import { type Shown, standingOf } from "../state/shown.js";
import type { State } from "../state/state.js";
import { makesProblem, nameOf, rivalsOf } from "../state/tables.js";
import type { Page } from "./controls.js";
import { laidOut } from "./map.js";
import { ControlLink } from "./message.js";

export function isBusy(state: State): boolean {
  const isReading = state.arrivals.length > 0 || (sourcesOf(state) && !current(state, "reading")?.isOver);
  return Boolean(isReading || (questionOf(state, state.view) && !current(state, state.view)?.isOver));
}

export function StopButton({ state, stop }: Page) {
  return (
    <button id="stop" type="button" disabled={!isBusy(state)} onClick={stop}>
      Stop
    </button>
  );
}

function Facts({ problem, plan, lane }: Shown) {
  const { distances, left } = laidOut(problem, plan);
  const goal = plan.goal && `${goalLabel(plan.goal)}: ${describeGoal(problem, plan.goal, plan)}`;
  const facts = [
    goal && `Cost ${amount(plan.cost)}`,
    `${counted(plan.open.length, "site")} open${lane ? `, by ${lane.algorithm}` : ""}`,
    left > 0 &&
      `Unserved: ${quantity(left)} of ${quantity(totalDemand(problem))} ${problem.demands ? "units of demand" : "customers"}`,
    distances &&
      `Mean distance ${distanceText(problem, distances.mean)}, greatest ${distanceText(problem, distances.greatest)}`,
    `The plan is ${describeProof(plan, true)}.`,
  ];
  return (
    <>
      <b>{goal ?? `Cost ${amount(plan.cost)}`}</b>
      {facts.filter(Boolean).join(". ")}
    </>
  );
}

function Searching({ state }: { state: State }) {
  const result = current(state, state.view);
  if (result?.isOver || standingOf(state, result)?.lane?.refusal) return <>No plan.</>;
  const { progress, lane } = standingOf(state, result) ?? {};
  if (progress?.count) return <>Searching for the best {counted(progress.count, "site")}…</>;
  if (!progress?.open || !(progress.cost < Infinity)) return <>Searching…</>;
  const { goal, cost, open } = progress;
  return (
    <>
      <b>{goal ? `${goalLabel(goal)}: ${quantity(goal.value)}` : `Cost ${amount(cost)}`}</b>
      So far, with {counted(open.length, "site")} open{lane && `, by ${lane.algorithm}`}. Searching…
    </>
  );
}

function Unasked({ state }: { state: State }) {
  const { arrivals, tables, limits, view } = state;
  const [[faulty], reading] = [faultyFields(state, view), current(state, "reading")];
  const asking = tables.find((table) => rivalsOf(table, tables).length > 0);
  if (arrivals.length > 0) return <>Reading…</>;
  if (!tables.some(({ use }) => makesProblem(use)))
    return <>Drop a table of sites, customers or costs, or pick a sample.</>;
  if (asking) return <>No plan until you say whether {nameOf(asking)} replaces another file.</>;
  if (faulty)
    return (
      <>
        No plan until <ControlLink control={faulty} text={`“${FIELDS[faulty].label}”`} /> is put right.
      </>
    );
  if (limits.some((limit) => faultOfLimit(limit, limits)))
    return <>No plan until the marked limit is put right.</>;
  if (reading?.error) return <>No plan until the files can be read.</>;
  if (reading?.isOver) return <>No race.</>;
  return <>Reading… {reading?.value?.share !== undefined && percent(reading.value.share)}</>;
}

export function Verdict({ state, shown }: { state: State; shown: Shown | undefined }) {
  return (
    <p id="verdict" role="status" aria-busy={isBusy(state)}>
      {shown ? (
        <Facts {...shown} />
      ) : questionOf(state, state.view) ? (
        <Searching state={state} />
      ) : (
        <Unasked state={state} />
      )}
    </p>
  );
}
