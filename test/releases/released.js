// What is asked of each release. store.js asks it once, and the tests hold today's build against the answers.
import { execSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import ts from "typescript";
import { RELEASES } from "../support/releases.ts";

export const archiveOf = (commit) => `test/stored/releases/${commit}.zip`;

export const blocksIn = (text, language) =>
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

const features = [7, 0, 2, 3, 1].map((id, at) => ({
  type: "Feature",
  id,
  properties: { fixed: 500 },
  geometry: { type: "Point", coordinates: [at ** 2 / 4, 0] },
}));

/** Tables whose places the releases named in different ways. */
const NUMBERED = {
  "features.geojson": JSON.stringify({ type: "FeatureCollection", features }),
  "heading.csv": "Store Ref ID,x,y,fixed\n4,0,0,9\n3,1,0,9\n1,3,1,9\n2,4,0,9",
};

export const STUDY = "study nk:states=2 --algorithms dpso,bpso --runs 3 --iterations 5 --out study".split(
  " ",
);

/** The solves whose plans are kept, each in the `files`. The first of those is JSON. */
export function solvesOf(commit) {
  const isFirst = commit === RELEASES[0];
  const named = [[], ...(isFirst ? [] : LATER_QUESTIONS)].map((flags) => ({
    input: IBERIA,
    flags,
    endings: [...(isFirst ? [] : ["xlsx"]), ...(flags.length > 0 ? [] : ["opt"])],
  }));
  const numbered = Object.keys(NUMBERED).map((name) => ({
    input: ["--sites", name],
    flags: [],
    endings: [],
  }));
  return [...named, ...numbered].map(({ endings, ...own }, index) => ({
    ...own,
    hasIds: index < named.length,
    files: ["json", "csv", "geojson", ...endings].map((ending) => `plan-${index}.${ending}`),
  }));
}

/** Makes `folder` a project of that release's time, in which `installed` is the package. Returns its manual. */
export function layOutProject(commit, folder, installed) {
  mkdirSync(join(folder, "node_modules"), { recursive: true });
  symlinkSync(resolve(installed), join(folder, "node_modules/swarmloc"));
  execSync(`git archive ${commit} README.md docs examples | tar -x -C "${folder}"`);
  for (const [name, text] of Object.entries(NUMBERED)) writeFileSync(join(folder, name), text);
  const inFolder = (own, ending) =>
    readdirSync(join(folder, own))
      .filter((name) => name.endsWith(ending))
      .map((name) => readFileSync(join(folder, own, name), "utf8"));
  const pages = [...inFolder(".", "README.md"), ...inFolder("docs", ".md")];
  return {
    pages,
    programs: [...pages.flatMap((page) => blocksIn(page, "js")), ...inFolder("examples", ".js")],
  };
}

/** By statements, since an overload moves an error from an argument to its call. Program 0 is the habits. */
export function compileErrors(folder, programs) {
  const files = [HABITS, ...programs].map((code, index) => {
    writeFileSync(join(folder, `${index}.mts`), code);
    return join(folder, `${index}.mts`);
  });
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
  return files
    .map((file) => program.getSourceFile(file))
    .flatMap((source, index) =>
      ts.getPreEmitDiagnostics(program, source).map(({ start, messageText }) => ({
        place: `program ${index} in statement ${source.statements.findIndex(({ end }) => start < end)}`,
        message: ts.flattenDiagnosticMessageText(messageText, " "),
      })),
    );
}
