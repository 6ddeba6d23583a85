import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError, optionError } from "../problem/errors.js";
import { exists, fileError, STANDARD_INPUT } from "./files.js";

/** The same for every path to one file, links included. */
function identity(path: string): string {
  if (!exists(path)) return resolve(path);
  const { dev, ino } = statSync(path, { bigint: true });
  return `${dev}:${ino}`;
}

/** Refuses an output that could not be written, or that is an input or another output. */
export function checkOutputs(outputs: string[], inputs: string[]): void {
  const taken = inputs.map((path) => identity(path === STANDARD_INPUT ? "/dev/stdin" : path));
  for (const path of outputs) {
    if (taken.includes(identity(path)))
      throw optionError(`${path} is an input or another output, and will not be overwritten.`);
    if (exists(path) && statSync(path).isDirectory())
      throw new InputError("Cannot write it: it is a folder.", { file: path });
    taken.push(identity(path));
    try {
      if (exists(path)) accessSync(path, constants.W_OK);
      if (!isSpecial(path)) withTemporary(path, (temporary) => closeSync(openSync(temporary, "wx")));
    } catch (error) {
      throw fileError(error, "write", path);
    }
  }
}

/** A device or a pipe, which must be written to and not replaced. */
const isSpecial = (path: string): boolean => exists(path) && !statSync(path).isFile();

function withTemporary(path: string, use: (temporary: string, target: string) => void): void {
  const target = exists(path) ? realpathSync(path) : path;
  const temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
  try {
    use(temporary, target);
  } finally {
    if (exists(temporary)) rmSync(temporary);
  }
}

/** A file that replaces another is as private as that one, and has its owner where the system allows. */
function inherit(descriptor: number, { mode, uid, gid }: Stats): void {
  try {
    fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away.
  }
  fchmodSync(descriptor, mode);
}

function writeTo(
  path: string,
  pieces: Iterable<string | Uint8Array>,
  flushes: boolean,
  replaced?: Stats,
): void {
  const descriptor = openSync(path, "w", replaced?.mode);
  try {
    if (replaced) inherit(descriptor, replaced);
    for (const piece of pieces) writeFileSync(descriptor, piece);
    if (flushes) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Writes a file whole or not at all: beside its place first, then renamed. */
export function writeWhole(path: string, content: string | Iterable<string | Uint8Array>): void {
  const pieces = typeof content === "string" ? [content] : content;
  try {
    if (isSpecial(path)) {
      writeTo(path, pieces, false);
      return;
    }
    withTemporary(path, (temporary, target) => {
      writeTo(temporary, pieces, true, statSync(target, { throwIfNoEntry: false }));
      renameSync(temporary, target);
    });
  } catch (error) {
    throw fileError(error, "write", path);
  }
}
