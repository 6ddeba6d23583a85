import { onDemand } from "../problem/on-demand.js";
import { BUILDS, type BuildName, buildsAmong } from "./builds.js";
import { type Binary, compile } from "./compile.js";

const provide = (name: BuildName, load: () => Promise<{ BINARY: Binary }>) => async () => {
  const { BINARY } = await load();
  BUILDS[name].provide((isShared) => compile(BINARY, isShared));
};

const load = onDemand({
  dense: provide("dense", () => import("./binary-dense.generated.js")),
  sparse: provide("sparse", () => import("./binary-sparse.generated.js")),
  capacitated: provide("capacitated", () => import("./binary-capacitated.generated.js")),
  covering: provide("covering", () => import("./binary-covering.generated.js")),
  limited: provide("limited", () => import("./binary-limited.generated.js")),
  limitedCapacitated: provide("limitedCapacitated", () => import("./binary-limitedCapacitated.generated.js")),
  walk: provide("walk", () => import("./binary-walk.generated.js")),
  published: provide("published", () => import("./binary-published.generated.js")),
});

/** Loads the binaries of these parts. The parts cannot import them, or a worker's text would hold them too. */
export const embedKernels = (parts: readonly string[]): Promise<unknown> => load(buildsAmong(parts));
