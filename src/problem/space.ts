import { optionError } from "./errors.js";
import { show, suggestion } from "./phrases.js";

export type Variable =
  | { readonly type: "binary" }
  | { readonly type: "integer"; readonly min: number; readonly max: number }
  | { readonly type: "real"; readonly min: number; readonly max: number }
  | { readonly type: "categorical"; readonly values: readonly unknown[] };

/** Its value is an array of 0 to `size` − 1, in some order. */
export interface Permutation {
  readonly type: "permutation";
  readonly size: number;
}

export type AnyVariable = Variable | Permutation;

/** It passes for `0 | 1` both ways. Unlike that, an enum also takes a `number`, so bits can be summed by `reduce`. */
export declare enum Bit {
  Zero = 0,
  One = 1,
}

/** `Array(n).fill(…)` is a list of `any`, whose values are `any` too. */
type ValueOf<V> = 0 extends 1 & V
  ? V
  : V extends { type: "binary" }
    ? Bit
    : V extends { type: "categorical"; values: readonly (infer Value)[] }
      ? Value
      : V extends { type: "permutation" }
        ? number[]
        : number;

/** One decoded value for each variable. */
export type Point<Variables extends readonly AnyVariable[]> = {
  -readonly [Index in keyof Variables]: ValueOf<Variables[Index]>;
};

/** Where a permutation's places lie among a space's variables. */
export interface Order {
  readonly first: number;
  readonly size: number;
}

/**
 * What a swarm sees: for each variable, a number of values, which it knows by index. A real one has the two ends of
 * its range, and any index between them. A permutation is a variable for each of its places.
 */
export interface Space {
  readonly sizes: readonly number[];
  /** For each variable, whether it is real, and whether its values have an order. */
  readonly reals: readonly boolean[];
  readonly ordered: readonly boolean[];
  readonly isBinary: boolean;
  readonly hasReals: boolean;
  readonly orders: readonly Order[];
}

const MAX_VALUES = 2 ** 31 - 1;
const RANGE_KEYS = ["type", "min", "max"];
const KEYS = {
  binary: ["type"],
  integer: RANGE_KEYS,
  real: RANGE_KEYS,
  categorical: ["type", "values"],
  permutation: ["type", "size"],
};
const MAX_PLACES = 100_000;

export function binarySpace(bits: number): Space {
  const each = <Value>(value: Value) => new Array<Value>(bits).fill(value);
  return {
    sizes: each(2),
    reals: each(false),
    ordered: each(true),
    isBinary: true,
    hasReals: false,
    orders: [],
  };
}

function sizeOf(variable: AnyVariable, name: string): number {
  if (!Object.hasOwn(KEYS, variable?.type)) {
    const hint = suggestion(String(variable?.type), Object.keys(KEYS));
    throw optionError(`${name} has the unknown type ${show(variable?.type)}. ${hint}`);
  }
  const keys = KEYS[variable.type];
  const stray = Object.keys(variable).find((key) => key !== "name" && !keys.includes(key));
  if (stray) throw optionError(`${name} has the unknown key ${show(stray)}. ${suggestion(stray, keys)}`);
  if (variable.type === "binary") return 2;
  if (variable.type === "permutation") {
    if (Number.isInteger(variable.size) && variable.size >= 1 && variable.size <= MAX_PLACES)
      return variable.size;
    throw optionError(
      `${name} needs a whole number from 1 to ${MAX_PLACES} for size, not ${show(variable.size)}.`,
    );
  }
  if (variable.type === "categorical") {
    if (Array.isArray(variable.values) && variable.values.length > 0) return variable.values.length;
    throw optionError(`${name} needs a list of at least one value in "values".`);
  }
  const { min, max } = variable;
  const isReal = variable.type === "real";
  if (![min, max].every(isReal ? Number.isFinite : Number.isSafeInteger)) {
    throw optionError(
      `${name} needs ${isReal ? "finite" : "whole"} numbers for min and max, not ${show(min)} and ${show(max)}.`,
    );
  }
  if (min > max)
    throw optionError(`${name} has min ${min} above max ${max}. Did you mean min ${max}, max ${min}?`);
  if (isReal) return min < max ? 2 : 1;
  if (max - min >= MAX_VALUES)
    throw optionError(`${name} has too wide a range. Keep it to ${MAX_VALUES} values.`);
  return max - min + 1;
}

const widthOf = (variable: AnyVariable): number => (variable.type === "permutation" ? variable.size : 1);

/** Where each variable's indices begin. */
function firstsOf(variables: readonly AnyVariable[]): number[] {
  let end = 0;
  return variables.map((variable) => {
    end += widthOf(variable);
    return end - widthOf(variable);
  });
}

