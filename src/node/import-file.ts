import { pathToFileURL } from "node:url";

/** Imports a user's module. The build keeps this one `import` as it is, where the others become `require`. */
export function importFile(path: string) {
  return import(pathToFileURL(path).href);
}
