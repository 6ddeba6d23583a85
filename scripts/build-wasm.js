import { readFileSync, writeFileSync } from "node:fs";
import { DecoratorFlags } from "assemblyscript";
import asc from "assemblyscript/asc";
import { Transform } from "assemblyscript/transform";
import { bindingsOf } from "./kernel-bindings.js";

class KernelTransform extends Transform {
  /**
   * Inlines every function under assembly/inline/. `@inline` would do the same, but a decorator on a
   * function is not TypeScript, and the linter could not read the kernels.
   */
  afterInitialize(program) {
    for (const [name, element] of program.elementsByName) {
      if (name.startsWith("assembly/inline/")) element.decoratorFlags |= DecoratorFlags.Inline;
    }
  }

  afterCompile() {
    writeFileSync("src/wasm/kernels.generated.ts", `${bindingsOf(this.program)}\n`);
  }
}

/** Compiles the kernels, derives their bindings, and embeds them as hex, which gzips smaller than base64. */
export async function buildWasm() {
  const { error } = await asc.main(["--config", "asconfig.json"], {
    stderr: process.stderr,
    transforms: [KernelTransform],
  });
  if (error) throw error;
  const binary = readFileSync("build/kernels.wasm");
  // The import's name, then its kind (2, a memory), then the flags that say whether it is shared.
  const memoryImport = Buffer.from("\x03env\x06memory\x02");
  const flagsOffset = binary.indexOf(memoryImport) + memoryImport.length;
  if (binary[flagsOffset] !== 1) throw new Error("The kernels do not import a bounded memory.");
  writeFileSync(
    "src/wasm/binary.generated.ts",
    `export const HEX: string = "${binary.toString("hex")}";\nexport const MEMORY_FLAGS_OFFSET = ${flagsOffset};\n`,
  );
}
