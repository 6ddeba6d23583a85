import { current, keyOf, todayOf } from "./asked.js";
import { COST_SETTINGS, type FieldName, namesOf, RACE, SETTINGS, type Typed } from "./fields.js";
import { type Arrival, type Choices, INITIAL, type Result, type Slot, type State } from "./state.js";
import {
  canJoin,
  type Found,
  replacing,
  type Table,
  type Use,
  withArrival,
  withColumn,
  withUse,
} from "./tables.js";

type Plain = "view" | "forced" | "today" | "isMarking" | "algorithms" | "races" | "measured";

export type Action =
  | { type: "set"; to: Partial<Pick<State, Plain | "watched" | "swept" | "failure">> }
  | { type: "type"; name: FieldName; text: string }
  | { type: "limits"; limits: State["limits"] }
  | { type: "drop"; files: File[] }
  | { type: "sample"; name: string; files: File[]; typed?: Typed }
  | { type: "use"; id: string; use: Use }
  | { type: "column"; id: string; role: string; heading: string }
  | { type: "remove" | "replace" | "join"; id: string }
  | { type: "site"; id: string }
  | { type: "again"; slot: Slot }
  | { type: "found"; arrival: number; found: Found[] }
  | { type: "result"; slot: Slot; result: Result };

export type Dispatch = (action: Action) => void;

const picked = (typed: Typed, keeps: (name: FieldName) => boolean): Typed =>
  Object.fromEntries(Object.entries(typed).filter(([name]) => keeps(name as FieldName)));

const merged = <Held extends Choices>(held: Held, later: Choices): Held => ({
  ...held,
  ...later,
  typed: { ...held.typed, ...later.typed },
});

/** A choice that follows a drop is for the dropped files, however long it takes to look at them. */
function choosing(state: State, choices: Choices): State {
  const arrivals = state.arrivals.map((arrival) => ({ ...arrival, since: merged(arrival.since, choices) }));
  return merged({ ...state, arrivals }, choices);
}

/** What was asked of a sample, or before one, is not asked of other places. */
function afresh(state: State): State {
  const { limits, forced, isMarking } = INITIAL;
  const typed = picked(state.typed, (name) => name === "asked" || name === "format" || name in RACE);
  return { ...state, typed, limits, forced, isMarking, today: undefined, sample: undefined };
}

/** What was chosen for earlier files lapses with them. */
function withFound(before: State, arrival: Arrival, found: Found[]): State {
  const tables = withArrival(before.tables, arrival, found);
  const state = { ...before, tables, arrivals: before.arrivals.slice(1) };
  if (arrival.isSample) return state;
  const uses = tables.filter((table) => table.arrival === arrival.id).map(({ use }) => use);
  const lapsed = namesOf({
    ...(uses.some(canJoin) && SETTINGS),
    ...(uses.includes("costs") && COST_SETTINGS),
  });
  const hasSample = ({ tables: own }: State) => own.some(({ isSample }) => isSample);
  if (hasSample(before) && !hasSample(state)) return merged(afresh(state), arrival.since);
  const typed = picked(state.typed, (name) => !lapsed.includes(name));
  return merged({ ...state, typed, today: uses.includes("today") ? undefined : state.today }, arrival.since);
}

/** A site is marked and unmarked as today's, or else goes from free to open to closed. */
function withSite(state: State, id: string): State {
  if (state.isMarking && state.view === "plan") {
    const today = todayOf(state) ?? [];
    return { ...state, today: today.includes(id) ? today.filter((own) => own !== id) : [...today, id] };
  }
  const [forced, forcing] = [new Map(state.forced), state.forced.get(id)];
  if (forcing === "closed") forced.delete(id);
  else forced.set(id, forcing ? "closed" : "open");
  return { ...state, forced };
}

/** One that comes late never displaces the answer. Where there is none yet it is kept, for the map to show faded. */
function withResult(state: State, slot: Slot, result: Result): State {
  const held = current(state, slot);
  const isLate = held && (held.isOver || result.key !== keyOf(state, slot));
  return isLate ? state : { ...state, results: { ...state.results, [slot]: result } };
}

function withChoice(state: State, action: Exclude<Action, { type: "found" | "result" }>): State {
  const { tables, arrivals, arrived } = state;
  const arriving = (files: File[], isSample: boolean) => ({
    arrivals: [
      ...(isSample ? arrivals.filter((own) => !own.isSample) : arrivals),
      { id: arrived, files, isSample, since: {} },
    ],
    arrived: arrived + 1,
  });
  const changing = (id: string, change: (table: Table) => Table) => ({
    ...state,
    tables: tables.map((table) => (table.id === id ? change(table) : table)),
  });
  switch (action.type) {
    case "set":
      return { ...state, ...action.to };
    case "type":
      return choosing(state, { typed: { [action.name]: action.text } });
    case "limits":
      return choosing(state, { limits: action.limits });
    case "drop":
      return { ...state, ...arriving(action.files, false) };
    case "sample": {
      const fresh = { ...afresh(state), ...arriving(action.files, true) };
      const arrivals = fresh.arrivals.map((arrival) => ({ ...arrival, since: {} }));
      return choosing({ ...fresh, arrivals }, { sample: action.name, typed: action.typed });
    }
    case "use":
      return changing(action.id, (table) => withUse(table, action.use, tables));
    case "column":
      return changing(action.id, (table) => withColumn(table, action.role, action.heading));
    case "join":
      return changing(action.id, (table) => ({ ...table, isGuess: false, rivals: [] }));
    case "remove":
      return { ...state, tables: tables.filter(({ id }) => id !== action.id) };
    case "replace": {
      const table = tables.find(({ id }) => id === action.id);
      return table ? { ...state, tables: replacing(table, tables) } : state;
    }
    case "again":
      return { ...state, results: { ...state.results, [action.slot]: undefined } };
    case "site":
      return withSite(state, action.id);
  }
}

export function reduce(state: State, action: Action): State {
  if (action.type === "result") return withResult(state, action.slot, action.result);
  if (action.type !== "found") return withChoice({ ...state, failure: undefined }, action);
  const [first] = state.arrivals;
  return first?.id === action.arrival ? withFound(state, first, action.found) : state;
}
