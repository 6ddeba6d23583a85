// Builds, unless dist/ is newer than all that goes into it. npm prepares a package from git twice.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const FOLDERS = ["assembly", "examples", "playground", "scripts", "src"];
const FILES = ["asconfig.json", "package.json", "package-lock.json", "tsconfig.json", "tsconfig.types.json"];
/** The build writes this last, so one that failed leaves none. */
const LAST_BUILT = "dist/cjs/types/index.d.ts";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0;

const inputs = FOLDERS.flatMap((folder) =>
  ["", ...readdirSync(folder, { recursive: true })].map((name) => join(folder, name)),
);
if ([...inputs, ...FILES].some((path) => changedAt(path) >= changedAt(LAST_BUILT)))
  await import("./build.js");
