import { csvText } from "../../src/formats/csv-text.js";
import { compareCost, compareGoal } from "../../src/formats/plans/comparison.js";
import { alternativeText, limitText } from "../../src/formats/plans/limits.js";
import { messageOf } from "../../src/problem/errors.js";
import { changesBetween } from "../../src/problem/plan.js";
import { among, current, lastInput, type Sources, sourcesOf, textOf, todayOf } from "../state/asked.js";
import { FIELDS } from "../state/fields.js";
import { type Shown, shownOf, standingOf } from "../state/shown.js";
import type { State } from "../state/state.js";
import { nameOf } from "../state/tables.js";
import { commandLine } from "../work/command.js";
import { download, save } from "../work/download.js";
import { Choice, type Page } from "./controls.js";
import { MapFigure } from "./map.js";
import { Message } from "./message.js";
import { SweepCurve } from "./sweep.js";
import { StopButton, Verdict } from "./verdict.js";

const MAX_NAMED = 12;
const TODAY_FILE = "today.csv";

function names(ids: readonly string[]): string {
  const [shown, more] = [ids.slice(0, MAX_NAMED), ids.length - MAX_NAMED];
  return [...shown, ...(more > 0 ? [`and ${more} more`] : [])].join(
    shown.join("").includes(",") ? "; " : ", ",
  );
}

const attempt =
  ({ dispatch }: Page, action: () => Promise<unknown>) =>
  () =>
    Promise.resolve()
      .then(action)
      .catch((error) => dispatch({ type: "set", to: { failure: messageOf(error) } }));

function Comparison({ problem, plan, today, question }: Shown) {
  const { start } = question.options;
  if (!start || !today) return null;
  const { opens, closes } = changesBetween(start, plan.open);
  const rows = {
    Today: today.plan ? compareGoal(problem, today.plan, plan) : "its sites cannot serve every customer",
    "Today’s cost": today.plan && compareCost(problem, today.plan, plan, true),
    Limits: today.breach?.replace("The start", "today’s plan"),
    Opens: names(opens) || "none",
    Closes: names(closes) || "none",
  };
  return (
    <dl id="comparison">
      {Object.entries(rows).map(
        ([name, text]) => text && [<dt key={name}>{name}</dt>, <dd key={text}>{text}</dd>],
      )}
    </dl>
  );
}

function Remarks({ state, shown: { plan, problem } }: { state: State; shown: Shown }) {
  return (
    <div id="remarks">
      <p>
        <b>Open:</b> {names(plan.open)}
      </p>
      {plan.limits && (
        <p>
          <b>Limits:</b> {names(plan.limits.map(limitText))}
        </p>
      )}
      {plan.alternatives?.slice(1).map((own, place) => (
        <p key={String(own.open)}>
          <b>Plan {place + 2}:</b> {alternativeText(own, plan.cost, true)}
        </p>
      ))}
      {plan.warnings
        .filter((text) => !problem.doubts?.includes(text))
        .map((text) => (
          <Message key={text} text={text} state={state} />
        ))}
    </div>
  );
}

function Sites({ state, dispatch }: Page) {
  const [input, { forced, isMarking }] = [lastInput(state), state];
  const named = [...new Set([...forced.keys(), ...(todayOf(state) ?? [])])];
  const kept = new Set(input ? among(input, named) : named);
  const gone = named.filter((id) => !kept.has(id));
  return (
    <>
      <p class="hint">
        Click a site, or reach it with Tab and the arrow keys and press Enter:{" "}
        {isMarking ? "open today, or not." : "forced open, forced closed, free."}
      </p>
      {gone.length > 0 && (
        <p class="warning">Forced or today’s, but not in these files, and so left out: {names(gone)}.</p>
      )}
      <div class="buttons">
        <button
          id="mark"
          type="button"
          aria-pressed={isMarking}
          onClick={() => dispatch({ type: "set", to: { isMarking: !isMarking } })}
        >
          {isMarking ? "Done marking" : "Mark today’s sites"}
        </button>
        {forced.size > 0 && (
          <button
            id="release"
            type="button"
            onClick={() => dispatch({ type: "set", to: { forced: new Map() } })}
          >
            Free all sites
          </button>
        )}
      </div>
    </>
  );
}

