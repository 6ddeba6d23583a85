import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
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
  "roads",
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

/** Each relative import under a folder, by paths from there. */
function folderEdges(root) {
  const pattern = /(?:from |import\(|^import )"(\.[^"]+)"/gm;
  return readdirSync(root, { recursive: true })
    .filter((name) => /(?<!generated)\.ts$/.test(name))
    .flatMap((name) =>
      [...readFileSync(join(root, name), "utf8").matchAll(pattern)].map(([, target]) => ({
        file: name,
        target: join(dirname(name), target),
      })),
    );
}

test.each(["src", "assembly"])(
  "no folders of %s import each other, at any depth or by way of others",
  (root) => {
    const uses = new Map();
    for (const { file, target } of folderEdges(root)) {
      const [from, to] = [file, target].map((path) => path.split(sep).slice(0, -1));
      const depth = [...from, undefined].findIndex((name, index) => name !== to[index]);
      if (depth < 0) continue;
      // A folder stands for all that is under it, and its own files are one more among its subfolders.
      const [a, b] = [from, to].map((path) =>
        (path.length > depth ? path.slice(0, depth + 1) : [...path, "*"]).join("/"),
      );
      uses.set(a, (uses.get(a) ?? new Set()).add(b));
    }
    // The kernels' entries gather everything, and random.ts beside them is a leaf.
    if (root === "assembly") uses.delete("*");
    function visit(folder, path) {
      expect(path, `${[...path, folder].join(" → ")} is a circle`).not.toContain(folder);
      for (const other of uses.get(folder) ?? []) visit(other, [...path, folder]);
    }
    expect(uses.size).toBeGreaterThan(3);
    for (const folder of uses.keys()) visit(folder, []);
  },
);

test("the engine imports nothing of the solver but the program, and never names a formulation", () => {
  const edges = folderEdges("src/facility").filter(({ file }) => file.startsWith("engine"));
  expect(edges.length).toBeGreaterThan(40);
  expect(edges.filter(({ target }) => !/^(engine|program|\.\.)[\\/]/.test(target))).toEqual([]);
  for (const name of readdirSync("src/facility/engine"))
    expect(readFileSync(join("src/facility/engine", name), "utf8"), name).not.toMatch(
      /capacit|\bcover|sparse|dense|position/i,
    );
});

test("a goal imports no formulation, and tests for none by name", () => {
  const edges = folderEdges("src/facility").filter(({ file }) => file.startsWith("goals"));
  expect(edges.length).toBeGreaterThan(40);
  expect(
    edges.filter(({ target }) => /^(formulations|lagrangian|decomposition|published)/.test(target)),
  ).toEqual([]);
  for (const name of readdirSync("src/facility/goals"))
    expect(readFileSync(join("src/facility/goals", name), "utf8"), name).not.toMatch(
      /[!=]== "(sparse|dense|covering|capacitated)"/,
    );
});

test.each([
  ["src", ["sparse → dense/shared"]],
  ["assembly", ["sparse → dense/costs", "sparse → dense/load"]],
])("formulations in %s share only the matrix of a region", (root, declared) => {
  const crossings = folderEdges(join(root, "facility/formulations"))
    .map(({ file, target }) => [file.split(sep), target.replace(/\.js$/, "").split(sep)])
    .filter(([from, to]) => from.length > 1 && to[0] !== ".." && to[0] !== from[0])
    .map(([from, to]) => `${from[0]} → ${to.join("/")}`);
  expect([...new Set(crossings)].sort()).toEqual(declared);
});
