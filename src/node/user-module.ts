import { resolve } from "node:path";
import { InputError, messageOf } from "../problem/errors.js";

/** What a user's module exports, by name or within its default export. */
export async function exportsOf(path: string, hash?: string): Promise<Record<string, unknown>> {
  try {
    const module = await (await import("./import-file.js")).importFile(resolve(path), hash);
    return { ...module.default, ...module };
  } catch (error) {
    throw new InputError(`Cannot import it: ${messageOf(error)}`, { file: path });
  }
}
