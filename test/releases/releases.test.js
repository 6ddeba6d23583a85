// The two promises: what a release's manual showed still runs and compiles, and what that release wrote still opens.
import { execFileSync, execSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import ts from "typescript";
import { beforeAll, expect, test } from "vitest";
import { CLI, describeWith, expectClose, runJson, scratchFolder } from "../support/helpers.js";
import { builtRelease, hasHistory, RELEASES } from "../support/releases.ts";
import { recordsOf } from "../support/studies.js";

const blocksIn = (text, language) =>
  [...text.matchAll(new RegExp(`\`\`\`${language}\\n([\\s\\S]*?)\`\`\``, "g"))].map(([, code]) => code);

/** What users' programs do beside the examples: pass untyped options, and name the exported types. */
const HABITS = `
import { evaluate, type Evaluation, type FacilityProblem, type Plan, solve, type SolveOptions } from "swarmloc";
import { type createOptimizer, optimize, type OptimizeOptions, type Point, type Variable } from "swarmloc";
import { formatPlan, readPlan } from "swarmloc/tables";
export const scoreOf = <V extends readonly Variable[]>(options: OptimizeOptions<V>, point: Point<V>) => options.objective?.(point);
export const variablesOf = (options: Parameters<typeof createOptimizer>[0] | Parameters<typeof optimize>[0]): readonly Variable[] => options.variables;
export async function bits(score: (first: 0 | 1, second: 0 | 1) => number, excess: (x: [0 | 1, 0 | 1]) => number) {
  const { best } = await optimize({ variables: [{ type: "binary" }, { type: "binary" }], objective: (x) => score(...x), constraints: [excess] });
  best[0] = 1;
  return { 0: "off", 1: "on" }[best[1]];
}
export async function habits(problem: FacilityProblem, options: SolveOptions, text: string) {
  const plans: Plan[] = [await solve(problem), await solve(problem, options), await solve(problem, JSON.parse(text))];
  const costed: Evaluation[] = [evaluate(problem, [1]), evaluate(problem, [1], JSON.parse(text))];
  const solver: (problem: FacilityProblem, options?: SolveOptions) => Promise<Plan> = solve;
  const last: Awaited<ReturnType<typeof solve>> = plans[0];
  const { open }: { open: string[] } = await readPlan(problem, formatPlan(problem, costed[0], "csv"));
  return [plans, costed].flat().map(({ assignment }) => assignment[0].length + open.length + last.cost + solver.length);
}`;

const IBERIA = ["--sites", "examples/iberia/sites.csv", "--customers", "examples/iberia/customers.csv"];
const LATER_QUESTIONS = [
  ["--capacities", "split", "--capacity", "700"],
  ["--capacities", "single", "--capacity", "900"],
  ["--unserved-cost", "120"],
  ["--goal", "coverage", "--within", "150", "--max-open", "3"],
];

/** Most of a manual is the same in the next release, and needs running only once. */
const tried = new Set();
const isUntried = (code) => !tried.has(code) && tried.add(code);

for (const commit of RELEASES) {
  describeWith("the git history", hasHistory, `the release ${commit}`, () => {
    const { path, write } = scratchFolder();
    const isFirst = commit === RELEASES[0];
    let [release, pages, programs] = [];
    const runOld = (args) =>
      execFileSync(process.execPath, [join(release, "dist/cli.js"), ...args], {
        encoding: "utf8",
        stdio: "pipe",
      });

    beforeAll(() => {
      release = builtRelease(commit);
      const inFolder = (folder, ending) =>
        readdirSync(join(release, folder))
          .filter((name) => name.endsWith(ending))
          .map((name) => readFileSync(join(release, folder, name), "utf8"));
      pages = [...inFolder(".", "README.md"), ...inFolder("docs", ".md")];
      programs = [...pages.flatMap((page) => blocksIn(page, "js")), ...inFolder("examples", ".js")];
      for (const [side, target] of Object.entries({ old: release, now: resolve(".") })) {
        mkdirSync(path(`${side}/node_modules`), { recursive: true });
        symlinkSync(target, path(`${side}/node_modules/swarmloc`));
        cpSync(join(release, "examples"), path(`${side}/examples`), { recursive: true });
      }
    }, 600_000);

    test("its programs print what they said", () => {
      expect(programs.length).toBeGreaterThan(8);
      for (const code of programs.filter(isUntried)) {
        const promised = [...code.matchAll(/^console\.log.* \/\/ (.*)$/gm)].map(([, text]) => text);
        const file = write("now/examples/program.mjs", code); // Beside the examples, which import each other.
        const output = execFileSync(process.execPath, [file], { cwd: path("now") });
        expect(String(output).split("\n"), code).toEqual(expect.arrayContaining(promised));
      }
    });

    test("its commands run", () => {
      const commands = pages.map((page) =>
        blocksIn(page, "sh")
          .flatMap((code) => code.replaceAll("\\\n", "").split("\n"))
          .filter((line) => line.startsWith("npx swarmloc")),
      );
      expect(commands.flat().length).toBeGreaterThan(2);
      // A command may read what an earlier one of its page wrote.
      for (const line of commands.filter((lines) => isUntried(lines.join("\n"))).flat())
        execSync(line.replaceAll("npx swarmloc", `node "${CLI}"`), { cwd: path("now"), stdio: "pipe" });
    });

    test("its programs compile as they did", () => {
      const [before, after] = ["old", "now"].map((side) => {
        const files = [HABITS, ...programs].map((code, index) => write(`${side}/${index}.mts`, code));
        const program = ts.createProgram(files, {
          strict: true,
          noImplicitAny: false,
          noEmit: true,
          module: ts.ModuleKind.NodeNext,
          target: ts.ScriptTarget.ES2022,
          typeRoots: [resolve("node_modules/@types")],
          types: ["node"],
          skipLibCheck: true,
        });
        // By statements, since an overload moves an error from an argument to its call.
        return files
          .map((file) => program.getSourceFile(file))
          .flatMap((source, index) =>
            ts.getPreEmitDiagnostics(program, source).map(({ start, messageText }) => ({
              place: `program ${index} in statement ${source.statements.findIndex(({ end }) => start < end)}`,
              message: ts.flattenDiagnosticMessageText(messageText, " "),
            })),
          );
      });
      // An example is JavaScript, so it may never have passed. The habits did, but for the one that the last release broke.
      const known = new Set(
        before.map(({ place }) => place).filter((place) => !place.startsWith("program 0 ")),
      );
      expect(after.filter(({ place }) => !known.has(place))).toEqual([]);
    });

    test.each([[], ...(isFirst ? [] : LATER_QUESTIONS)].map((flags) => [flags]))(
      "its plans open: %j",
      (flags) => {
        const formats = [
          "json",
          "csv",
          "geojson",
          ...(isFirst ? [] : ["xlsx"]),
          ...(flags.length ? [] : ["opt"]),
        ];
        for (const format of formats) {
          const file = path(`plan.${format}`);
          const saved = JSON.parse(runOld(["solve", ...IBERIA, ...flags, "--json", "--out", file]));
          const { open, assignment, cost } = runJson(["evaluate", ...IBERIA, "--solution", file]);
          expect([open, assignment], format).toEqual([saved.open, saved.assignment]);
          expectClose(cost, saved.cost, 1e-12);
        }
      },
    );

    test("its plans name the same places, however their ids are read today", () => {
      const features = [7, 0, 2, 3, 1].map((id, at) => ({
        type: "Feature",
        id,
        properties: { fixed: 500 },
        geometry: { type: "Point", coordinates: [at ** 2 / 4, 0] },
      }));
      for (const sites of [
        write("features.geojson", JSON.stringify({ type: "FeatureCollection", features })),
        write("heading.csv", "Store Ref ID,x,y,fixed\n4,0,0,9\n3,1,0,9\n1,3,1,9\n2,4,0,9"),
      ]) {
        for (const format of ["json", "csv", "geojson"]) {
          const file = path(`numbered.${format}`);
          const saved = JSON.parse(runOld(["solve", "--sites", sites, "--json", "--out", file]));
          expectClose(runJson(["evaluate", "--sites", sites, "--solution", file]).cost, saved.cost, 1e-12);
        }
      }
    });

    test("its study opens, with every run as it was", () => {
      const study = ["study", "nk:states=2", "--algorithms", "dpso,bpso", "--runs", "3", "--iterations", "5"];
      const saved = JSON.parse(runOld([...study, "--out", path("study"), "--json"]));
      const records = recordsOf(path("study"));
      const { rows } = runJson([...study, "--out", path("study")]);
      expect([recordsOf(path("study")), rows.map(({ mean }) => mean)]).toEqual([
        records,
        saved.rows.map(({ mean }) => mean),
      ]);
    });
  });
}
