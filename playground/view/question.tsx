import { useRef } from "preact/hooks";
import { SITE_COLUMNS } from "../../src/problem/limit-options.js";
import { fieldFault, lastInput, textOf } from "../state/asked.js";
import {
  type ColumnLimit,
  FIELDS,
  type FieldName,
  faultOfLimit,
  LIMIT_KINDS,
  MEASURES,
  namesOf,
  QUESTION,
} from "../state/fields.js";
import type { Input } from "../state/state.js";
import { roughly } from "../work/scales.js";
import { Choice, Field, Fold, idOf, type Page } from "./controls.js";

const MOST_COUNT = 60;
const RATIO_STEPS = 60;
const FOLDED: FieldName[] = [
  "capacities",
  "capacity",
  "maxDistance",
  "unservedCost",
  "budget",
  "spacing",
  "alternatives",
];

const steps = (count: number, valueAt: (step: number) => number): string[] =>
  Array.from({ length: count }, (_, step) => String(valueAt(step)));

/** From `least` to `most`, by equal ratios. */
const ratios = (least: number, most: number): string[] =>
  steps(RATIO_STEPS + 1, (step) => roughly(least * (most / least) ** (step / RATIO_STEPS)));

/** The texts that each slider's steps stand for. */
function sliderSteps(input: Input | undefined): Partial<Record<FieldName, string[]>> {
  const { length = 1, fixedCost = 1 } = input?.scales ?? {};
  const counts = steps(Math.min(input?.problem.siteIds.length ?? Infinity, MOST_COUNT), (step) => step + 1);
  return {
    maxOpen: [...counts, ""],
    count: counts,
    within: ratios(length / 30, 2 * length),
    share: [...steps(50, (step) => 50 + step), ""],
    fixedCost: ratios(fixedCost / 20, 20 * fixedCost),
    rate: ratios(1 / 20, 20),
  };
}

/** The field may hold any number, on the slider's scale or off it. */
function Slider({ name, texts, ...page }: Page & { name: FieldName; texts: string[] }) {
  const [text, { label, empty }] = [textOf(page.state, name).trim(), FIELDS[name]];
  const apart = texts.map((own) =>
    own === text ? 0 : own && text ? Math.abs(Number(own) - Number(text)) : Infinity,
  );
  const least = Math.min(...apart);
  const nearest = least < Infinity ? apart.indexOf(least) : texts.length >> 1;
  // Several steps may round to one text, and the thumb must be able to pass them.
  const thumb = useRef(0);
  if (texts[thumb.current] !== text) thumb.current = nearest;
  return (
    <Field name={name} {...page}>
      <input
        id={`${idOf(name)}-slider`}
        type="range"
        max={texts.length - 1}
        value={thumb.current}
        aria-label={`${label}, as a slider`}
        aria-valuetext={text || empty}
        onInput={({ currentTarget }) => {
          thumb.current = currentTarget.valueAsNumber;
          page.dispatch({ type: "type", name, text: texts[thumb.current] });
        }}
      />
    </Field>
  );
}

function ColumnLimits({ state, dispatch }: Page) {
  const { limits } = state;
  const ids = lastInput(state)?.problem.siteIds;
  const headings = (ids && SITE_COLUMNS.get(ids)?.headings()) ?? [];
  const set = (own: ColumnLimit[]) => dispatch({ type: "limits", limits: own });
  const rows = limits.map((limit, place) => {
    const change = (to: Partial<ColumnLimit>) => set(limits.with(place, { ...limit, ...to }));
    const [fault, name] = [faultOfLimit(limit, limits), `limit ${place + 1}`];
    const columns = [...new Set([limit.heading, ...headings])].map((own): [string, string] => [
      own,
      own || "column…",
    ]);
    return (
      <div key={name} class="limit">
        <Choice
          label={`Kind of ${name}`}
          choices={LIMIT_KINDS}
          value={limit.kind}
          onPick={(kind) => change({ kind: kind as ColumnLimit["kind"] })}
        />
        <Choice
          label={`Column of ${name}`}
          choices={columns}
          value={limit.heading}
          onPick={(heading) => change({ heading })}
        />
        <input
          aria-label={`Number of ${name}`}
          aria-invalid={fault !== undefined}
          inputMode="decimal"
          value={limit.value}
          onInput={({ currentTarget }) => change({ value: currentTarget.value })}
        />
        <button type="button" aria-label={`Remove ${name}`} onClick={() => set(limits.toSpliced(place, 1))}>
          ×
        </button>
        {fault && <small class="fault">{fault}</small>}
      </div>
    );
  });
  return (
    <>
      {rows}
      {headings.length > 0 && (
        <button
          id="add-limit"
          type="button"
          onClick={() => set([...limits, { kind: "atMostPer", heading: "", value: "1" }])}
        >
          Add a limit on a column of the sites
        </button>
      )}
    </>
  );
}

export function QuestionCard(page: Page) {
  const { state, dispatch } = page;
  const fields = (names: FieldName[]) => names.map((name) => <Field key={name} name={name} {...page} />);
  const isLimited =
    state.limits.length > 0 || FOLDED.some((name) => state.typed[name] || fieldFault(state, name));
  return (
    <section id="question" class="card" aria-labelledby="question-heading">
      <h2 id="question-heading">2 · Question</h2>
      <Choice
        id="asked"
        label="Question"
        choices={QUESTION.asked.choices}
        value={textOf(state, "asked")}
        onPick={(text) => dispatch({ type: "type", name: "asked", text })}
      />
      <div class="pairs">{fields(["from", "to"])}</div>
      {Object.entries(sliderSteps(lastInput(state))).map(([name, texts]) => (
        <Slider key={name} name={name as FieldName} texts={texts} {...page} />
      ))}
      <div class="triples">{fields(namesOf(MEASURES))}</div>
      <Fold summary="Capacities and limits" needsLook={isLimited}>
        <div class="pairs">{fields(FOLDED)}</div>
        <ColumnLimits {...page} />
      </Fold>
    </section>
  );
}