function Command({ shown: { question, plan, sweep, lane }, ...page }: Page & { shown: Shown }) {
  const [sources, { start }] = [sourcesOf(page.state) as Sources, question.options];
  const own = page.state.today ? undefined : sources.tables.find(({ use }) => use === "today");
  const line = commandLine(sources, question, {
    start: start && (own ? nameOf(own) : TODAY_FILE),
    algorithm: lane?.algorithm,
  });
  if (!line)
    return (
      <p class="hint">No command gives this plan, as it cannot name different columns in joined tables.</p>
    );
  const isCut = (sweep?.plans ?? [plan]).some(
    (it) => it.status === "unsolved" || ("stopReason" in it && it.stopReason === "aborted"),
  );
  return (
    <>
      <div id="same">
        <code id="command" title="The command that gives this plan">
          {line}
        </code>
        <button
          id="copy"
          type="button"
          aria-label="Copy the command"
          onClick={attempt(page, () => navigator.clipboard.writeText(line))}
        >
          Copy
        </button>
      </div>
      {start && !own && (
        <p class="hint">
          The command needs{" "}
          <button
            id="save-today"
            type="button"
            class="link"
            onClick={() => save(csvText([["site"], ...start.map((id) => [id])]), TODAY_FILE)}
          >
            {TODAY_FILE}
          </button>
          , a list of today’s sites.
        </p>
      )}
      {isCut && (
        <p id="cut-short" class="hint">
          The search was stopped early. The command goes on to the end, and may do better.{" "}
          <button
            type="button"
            class="link"
            onClick={() => page.dispatch({ type: "again", slot: page.state.view })}
          >
            Search again
          </button>
        </p>
      )}
    </>
  );
}

export function Answer(page: Page) {
  const { state, dispatch } = page;
  const [shown, result, isPinned] = [
    shownOf(state),
    current(state, state.view),
    todayOf(state) !== undefined,
  ];
  const isPlanning = state.view === "plan";
  return (
    <section id="answer" class="card" aria-labelledby="answer-heading">
      <div class="heading">
        <h2 id="answer-heading">3 · Answer</h2>
        <div class="buttons">
          {isPlanning && (
            <>
              <StopButton {...page} />
              <button
                id="pin"
                type="button"
                disabled={!shown && !isPinned}
                onClick={() => dispatch({ type: "set", to: { today: isPinned ? [] : shown?.plan.open } })}
              >
                {isPinned ? "Unpin today’s" : "Pin as today’s"}
              </button>
            </>
          )}
          <Choice
            id="format"
            label={FIELDS.format.label}
            choices={FIELDS.format.choices ?? {}}
            value={textOf(state, "format")}
            onPick={(text) => dispatch({ type: "type", name: "format", text })}
          />
          <button
            id="download"
            class="primary"
            type="button"
            disabled={!shown}
            onClick={attempt(page, () => download(shown as Shown, textOf(state, "format")))}
          >
            Download
          </button>
        </div>
      </div>
      <Verdict state={state} shown={shown} />
      <div id="picture">
        <MapFigure {...page} />
        <div id="beside">
          <Message
            id="refusal"
            text={state.failure ?? result?.error ?? standingOf(state, result)?.lane?.refusal}
            state={state}
          />
          {shown && <Comparison {...shown} />}
          {shown?.sweep && <SweepCurve shown={shown} sweep={shown.sweep} {...page} />}
          {shown && <Remarks state={state} shown={shown} />}
          {isPlanning && lastInput(state) && <Sites {...page} />}
        </div>
      </div>
      {shown && <Command shown={shown} {...page} />}
    </section>
  );
}
