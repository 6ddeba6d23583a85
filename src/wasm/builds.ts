import { KernelBuild } from "./module.js";

/** The solver's modules. Each is empty until `embedKernels` has loaded it, or another thread has sent it. */
export const BUILDS = {
  dense: new KernelBuild(),
  sparse: new KernelBuild(),
  capacitated: new KernelBuild(),
  covering: new KernelBuild(),
  limited: new KernelBuild(),
  limitedCapacitated: new KernelBuild(),
  walk: new KernelBuild(),
  published: new KernelBuild(),
};

export type BuildName = keyof typeof BUILDS;

/** Those of these parts that have a module. */
export const buildsAmong = (parts: readonly string[]): BuildName[] =>
  parts.filter((part): part is BuildName => part in BUILDS);
