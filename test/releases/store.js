// Builds each release that is named, and stores what it writes.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { strToU8, zipSync } from "fflate";
import { builtRelease } from "../support/releases.ts";
import { archiveOf, compileErrors, layOutProject, STUDY, solvesOf } from "./released.js";

for (const commit of process.argv.slice(2)) {
  const [release, cwd] = [builtRelease(commit), mkdtempSync(join(tmpdir(), "swarmloc-"))];
  const run = (args) => execFileSync(process.execPath, [join(release, "dist/cli.js"), ...args], { cwd });
  const { programs } = layOutProject(commit, cwd, release);
  const places = compileErrors(cwd, programs).map(({ place }) => place);
  const stored = { "errors.json": strToU8(JSON.stringify(places)), "rows.json": run([...STUDY, "--json"]) };
  for (const name of ["study/study.json", "study/runs.jsonl"]) stored[name] = readFileSync(join(cwd, name));
  for (const { input, flags, files } of solvesOf(commit))
    for (const name of files) {
      run(["solve", ...input, ...flags, "--out", name]);
      stored[name] = readFileSync(join(cwd, name));
    }
  mkdirSync(dirname(archiveOf(commit)), { recursive: true });
  writeFileSync(archiveOf(commit), zipSync(stored, { level: 9 }));
  rmSync(cwd, { recursive: true });
}
