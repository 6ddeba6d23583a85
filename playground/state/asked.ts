// What a state asks, as plain data with a key. Work is done from these alone, so equal keys have equal answers.
import type { SolveOptions } from "../../src/facility/program/options.js";
import {
  COST_SETTINGS,
  type Context,
  FIELDS,
  type FieldName,
  faultOf,
  faultOfLimit,
  MEASURES,
  namesOf,
  QUESTION,
  RACE,
  SETTINGS,
} from "./fields.js";
import type { Forcing, Input, Result, Slot, State, Values, View } from "./state.js";
import { makesProblem, rivalsOf, type Table } from "./tables.js";

export interface Sources {
  key: string;
  tables: Table[];
  settings: Record<string, string | number | boolean | undefined>;
}

export interface Question {
  key: string;
  input: Input;
  /** What the sliders change of the problem. */
  prices: { fixedCost?: number; rate?: number };
  options: SolveOptions & { open?: string[]; closed?: string[]; start?: string[] };
  sweep?: { from: number; to: number };
  /** In a race. */
  algorithms?: readonly string[];
}

function contextOf({ tables, typed, view }: State): Context {
  return {
    asked: typed.asked as string,
    view,
    has: (use) => tables.some((table) => table.use === use),
    hasCapacities: Boolean(typed.capacities),
    hasExtract: tables.some(({ use, file }) => use === "roads" && /\.pbf$/i.test(file.name)),
  };
}

export const applies = (state: State, name: FieldName): boolean =>
  FIELDS[name].applies?.(contextOf(state)) ?? true;

/** The last problem that was read. While the next is read, it keeps the controls and the map in place. */
export const lastInput = ({ results }: State): Input | undefined => results.reading?.value?.input;

export const textOf = (state: State, name: FieldName): string =>
  state.typed[name] ?? lastInput(state)?.scales.usual[name] ?? "";

export function fieldFault(state: State, name: FieldName): string | undefined {
  if (state.typed[name] === undefined || !applies(state, name)) return undefined;
  const isLimited = state.limits.length > 0 || state.typed.budget || state.typed.spacing;
  return faultOf(textOf(state, name), {
    ...FIELDS[name],
    ...(name === "count" && isLimited && { empty: "" }),
  });
}

function valueIn(state: State, name: FieldName, text = textOf(state, name)): string | number | undefined {
  if (text.trim() === "" || !applies(state, name)) return undefined;
  return FIELDS[name].rule ? Number(text) : text.trim();
}

const valuesOf = (state: State, names: FieldName[]) =>
  Object.fromEntries(names.map((name) => [name, valueIn(state, name)]));

/** A handling cost is added to the rated costs as they are read. */
const isRateRead = ({ tables }: State): boolean =>
  tables.some(({ columns }) => columns.handling !== undefined);
const READ = namesOf({ ...SETTINGS, ...COST_SETTINGS, ...MEASURES });

/** The fields that keep a view from asking anything. */
export function faultyFields(state: State, view: View): FieldName[] {
  const names = [...READ, ...namesOf(QUESTION), ...(view === "race" ? namesOf(RACE) : [])];
  return names.filter((name) => fieldFault(state, name));
}

/** Undefined while files are awaited, or a choice, or a field is wrong. */
export function sourcesOf(state: State): Sources | undefined {
  const tables = state.tables.filter(({ use }) => use !== "unused");
  const hasRoads = tables.some(({ use }) => use === "roads");
  const reaches: FieldName[] =
    hasRoads && state.typed.maxDistance ? ["maxDistance", "within", "spacing"] : [];
  const names: FieldName[] = [...READ, ...(isRateRead(state) ? ["rate" as const] : [])];
  const isUnsettled =
    state.arrivals.length > 0 ||
    !tables.some(({ use }) => makesProblem(use)) ||
    tables.some((table) => rivalsOf(table, tables).length > 0) ||
    [...names, ...reaches].some((name) => fieldFault(state, name));
  if (isUnsettled) return undefined;
  const { totals, ...values } = valuesOf(state, names);
  const typedReaches = reaches.map(
    (name) => valueIn(state, name, state.typed[name] ?? "") as number | undefined,
  );
  const settings = {
    ...values,
    totals: totals ? true : undefined,
    // Searches over roads may stop there.
    maxDistance:
      typedReaches[0] === undefined ? undefined : Math.max(...typedReaches.map((reach) => reach ?? 0)),
  };
  const key = JSON.stringify([
    tables.map(({ id, arrival, use, columns }) => [id, arrival, use, columns]),
    settings,
  ]);
  return { key, tables, settings };
}

