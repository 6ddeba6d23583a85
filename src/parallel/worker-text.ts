// A worker starts from text, so that no bundler has to know of it. scripts/embed.js cuts that text into chunks.
import type { PartName } from "../facility/parts.js";
import { onDemand } from "../problem/on-demand.js";

const load = onDemand({
  worker: () => import("./text-worker.generated.js"),
  dense: () => import("./text-dense.generated.js"),
  sparse: () => import("./text-sparse.generated.js"),
  capacitated: () => import("./text-capacitated.generated.js"),
  covering: () => import("./text-covering.generated.js"),
  limited: () => import("./text-limited.generated.js"),
  limitedCapacitated: () => import("./text-limitedCapacitated.generated.js"),
  walk: () => import("./text-walk.generated.js"),
  published: () => import("./text-published.generated.js"),
  goals: () => import("./text-goals.generated.js"),
});

/** The chunks of a worker that has these parts. Each is a statement that files a CommonJS module under `chunks`. */
export async function chunksFor(parts: readonly PartName[]): Promise<string[]> {
  const texts = Object.values(await load(["worker", ...parts]));
  return [...new Set(texts.flatMap(({ CHUNKS }) => CHUNKS))];
}

const LOADER = `const chunks = {}, modules = {};
function need(name) {
  if (!modules[name]) chunks[name](need, (modules[name] = {}));
  return modules[name].exports;
}`;

export const scriptOf = (chunks: Iterable<string>): string =>
  [LOADER, ...chunks, 'need("./worker.js");'].join("\n");
