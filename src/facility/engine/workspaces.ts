import type { Arena } from "../../wasm/arena.js";
import { Supply, type SupplyShape } from "../formulations/capacitated/costs.js";
import { SupplyWorkspace } from "../formulations/capacitated/workspace.js";
import { CoverLists, type CoverShape, CoverWorkspace } from "../formulations/covering/workspace.js";
import { MatrixWorkspace } from "../formulations/dense/workspace.js";
import { Network, type NetworkShape } from "../formulations/sparse/costs.js";
import { NetworkWorkspace } from "../formulations/sparse/workspace.js";
import { Instance, type Shape } from "../lagrangian/instance.js";

export type Workspace = MatrixWorkspace | NetworkWorkspace | SupplyWorkspace | CoverWorkspace;
export type AnyShape = Shape | NetworkShape | SupplyShape | CoverShape;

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
  if (shape.purpose === "supply") {
    const supply = new Supply(arena, shape);
    return forThreads(arena, threads, () => new SupplyWorkspace(arena, supply));
  }
  if (shape.purpose === "cover") {
    const cover = new CoverLists(arena, shape);
    return forThreads(arena, threads, () => new CoverWorkspace(arena, cover));
  }
  if (shape.purpose === "network") {
    const network = new Network(arena, shape);
    return forThreads(arena, threads, () => new NetworkWorkspace(arena, network));
  }
  const instance = new Instance(arena, shape);
  return forThreads(arena, threads, () => new MatrixWorkspace(arena, instance));
}
