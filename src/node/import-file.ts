import { pathToFileURL } from "node:url";

/** Imports a user's module. The build keeps this one `import` as it is, where the others become `require`. With its hash, a changed file is read anew. */
export function importFile(path: string, hash?: string) {
  return import(pathToFileURL(path).href + (hash ? `?sha256=${hash}` : ""));
}
