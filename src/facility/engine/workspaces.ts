import type { Arena } from "../../wasm/arena.js";
import { CapacitatedCosts, type CapacitatedShape } from "../formulations/capacitated/costs.js";
import { CapacitatedWorkspace } from "../formulations/capacitated/workspace.js";
import { type CoveringShape, CoveringWorkspace, CoverLists } from "../formulations/covering/workspace.js";
import { DenseWorkspace } from "../formulations/dense/workspace.js";
import { SparseCosts, type SparseShape } from "../formulations/sparse/costs.js";
import { SparseWorkspace } from "../formulations/sparse/workspace.js";
import { DenseCosts, type DenseShape } from "../lagrangian/instance.js";

export type Workspace = DenseWorkspace | SparseWorkspace | CapacitatedWorkspace | CoveringWorkspace;
export type AnyShape = DenseShape | SparseShape | CapacitatedShape | CoveringShape;

/** Threads past this much memory are left out, which never changes an answer. */
const THREADED_BYTES = 3e9;

function forThreads<Made>(arena: Arena, threads: number, make: () => Made): Made[] {
  const before = arena.bytes;
  const first = make();
  const fitting = Math.floor((THREADED_BYTES - arena.bytes) / (arena.bytes - before));
  return [first, ...Array.from({ length: Math.min(threads - 1, fitting) }, make)];
}

/** Plans the costs and a workspace for each thread. Every thread makes this same plan. */
export function planWorkspaces(arena: Arena, shape: AnyShape, threads: number): Workspace[] {
  if (shape.purpose === "cflp") {
    const cflp = new CapacitatedCosts(arena, shape);
    return forThreads(arena, threads, () => new CapacitatedWorkspace(arena, cflp));
  }
  if (shape.purpose === "cover") {
    const cover = new CoverLists(arena, shape);
    return forThreads(arena, threads, () => new CoveringWorkspace(arena, cover));
  }
  if (shape.purpose === "sparse") {
    const sparse = new SparseCosts(arena, shape);
    return forThreads(arena, threads, () => new SparseWorkspace(arena, sparse));
  }
  const instance = new DenseCosts(arena, shape);
  return forThreads(arena, threads, () => new DenseWorkspace(arena, instance));
}
