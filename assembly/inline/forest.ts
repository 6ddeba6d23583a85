import { get, put } from "./memory";

/** The root of an item in a union-find forest, with path halving. */
export function rootOf(parents: usize, item: i32): i32 {
  let root = item;
  while (get<i32>(parents, root) !== root) {
    put<i32>(parents, root, get<i32>(parents, get<i32>(parents, root)));
    root = get<i32>(parents, root);
  }
  return root;
}