export function spaceOf(variables: readonly AnyVariable[]): Space {
  if (variables.length === 0) throw optionError("`variables` is empty. Give at least one variable.");
  const slots = Array.from(variables, (variable, index) => {
    const size = sizeOf(variable, `variables[${index}]`);
    return new Array<{ type: string; size: number }>(widthOf(variable)).fill({ type: variable.type, size });
  }).flat();
  const orders = firstsOf(variables).flatMap((first, index) =>
    variables[index].type === "permutation" ? [{ first, size: slots[first].size }] : [],
  );
  const reals = slots.map(({ type }) => type === "real");
  const hasReals = reals.includes(true);
  return {
    sizes: slots.map(({ size }) => size),
    reals,
    ordered: slots.map(({ type, size }) => type !== "permutation" && (type !== "categorical" || size <= 2)),
    isBinary: !hasReals && orders.length === 0 && slots.every(({ size }) => size === 2),
    hasReals,
    orders,
  };
}

/** The value at a share of a range. Its ends are exact, and its width may be more than a number can hold. */
function realAt({ min, max }: { min: number; max: number }, share: number): number {
  return Math.max(min, Math.min(max, min * (1 - share) + max * share));
}

function shareOf({ min, max }: { min: number; max: number }, value: number): number {
  return min < max ? (value / 2 - min / 2) / (max / 2 - min / 2) : 0;
}

/** Returns a function from value indices, which begin at `first`, to a new list of the values. `starts` come back exactly. */
export function decoderFor(
  variables: readonly AnyVariable[],
  starts: readonly (readonly unknown[])[] = [],
): (indices: ArrayLike<number>, first?: number) => unknown[] {
  // With fractions where the reals go, a copy need not change its kind of elements.
  const blank = variables.map(({ type }) => (type === "real" ? 0.5 : 0));
  const least = variables.map((variable) => (variable.type === "integer" ? variable.min : 0));
  const wholes = Int32Array.from(variables.keys()).filter((position) =>
    ["binary", "integer"].includes(variables[position].type),
  );
  const isPlain = wholes.length === variables.length && !least.some(Boolean);
  const firsts = firstsOf(variables);
  const orders = variables.flatMap((it, position) =>
    it.type === "permutation" ? [{ position, size: it.size }] : [],
  );
  const listed = variables.flatMap((it, position) =>
    it.type === "categorical" ? [{ position, values: it.values }] : [],
  );
  const reals = variables.flatMap((range, position) => {
    if (range.type !== "real") return [];
    const given = starts.map((start) => start[position] as number);
    return [
      {
        position,
        range,
        exact: given.length > 0 ? new Map(given.map((value) => [shareOf(range, value), value])) : undefined,
      },
    ];
  });
  return (indices, first = 0) => {
    const point: unknown[] = blank.slice();
    if (isPlain) {
      for (let position = 0; position < point.length; position++)
        point[position] = indices[first + position] | 0;
      return point;
    }
    for (let at = 0; at < wholes.length; at++)
      point[wholes[at]] = least[wholes[at]] + (indices[first + firsts[wholes[at]]] | 0);
    for (const { position, values } of listed) point[position] = values[indices[first + firsts[position]]];
    for (const { position, range, exact } of reals) {
      const share = indices[first + firsts[position]];
      point[position] = exact?.get(share) ?? realAt(range, share);
    }
    for (const { position, size } of orders) {
      const order = new Array<number>(size);
      for (let place = 0; place < size; place++) order[place] = indices[first + firsts[position] + place] | 0;
      point[position] = order;
    }
    return point;
  };
}

function encodeOrder(value: unknown, size: number, name: string): number[] {
  const order = Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value as number[]) : [];
  const isItem = (item: number) => Number.isInteger(item) && item >= 0 && item < size;
  if (order.length === size && new Set(order.filter(isItem)).size === size) return order;
  throw optionError(`${name} must list each of 0 to ${size - 1} once.`);
}

export function encodePoint(variables: readonly AnyVariable[], point: unknown, name: string): number[] {
  if (!Array.isArray(point) || point.length !== variables.length) {
    throw optionError(`${name} must list one value for each of the ${variables.length} variables.`);
  }
  return variables.flatMap((variable, position) => {
    const value = point[position];
    if (variable.type === "permutation") return encodeOrder(value, variable.size, `${name}[${position}]`);
    if (variable.type === "categorical") {
      const index = variable.values.findIndex((known) => Object.is(known, value));
      if (index >= 0) return index;
      throw optionError(`${name}[${position}] is ${show(value)}, which is not among that variable's values.`);
    }
    const { min, max } = variable.type === "binary" ? { min: 0, max: 1 } : variable;
    const isReal = variable.type === "real";
    if ((isReal ? Number.isFinite : Number.isInteger)(value) && value >= min && value <= max)
      return isReal ? shareOf(variable, value) : value - min;
    throw optionError(
      `${name}[${position}] is ${show(value)}, but must be a ${isReal ? "" : "whole "}number from ${min} to ${max}.`,
    );
  });
}
