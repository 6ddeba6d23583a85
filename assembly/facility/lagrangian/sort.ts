import { greater, lesser } from "../../inline/lanes";
import { at, get, put } from "../../inline/memory";

const SMALL_BUCKET = 16;

/**
 * A stable sort of finite f64 `costs` that carries i32 `sites` along. Each range is dealt into as
 * many equal-width buckets as it has entries, and full buckets are dealt again over their own span,
 * so big-M entries and ties cost one more pass. Insertion finishes. `scratch` has 24 bytes an entry.
 */
export function sortCosts(costs: usize, sites: usize, count: i32, scratch: usize): void {
  const costCopy = scratch;
  const siteCopy = at<f64>(costCopy, count);
  const buckets = at<i32>(siteCopy, count);
  const ends = at<i32>(buckets, count);
  const pending = at<i32>(ends, count);
  let waiting = 0;
  if (count > SMALL_BUCKET) {
    put<i32>(pending, waiting++, 0);
    put<i32>(pending, waiting++, count);
  }
  while (waiting > 0) {
    const size = get<i32>(pending, --waiting);
    const start = get<i32>(pending, --waiting);
    let low = Infinity;
    let high = -Infinity;
    for (let index = 0; index < size; index++) {
      const cost = get<f64>(costs, start + index);
      low = lesser(low, cost);
      high = greater(high, cost);
      put<f64>(costCopy, index, cost);
      put<i32>(siteCopy, index, get<i32>(sites, start + index));
      put<i32>(ends, index, 0);
    }
    const scale = <f64>(size - 1) / (high - low);
    if (scale === Infinity) continue;
    for (let index = 0; index < size; index++) {
      // Adding 2^52 leaves the rounded number in the low word.
      const bucket = <i32>reinterpret<i64>((get<f64>(costCopy, index) - low) * scale + 4503599627370496.0);
      put<i32>(buckets, index, bucket);
      put<i32>(ends, bucket, get<i32>(ends, bucket) + 1);
    }
    for (let bucket = 0, next = start; bucket < size; bucket++) {
      const filled = get<i32>(ends, bucket);
      if (filled > SMALL_BUCKET) {
        put<i32>(pending, waiting++, next);
        put<i32>(pending, waiting++, filled);
      }
      put<i32>(ends, bucket, next);
      next += filled;
    }
    for (let index = 0; index < size; index++) {
      const bucket = get<i32>(buckets, index);
      const place = get<i32>(ends, bucket);
      put<i32>(ends, bucket, place + 1);
      put<f64>(costs, place, get<f64>(costCopy, index));
      put<i32>(sites, place, get<i32>(siteCopy, index));
    }
  }
  insertionSort(costs, sites, count);
}

function insertionSort(costs: usize, sites: usize, count: i32): void {
  for (let index = 1; index < count; index++) {
    const cost = get<f64>(costs, index);
    if (cost >= get<f64>(costs, index - 1)) continue;
    const site = get<i32>(sites, index);
    let place = index;
    do {
      put<f64>(costs, place, get<f64>(costs, place - 1));
      put<i32>(sites, place, get<i32>(sites, place - 1));
      place--;
    } while (place > 0 && cost < get<f64>(costs, place - 1));
    put<f64>(costs, place, cost);
    put<i32>(sites, place, site);
  }
}
