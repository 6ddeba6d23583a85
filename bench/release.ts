import { pathToFileURL } from "node:url";
import { builtRelease, hasHistory, RELEASES } from "../test/support/releases.js";

/** The last release's library, or that of the commit in SWARMLOC_AGAINST. Undefined where there is no history. */
export async function lastRelease(): Promise<typeof import("../src/index.js") | undefined> {
  if (!hasHistory) return undefined;
  const folder = builtRelease(process.env.SWARMLOC_AGAINST ?? RELEASES[RELEASES.length - 1]);
  return import(pathToFileURL(`${folder}/dist/node.js`).href);
}
