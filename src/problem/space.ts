import { optionError } from "./errors.js";
import { show, suggestion } from "./phrases.js";

export type Variable =
  | { readonly type: "binary" }
  | { readonly type: "integer"; readonly min: number; readonly max: number }
  | { readonly type: "real"; readonly min: number; readonly max: number }
  | { readonly type: "categorical"; readonly values: readonly unknown[] };

type ValueOf<V> = V extends { type: "binary" }
  ? 0 | 1
  : V extends { type: "categorical"; values: readonly (infer Value)[] }
    ? Value
    : number;

/** One decoded value for each variable. */
export type Point<Variables extends readonly Variable[]> = {
  -readonly [Index in keyof Variables]: ValueOf<Variables[Index]>;
};

/**
 * What a swarm sees: for each variable, a number of values, which it knows by index. A real one has the two ends of
 * its range, and any index between them.
 */
export interface Space {
  readonly sizes: readonly number[];
  /** For each variable, whether it is real, and whether its values have an order. */
  readonly reals: readonly boolean[];
  readonly ordered: readonly boolean[];
  readonly isBinary: boolean;
  readonly hasReals: boolean;
}

const MAX_VALUES = 2 ** 31 - 1;
const RANGE_KEYS = ["type", "min", "max"];
const KEYS = { binary: ["type"], integer: RANGE_KEYS, real: RANGE_KEYS, categorical: ["type", "values"] };

export function binarySpace(bits: number): Space {
  const each = <Value>(value: Value) => new Array<Value>(bits).fill(value);
  return { sizes: each(2), reals: each(false), ordered: each(true), isBinary: true, hasReals: false };
}

function sizeOf(variable: Variable, name: string): number {
  if (!Object.hasOwn(KEYS, variable?.type)) {
    const hint = suggestion(String(variable?.type), Object.keys(KEYS));
    throw optionError(`${name} has the unknown type ${show(variable?.type)}. ${hint}`);
  }
  const keys = KEYS[variable.type];
  const stray = Object.keys(variable).find((key) => key !== "name" && !keys.includes(key));
  if (stray) throw optionError(`${name} has the unknown key ${show(stray)}. ${suggestion(stray, keys)}`);
  if (variable.type === "binary") return 2;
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

export function spaceOf(variables: readonly Variable[]): Space {
  if (variables.length === 0) throw optionError("`variables` is empty. Give at least one variable.");
  const sizes = Array.from(variables, (variable, index) => sizeOf(variable, `variables[${index}]`));
  const reals = variables.map(({ type }) => type === "real");
  const hasReals = reals.includes(true);
  return {
    sizes,
    reals,
    ordered: variables.map(({ type }, index) => type !== "categorical" || sizes[index] <= 2),
    isBinary: !hasReals && sizes.every((size) => size === 2),
    hasReals,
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
  variables: readonly Variable[],
  starts: readonly (readonly unknown[])[] = [],
): (indices: ArrayLike<number>, first?: number) => unknown[] {
  const least = variables.map((variable) => (variable.type === "integer" ? variable.min : 0));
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
    const point: unknown[] = least.slice();
    for (let position = 0; position < least.length; position++)
      point[position] = least[position] + (indices[first + position] | 0);
    for (const { position, values } of listed) point[position] = values[indices[first + position]];
    for (const { position, range, exact } of reals)
      point[position] = exact?.get(indices[first + position]) ?? realAt(range, indices[first + position]);
    return point;
  };
}

export function encodePoint(variables: readonly Variable[], point: unknown, name: string): number[] {
  if (!Array.isArray(point) || point.length !== variables.length) {
    throw optionError(`${name} must list one value for each of the ${variables.length} variables.`);
  }
  return variables.map((variable, position) => {
    const value = point[position];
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
