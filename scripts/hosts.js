// Runs the packed package in every host, or in those whose names match, against this Node's answers.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CHECKED, inThisNode, OTHERS } from "../test/hosts/hosts.js";
import { Project } from "../test/hosts/project.js";

const wanted = new RegExp(process.argv.slice(2).join("|"), "i");
const project = await new Project(mkdtempSync(join(tmpdir(), "swarmloc-"))).prepare();
const expected = await inThisNode(project);
for (const [name, host] of Object.entries({ ...CHECKED, ...OTHERS })) {
  if (!wanted.test(name)) continue;
  const answer = await host(project).catch((error) => `${error.message}\n${error.stdout ?? ""}`);
  console.log(
    `${name}: ${answer === expected ? "the same answers" : `DIFFERS\n${answer}\nagainst\n${expected}`}`,
  );
  if (answer !== expected) process.exitCode = 1;
}
rmSync(project.folder, { recursive: true });
