import { gathered } from "./pieces.js";

const ITEMS_AT_ONCE = 1000;

const isList = (value: unknown): value is Iterable<unknown> =>
  typeof value === "object" && value !== null && Symbol.iterator in value && !ArrayBuffer.isView(value);

const isRecord = (value: unknown): value is object =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** Whether an item of a list may hold a long list of its own, as a sweep's plans do. */
const isLarge = (item: unknown): boolean => isRecord(item) && "assignment" in item;

function* itemTexts(items: Iterable<unknown>): Generator<string> {
  let [batch, comma] = [[] as unknown[], ""];
  function* flush(): Generator<string> {
    if (batch.length === 0) return;
    yield comma + JSON.stringify(batch).slice(1, -1);
    [batch, comma] = [[], ","];
  }
  for (const item of items) {
    if (isLarge(item)) {
      yield* flush();
      yield comma;
      yield* valueTexts(item);
      comma = ",";
    } else if (batch.push(item) === ITEMS_AT_ONCE) yield* flush();
  }
  yield* flush();
}

function* valueTexts(value: unknown): Generator<string> {
  if (isList(value)) {
    yield "[";
    yield* itemTexts(value);
    yield "]";
  } else if (isRecord(value)) {
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    yield "{";
    for (const [index, [name, field]] of fields.entries()) {
      yield `${index > 0 ? "," : ""}${JSON.stringify(name)}:`;
      yield* valueTexts(field);
    }
    yield "}";
  } else yield JSON.stringify(value);
}

/** The JSON of plain data, in pieces. A list may be any iterable, and so need never be held. */
export function jsonPieces(value: unknown): Iterable<string> {
  return gathered(valueTexts(value));
}

export function* jsonLine(value: unknown): Generator<string> {
  yield* jsonPieces(value);
  yield "\n";
}
