import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";

/** Each may import only from itself and from those before it. */
const LAYERS = [
  "problem",
  "wasm",
  "formats",
  "swarm",
  "facility",
  "core",
  "speed",
  "parallel",
  "study",
  "report",
  "index",
  "node",
  "entries",
  "cli",
];

const layerOf = (path) => LAYERS.indexOf(relative("src", path).split(/[\\/.]/)[0]);
const imports = readdirSync("src", { recursive: true })
  .filter((name) => /(?<!generated)\.ts$/.test(name))
  .map((name) => join("src", name))
  .flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(/(?:from |import\()"([^"]+)"/g)].map(([, target]) => ({
      file,
      target,
    })),
  );

test("no folder imports from one below it", () => {
  expect(imports.length).toBeGreaterThan(300);
  const isUpward = ({ file, target }) =>
    target.startsWith(".") && layerOf(join(dirname(file), target)) > layerOf(file);
  expect(imports.filter((it) => isUpward(it) || layerOf(it.file) < 0)).toEqual([]);
});

test("only node/ and cli/ import from Node, and one file alone imports the loader", () => {
  expect(
    imports.filter(
      ({ file, target }) => target.startsWith("node:") && layerOf(file) < LAYERS.indexOf("node"),
    ),
  ).toEqual([]);
  expect(imports.filter(({ target }) => target === "@assemblyscript/loader")).toHaveLength(1);
});

test("no files import each other in a circle, even for types", () => {
  const cleared = new Set();
  function visit(file, path) {
    expect(path, `${file} imports itself`).not.toContain(file);
    if (cleared.has(file)) return;
    for (const { target } of imports.filter((it) => it.file === file && it.target.startsWith("."))) {
      visit(join(dirname(file), target).replace(/\.js$/, ".ts"), [...path, file]);
    }
    cleared.add(file);
  }
  for (const { file } of imports) visit(file, []);
});
