// A knapsack's item is one vector: [rate: f64 | entry: i32 | owner: i32]. Its weight is its owner's.

export function itemAt(items: usize, index: i32): usize {
  return items + ((<usize>index) << 4);
}

export function rateOf(item: usize): f64 {
  return load<f64>(item);
}

export function entryOf(item: usize): i32 {
  return load<i32>(item, 8);
}

export function ownerOf(item: usize): i32 {
  return load<i32>(item, 12);
}

export function weightOf(item: usize, weights: usize): f64 {
  return load<f64>(weights + ((<usize>load<i32>(item, 12)) << 3));
}

export function putItem(item: usize, rate: f64, entry: i32, owner: i32): void {
  store<f64>(item, rate);
  store<i32>(item, entry, 8);
  store<i32>(item, owner, 12);
}

export function swapItems(a: usize, b: usize): void {
  const held = v128.load(a);
  v128.store(a, v128.load(b));
  v128.store(b, held);
}
