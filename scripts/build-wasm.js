import { readFileSync, writeFileSync } from "node:fs";
import { DecoratorFlags } from "assemblyscript";
import asc from "assemblyscript/asc";
import { Transform } from "assemblyscript/transform";
import { bindingsOf, sourceOf } from "./kernel-bindings.js";

/** Those that a solve loads on demand. */
export const SOLVER_MODULES = [
  "dense",
  "sparse",
  "capacitated",
  "covering",
  "limited",
  "limitedCapacitated",
  "walk",
  "published",
];
const MODULES = [...SOLVER_MODULES, "roads", "core", "swarm", "limit"];

class InlineTransform extends Transform {
  /**
   * Inlines every function under assembly/inline/. `@inline` would do the same, but a decorator on a
   * function is not TypeScript, and the linter could not read the kernels.
   */
  afterInitialize(program) {
    for (const [name, element] of program.elementsByName) {
      if (name.startsWith("assembly/inline/")) element.decoratorFlags |= DecoratorFlags.Inline;
    }
  }
}

/** Compiles one entry of assembly/, and embeds it in a TypeScript module. Returns its bindings. */
async function buildEntry(entry) {
  const outFile = `dist/chunks/${entry}.wasm`;
  let bindings;
  class BindingsTransform extends Transform {
    afterCompile() {
      bindings = bindingsOf(this.program, entry);
    }
  }
  const args = [`assembly/${entry}.ts`, "--config", "asconfig.json", "--outFile", outFile];
  const { error } = await asc.main(args, {
    stderr: process.stderr,
    transforms: [InlineTransform, BindingsTransform],
  });
  if (error) throw error;
  const binary = readFileSync(outFile);
  // The import's name, then its kind (2, a memory), then the flags that say whether it is shared.
  const memoryImport = Buffer.from("\x03env\x06memory\x02");
  const memoryFlags = binary.indexOf(memoryImport) + memoryImport.length;
  if (binary[memoryFlags] !== 1) throw new Error("The kernels do not import a bounded memory.");
  const embedded = JSON.stringify({ hex: binary.toString("hex"), memoryFlags });
  writeFileSync(`src/wasm/binary-${entry}.generated.ts`, `export const BINARY = ${embedded};\n`);
  return bindings;
}

/** The binaries also go in dist/chunks as they are, for workerd. */
export async function buildWasm() {
  const all = [];
  for (const entry of MODULES) all.push(await buildEntry(entry));
  writeFileSync("src/wasm/kernels.generated.ts", sourceOf(all));
}
