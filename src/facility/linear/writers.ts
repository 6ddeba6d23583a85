// A linear model as text, in pieces.
import { GrowingArray } from "../../formats/growing.js";
import type { Column, LinearModel, Term } from "./model.js";

/** Some readers of LP files take no longer lines than 560 characters. */
const LINE = 200;
/** MPS lists a column at a time, so the rows are gone over again for each part of about this many entries. */
const ENTRIES_AT_ONCE = 4e6;

/** A row needs a term. */
function* someOf(terms: Iterable<Term>, spare: number): Generator<Term> {
  let isEmpty = true;
  for (const term of terms) {
    isEmpty = false;
    yield term;
  }
  if (isEmpty) yield [spare, 0];
}

function* columnsOf(model: LinearModel, ...kinds: Column["kind"][]): Generator<string> {
  for (const index of model.columns()) {
    const { name, kind } = model.column(index);
    if (kinds.includes(kind)) yield name;
  }
}

/** In the CPLEX LP format. */
export function* lpLines(model: LinearModel): Generator<string> {
  const [spare] = model.columns();
  yield model.maximises ? "Maximize\n" : "Minimize\n";
  for (const { name, terms, sense, limit } of model.rows()) {
    let line = ` ${name}:`;
    for (const [column, coefficient] of someOf(terms, spare)) {
      if (line.length > LINE) yield `${line}\n`;
      const size = Math.abs(coefficient);
      line = `${line.length > LINE ? " " : line} ${coefficient < 0 ? "-" : "+"} ${size === 1 ? "" : `${size} `}${model.column(column).name}`;
    }
    yield sense ? `${line} ${sense} ${limit}\n` : `${line}\nSubject To\n`;
  }
  yield "Bounds\n";
  for (const name of columnsOf(model, "share")) yield ` ${name} <= 1\n`;
  for (const name of columnsOf(model, "free")) yield ` ${name} free\n`;
  yield "Binary\n";
  for (const name of columnsOf(model, "binary")) yield ` ${name}\n`;
  yield "End\n";
}

/** The lines of the columns from `first` up to `end`. */
function* mpsColumns(model: LinearModel, first: number, end: number): Generator<string> {
  const [columns, values, names] = [
    new GrowingArray(Float64Array),
    new GrowingArray(Float64Array),
    [] as string[],
  ];
  for (const { name, terms } of model.rows()) {
    for (const [column, coefficient] of terms) {
      if (column < first || column >= end) continue;
      columns.push(column);
      values.push(coefficient);
      names.push(name);
    }
  }
  let isMarked = false;
  const marker = () => ` marker 'MARKER' '${isMarked ? "INTORG" : "INTEND"}'\n`;
  for (const entry of [...names.keys()].sort((a, b) => columns.data[a] - columns.data[b])) {
    const { name, kind } = model.column(columns.data[entry]);
    if (isMarked !== (kind === "binary")) {
      isMarked = !isMarked;
      yield marker();
    }
    yield ` ${name} ${names[entry]} ${values.data[entry]}\n`;
  }
  if (!isMarked) return;
  isMarked = false;
  yield marker();
}

/** In free MPS. */
export function* mpsLines(model: LinearModel): Generator<string> {
  yield `NAME swarmloc\n${model.maximises ? "OBJSENSE\n MAX\n" : ""}ROWS\n`;
  for (const { name, sense } of model.rows())
    yield ` ${sense ? { "<=": "L", ">=": "G", "=": "E" }[sense] : "N"} ${name}\n`;
  yield "COLUMNS\n";
  let [first, entries] = [0, 0];
  for (const index of model.columns()) {
    entries += model.mostEntriesOf(index);
    if (entries < ENTRIES_AT_ONCE) continue;
    yield* mpsColumns(model, first, index + 1);
    [first, entries] = [index + 1, 0];
  }
  yield* mpsColumns(model, first, Infinity);
  yield "RHS\n";
  for (const { name, limit } of model.rows()) if (limit) yield ` rhs ${name} ${limit}\n`;
  yield "BOUNDS\n";
  for (const name of columnsOf(model, "share", "binary")) yield ` UP bound ${name} 1\n`;
  for (const name of columnsOf(model, "free")) yield ` FR bound ${name}\n`;
  yield "ENDATA\n";
}
