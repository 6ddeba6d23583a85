import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { Arena } from "../../src/wasm/arena.ts";
import { BUILDS } from "../../src/wasm/builds.ts";
import { embedKernels } from "../../src/wasm/embedded.ts";
import { CORE_KERNELS } from "../../src/wasm/embedded-core.ts";
import { LIMIT_KERNELS } from "../../src/wasm/embedded-limit.ts";
import { ROAD_KERNELS } from "../../src/wasm/embedded-roads.ts";
import { instantiate } from "../../src/wasm/module.ts";
import { Random } from "../../src/wasm/random.ts";
import { seeded, times } from "../support/helpers.js";

await embedKernels(Object.keys(BUILDS));

test("an instance writes nothing to its memory, so that many can share one", () => {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true });
  const bytes = new Uint8Array(memory.buffer).fill(7);
  for (const build of Object.values(BUILDS)) instantiate(build.module(true), memory);
  expect(bytes.every((byte) => byte === 7)).toBe(true);
});

test("the Kernels interface names exactly the modules' exports", () => {
  const declared = [...readFileSync("src/wasm/kernels.generated.ts", "utf8").matchAll(/^ {2}(\w+)\(/gm)].map(
    ([, name]) => name,
  );
  const exported = [...Object.values(BUILDS), CORE_KERNELS, LIMIT_KERNELS, ROAD_KERNELS].flatMap((build) =>
    WebAssembly.Module.exports(build.module(false)),
  );
  expect([...new Set(exported.map(({ name }) => name))].sort()).toEqual(declared.sort());
});

test("a runtime that cannot compile the kernels gets a clear error", async () => {
  vi.resetModules();
  await (await import("../../src/wasm/embedded.ts")).embedKernels(["dense"]);
  const fresh = await import("../../src/wasm/builds.ts");
  vi.stubGlobal("WebAssembly", undefined);
  expect(() => fresh.BUILDS.dense.module(false)).toThrow(/needs WebAssembly with SIMD/);
  vi.stubGlobal("WebAssembly", { validate: () => true });
  expect(() => fresh.BUILDS.dense.module(false)).toThrow(/forbids compiling/);
  vi.unstubAllGlobals();
});

test("a plan past Wasm's memory is refused with its size", () => {
  const arena = new Arena(BUILDS.published);
  arena.block(Float64Array, 1e9);
  expect(() => arena.open()).toThrow(/needs 8,001 MB/);
});

test("a memory that is used again starts at zero", () => {
  for (let round = 0; round < 2; round++) {
    const arena = new Arena(BUILDS.published);
    const block = arena.block(Int32Array, 100);
    arena.open();
    expect(block.data.some(Boolean)).toBe(false);
    block.data.fill(-1);
    arena.close();
  }
});

test.each([0, 1, 2 ** 53 - 1])("the generator agrees with its twin from seed %d", (seed) => {
  const arena = new Arena(BUILDS.published);
  const [random, out, twin] = [new Random(arena), arena.block(Float32Array, 4000), seeded(seed)];
  arena.open();
  random.seed(seed);
  for (const count of [4, 12, 4000]) {
    arena.kernels.fillUniform(random.pointer, out.pointer, count);
    expect([...out.data.subarray(0, count)]).toEqual(twin.uniforms(count));
    expect([random.uniform(), random.below(count)]).toEqual([twin.uniform(), twin.below(count)]);
  }
  const tenths = times(10, (tenth) => out.data.filter((value) => Math.floor(10 * value) === tenth).length);
  expect(Math.max(...tenths.map((count) => Math.abs(count - 400)))).toBeLessThan(80);
});