/** Today's sites, if there are any. Some may be gone from the files. */
export function todayOf(state: State): readonly string[] | undefined {
  const sites = state.today ?? (contextOf(state).has("today") ? lastInput(state)?.today : undefined);
  return sites?.length ? sites : undefined;
}

const known = new WeakMap<Input, Set<string>>();

/** Those of the ids that the problem has. */
export function among(input: Input, ids: Iterable<string>): string[] {
  if (!known.has(input)) known.set(input, new Set(input.problem.siteIds));
  return [...ids].filter((id) => known.get(input)?.has(id));
}

function optionsOf(state: State, input: Input): Question["options"] {
  const { asked, share, count, maxOpen, from, to, fixedCost, rate, ...plain } = valuesOf(
    state,
    namesOf(QUESTION),
  );
  const forced = (forcing: Forcing) => {
    const ids = among(input, state.forced.keys()).filter((id) => state.forced.get(id) === forcing);
    return ids.length > 0 ? ids : undefined;
  };
  const limits: Record<string, Record<string, number>> = {};
  for (const { kind, heading, value } of state.limits)
    limits[kind] = { ...limits[kind], [heading]: Number(value) };
  return {
    goal: asked === "cost" || asked === "sweep" ? undefined : asked,
    maxOpen: count ?? maxOpen,
    share: share === undefined ? undefined : Number((Number(share) / 100).toPrecision(15)),
    ...{ ...plain, ...limits, open: forced("open"), closed: forced("closed") },
  } as Question["options"];
}

/** No published variant has a rule for a goal, capacities or a number of sites. */
export const isHybridAlone = ({ goal, capacities, maxOpen }: SolveOptions): boolean =>
  (goal ?? capacities ?? maxOpen) !== undefined;

export function questionOf(state: State, view: View): Question | undefined {
  const reading = current(state, "reading");
  const input = reading?.isOver ? reading.value?.input : undefined;
  const isSweep = state.typed.asked === "sweep";
  const isFaulty =
    faultyFields(state, view).length > 0 || state.limits.some((limit) => faultOfLimit(limit, state.limits));
  if (!input || isFaulty || (view === "race" && isSweep)) return undefined;
  const number = (name: FieldName) => valueIn(state, name) as number;
  const prices = { fixedCost: number("fixedCost"), rate: isRateRead(state) ? undefined : number("rate") };
  const options = optionsOf(state, input);
  const start = among(input, todayOf(state) ?? []);
  const own =
    view === "race"
      ? {
          options: { ...options, ...valuesOf(state, namesOf(RACE)) },
          algorithms: isHybridAlone(options) ? ["hybrid"] : state.algorithms,
        }
      : {
          options: { ...options, start: start.length > 0 ? start : undefined },
          sweep: isSweep ? { from: number("from"), to: number("to") } : undefined,
        };
  if (own.algorithms?.length === 0) return undefined;
  return {
    key: JSON.stringify([reading?.key, prices, own, view === "race" && state.races]),
    input,
    prices,
    ...own,
  };
}

export function keyOf(state: State, slot: Slot): string | undefined {
  if (slot === "reading") return sourcesOf(state)?.key;
  if (slot !== "rates") return questionOf(state, slot)?.key;
  const [{ measured }, reading] = [state, current(state, "reading")];
  return reading?.value?.input && measured?.key === reading.key ? JSON.stringify(measured) : undefined;
}

/** The only way by which a result gets to be shown as the answer. */
export function current<Name extends Slot>(state: State, slot: Name): Result<Values[Name]> | undefined {
  const result = state.results[slot] as Result<Values[Name]> | undefined;
  return result && result.key === keyOf(state, slot) ? result : undefined;
}
