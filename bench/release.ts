import { execSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

const COMMIT = "ded1b1b";
const FOLDER = `build/release-${COMMIT}`;

/** The last release's library, built once from the history. Undefined where there is no history. */
export async function lastRelease(): Promise<typeof import("../src/index.js") | undefined> {
  const entry = resolve(FOLDER, "dist/node.js");
  if (!existsSync(entry)) {
    mkdirSync(FOLDER, { recursive: true });
    try {
      execSync(`git archive ${COMMIT} | tar -x -C ${FOLDER} && cd ${FOLDER} && npm ci`, { stdio: "ignore" });
    } catch {
      return undefined;
    }
  }
  return import(pathToFileURL(entry).href);
}
