// The two promises: what a release's manual showed still runs and compiles, and what that release wrote still opens.
import { execFileSync, execSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import { beforeAll, expect, test } from "vitest";
import { CLI, describeWith, expectClose, runJson, scratchFolder } from "../support/helpers.js";
import { hasHistory, RELEASES } from "../support/releases.ts";
import { recordsOf } from "../support/studies.js";
import { archiveOf, blocksIn, compileErrors, layOutProject, STUDY, solvesOf } from "./released.js";

/** Most of a manual is the same in the next release, and needs running only once. */
const tried = new Set();
const isUntried = (code) => !tried.has(code) && tried.add(code);

for (const commit of RELEASES) {
  describeWith("the git history", hasHistory, `the release ${commit}`, () => {
    const { folder: cwd, path, write } = scratchFolder();
    const stored = (name) => JSON.parse(readFileSync(path(name), "utf8"));
    let [pages, programs] = [];

    beforeAll(() => {
      ({ pages, programs } = layOutProject(commit, cwd, "."));
      mkdirSync(path("study"));
      for (const [name, bytes] of Object.entries(unzipSync(readFileSync(archiveOf(commit)))))
        write(name, bytes);
    });

    test("its programs print what they said", () => {
      expect(programs.length).toBeGreaterThan(8);
      for (const code of programs.filter(isUntried)) {
        const promised = [...code.matchAll(/^console\.log.* \/\/ (.*)$/gm)].map(([, text]) => text);
        const file = write("examples/program.mjs", code); // Beside the examples, which import each other.
        const output = execFileSync(process.execPath, [file], { cwd });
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
        execSync(line.replaceAll("npx swarmloc", `node "${CLI}"`), { cwd, stdio: "pipe" });
    });

    test("its programs compile as they did", () => {
      // An example is JavaScript, so it may never have passed. The habits did, but for the one that the last release broke.
      const known = stored("errors.json").filter((place) => !place.startsWith("program 0 "));
      expect(compileErrors(cwd, programs).filter(({ place }) => !known.includes(place))).toEqual([]);
    });

    test.each(solvesOf(commit))(
      "its plans open, with the same places: $input $flags",
      ({ input, files, hasIds }) => {
        const saved = stored(files[0]);
        for (const file of files) {
          const { open, assignment, cost } = runJson(["evaluate", ...input, "--solution", file], { cwd });
          if (hasIds) expect([open, assignment], file).toEqual([saved.open, saved.assignment]);
          expectClose(cost, saved.cost, 1e-12);
        }
      },
    );

    test("its study opens, with every run as it was", () => {
      const records = recordsOf(path("study"));
      const { rows } = runJson(STUDY, { cwd });
      expect([recordsOf(path("study")), rows.map(({ mean }) => mean)]).toEqual([
        records,
        stored("rows.json").rows.map(({ mean }) => mean),
      ]);
    });
  });
}
