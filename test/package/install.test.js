import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { beforeAll, expect, test } from "vitest";
import { scratchFolder } from "../support/helpers.js";

const { path } = scratchFolder();
const tool = (name) => resolve("node_modules/.bin", name);

async function sh(cwd, program, ...args) {
  const { stdout } = await promisify(execFile)(program, args, { cwd }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

const PROGRAM = `
import { facilityProblem, generateProblem, InputError, optimize, solve } from "swarmloc";
import { testProblem } from "swarmloc/problems";
import { renderReport } from "swarmloc/report";
import { runStudy } from "swarmloc/study";
import { readTables } from "swarmloc/tables";

const problem = facilityProblem({ fixedCosts: [4, 3], serviceCosts: [[1, 9], [9, 2]] });
const plan = await solve(problem);
await solve(generateProblem({ family: "koerkel-ghosh", sites: 300, customers: 300 }), { threads: 2, timeLimit: 0.3 });
const { best } = await optimize({
  variables: [{ type: "binary" }, { type: "categorical", values: ["low", "high"] }],
  objective: ([bit, level]) => bit + level.length,
});
const typed: [0 | 1, "low" | "high"] = best;
// @ts-expect-error: the second value is text.
const wrong: number = best[1];
await optimize({ variables: [{ type: "binary" }, { type: "binary" }], objective: (x) => x.reduce((a, b) => a + b, 0), start: [0, 1] });
await optimize({ variables: Array(2).fill({ type: "real", min: 0, max: 1 }), objective: (x) => x[0] * x[1], iterations: 1 });
await optimize({ variables: [{ type: "permutation", size: 3 }], objective: ([order]) => order.indexOf(2) });
await optimize({ ...testProblem("sphere"), iterations: 1 });
const refusal = await readTables({ sites: "x,y" }).catch((error: unknown) => error);
const { rows } = await runStudy({ instances: ["sphere"], algorithms: ["ipso"], runs: 2 }, { out: "study" });
console.log(plan.cost, typed.join(), refusal instanceof InputError, rows[0].runs, renderReport(problem, plan).slice(0, 9));
`;

let packed;

beforeAll(async () => {
  const files = (await sh(".", "git", "ls-files", "--cached", "--others", "--exclude-standard"))
    .trim()
    .split("\n");
  for (const file of files.filter(existsSync)) cpSync(file, path(`repository/${file}`));
  const git = (...args) =>
    sh(path("repository"), "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", ...args);
  await git("init");
  await git("add", ".");
  await git("commit", "-m", "Copy the working tree");
  // Packed from a copy that is built already: a build here would pull dist/ from under the other tests.
  cpSync("dist", path("repository/dist"), { recursive: true });
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  writeFileSync(path("repository/package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  [packed] = Object.values(
    JSON.parse(await sh(path("repository"), "npm", "pack", "--json", "--pack-destination", "..")),
  );
});

test("the tarball holds the build, the manual and the examples, in 18 MB", () => {
  const paths = packed.files.map((file) => file.path);
  const isUsual = (name) =>
    /^dist\/.*(\.js|\.d\.ts|\.wasm|\/package\.json)$|^(docs|examples|studies)\//.test(name);
  expect(paths.filter((name) => !isUsual(name)).sort()).toEqual([
    "LICENSE",
    "README.md",
    "dist/THIRD-PARTY-LICENSES.txt",
    "dist/playground/index.html",
    "dist/playground/style.css",
    "package.json",
  ]);
  expect(packed.unpackedSize).toBeLessThan(1.1 * 18e6);
  const links = [...readFileSync("README.md", "utf8").matchAll(/\]\((?!http)([^)#]+)/g)].map(
    ([, link]) => link,
  );
  expect(links.length).toBeGreaterThan(10);
  expect(links.filter((link) => !paths.some((name) => name.startsWith(link)))).toEqual([]);
});

test("publint and are-the-types-wrong accept it", async () => {
  expect(await sh(".", tool("publint"), "run", "--strict", path(packed.filename))).not.toMatch(
    /Errors|Warnings/,
  );
  expect(await sh(".", tool("attw"), "--profile", "node16", path(packed.filename))).toContain(
    "swarmloc/tables",
  );
});

test.each(["tarball", "git"])(
  "installed from a %s, it type-checks, solves, and exits by itself",
  { timeout: 400_000 },
  async (kind) => {
    const project = path(kind);
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), '{ "type": "module" }');
    writeFileSync(join(project, "main.ts"), PROGRAM);
    const source = kind === "git" ? `git+${pathToFileURL(path("repository"))}` : path(packed.filename);
    await sh(project, "npm", "install", "--prefer-offline", source);
    await sh(project, tool("tsc"), "--strict", "--module", "nodenext", "--target", "es2022", "main.ts");
    expect(await sh(project, process.execPath, "main.js")).toBe("10 0,low true 2 <!doctype\n");
    const command = join(project, "node_modules/.bin/swarmloc");
    await sh(project, command, "generate", "--sites", "9", "--customers", "9", "--out", "made.txt");
    expect(await sh(project, command, "solve", "made.txt")).toContain("optimal");
    expect(await sh(project, command, "bench", "made.txt", "--seconds", "0.2")).toMatch(/^Threads.*\n1 /m);
    expect(existsSync(join(project, "node_modules/bullmq"))).toBe(false);
  },
);
