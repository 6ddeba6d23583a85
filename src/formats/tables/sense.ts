// Values that can be read, but are unlikely to be meant.
import type { CostSource } from "../../problem/costs/source.js";
import { listed } from "../../problem/phrases.js";

/** Up to this `share` of the places, or two, are strays if they lie `times` as far from the middle as all the others. */
const FAR = { share: 0.01, times: 10, fewestPlaces: 5 };
/** 0, 0 is no doubt where other places are within this many degrees of it. */
const NEAR_ZERO = 2;
/** Up to this `share` of the customers, or one, have a suspiciously short list if all others have `many` pairs. */
const FEW_PAIRS = { share: 0.05, many: 3 };

const medianOf = (values: Float64Array): number => values.toSorted()[values.length >> 1];

/** Places at 0, 0, where a geocoder puts those that it cannot find, or far from all the others. */
export function doubtPlaces(
  file: string,
  ids: readonly string[],
  places: Float64Array,
  isRound: boolean,
): string[] {
  const [xs, ys] = [0, 1].map((axis) => Float64Array.from(ids, (_, index) => places[2 * index + axis]));
  const zeros = ids.filter((_, index) => xs[index] === 0 && ys[index] === 0);
  const isAlone = () => xs.every((x, index) => !(x || ys[index]) || Math.hypot(x, ys[index]) > NEAR_ZERO);
  const fix = "If that is wrong, mend or delete those rows.";
  if (isRound && zeros.length > 0 && isAlone())
    return [`${file} has ${listed(zeros)} at latitude 0 and longitude 0, which is open sea. ${fix}`];
  if (ids.length < FAR.fewestPlaces) return [];
  const [x, y] = [xs, ys].map(medianOf);
  const across = (east: number) =>
    isRound ? (((east + 540) % 360) - 180) * Math.cos((y * Math.PI) / 180) : east;
  const distances = xs.map((own, index) => Math.sqrt(across(own - x) ** 2 + (ys[index] - y) ** 2));
  const farthest = distances.toSorted().subarray(-1 - Math.max(2, Math.floor(FAR.share * ids.length)));
  const least = farthest.find((own, rank) => farthest[rank - 1] > 0 && own > FAR.times * farthest[rank - 1]);
  const strays = ids.filter((_, index) => distances[index] >= (least ?? Infinity));
  return strays.length > 0 ? [`${file} has ${listed(strays)} far from all its other places. ${fix}`] : [];
}

export function doubtCosts(file: string, source: CostSource, customerIds: readonly string[]): string[] {
  if (source.kind === "positions") return [];
  const { values } = source;
  const doubts = [];
  if (values.includes(0) && values.includes(1) && values.every((value) => value === 0 || value === 1))
    doubts.push(
      `Every cost in ${file} is 0 or 1, as in a table of who covers whom, but is read as a cost or a distance. ` +
        "If 1 means covered, make each 0 blank, and give `blank` forbidden.",
    );
  if (source.kind === "matrix") return doubts;
  const degreeOf = (customer: number) => source.starts[customer + 1] - source.starts[customer];
  const short = [...customerIds.keys()].filter((customer) => degreeOf(customer) < FEW_PAIRS.many);
  const most = Math.min(Math.max(1, FEW_PAIRS.share * customerIds.length), customerIds.length / 3);
  if (short.length > 0 && short.length <= most && short.every((customer) => degreeOf(customer) === 1))
    doubts.push(
      `${file} has one pair for ${listed(short.map((it) => customerIds[it]))}, and many for each other customer. If that is a misspelt name or no customer, mend or delete its row.`,
    );
  return doubts;
}
