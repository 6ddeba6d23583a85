import { closeSync, createReadStream, openSync, readFileSync, readSync, statSync } from "node:fs";
import { concat, tooLarge } from "../formats/bytes.js";
import type { Pieces } from "../formats/pieces.js";
import { InputError, messageOf } from "../problem/errors.js";

export const STANDARD_INPUT = "-";
const CHUNK = 1 << 20;
const MOST_PIPED_BYTES = 2e9;

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOTDIR: "part of its path is not a folder",
  ENOSPC: "the disk is full",
};

export function nameOf(path: string): string {
  return path === STANDARD_INPUT ? "standard input" : path;
}

/** Turns a system error into a message about the file. Any other error passes through. */
export function fileError(error: unknown, action: "read" | "write", path: string): unknown {
  const { code = "", syscall } = error as NodeJS.ErrnoException;
  return syscall
    ? new InputError(`Cannot ${action} it: ${REASONS[code] ?? messageOf(error)}.`, { file: nameOf(path) })
    : error;
}

/** `next` gives the array to read each piece into. */
function* readPieces(path: string, next: () => Uint8Array): Generator<Uint8Array> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    for (let buffer = next(); ; buffer = next()) {
      const size = readSync(descriptor, buffer);
      if (size === 0) return;
      yield buffer.subarray(0, size);
    }
  } catch (error) {
    throw fileError(error, "read", path);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Standard input or a pipe, which can be read only once. */
const isStream = (path: string): boolean =>
  path === STANDARD_INPUT || (exists(path) && !statSync(path).isFile());

/** Passes a file to `take` piece by piece. Each piece is only lent. */
export async function eachChunk(path: string, take: (chunk: Uint8Array) => void): Promise<void> {
  if (!isStream(path)) {
    const buffer = new Uint8Array(CHUNK);
    for (const chunk of readPieces(path, () => buffer)) take(chunk);
    return;
  }
  try {
    for await (const chunk of path === STANDARD_INPUT ? process.stdin : createReadStream(path))
      take(plain(chunk));
  } catch (error) {
    throw fileError(error, "read", path);
  }
}

/** A file that is read anew for each pass. A stream is held, up to `limit` bytes. */
export async function piecesOf(path: string, limit: number): Promise<Pieces> {
  if (!isStream(path)) return () => readPieces(path, () => new Uint8Array(CHUNK));
  const whole = await readWhole(path, limit);
  return () => [whole];
}

const plain = (buffer: Buffer): Uint8Array => new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);

export function exists(path: string): boolean {
  try {
    return Boolean(statSync(path));
  } catch {
    return false;
  }
}

export async function readWhole(path: string, limit: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  if (exists(path) && statSync(path).size > limit) throw tooLarge(limit, { file: path });
  try {
    if (!isStream(path)) return plain(readFileSync(path));
  } catch (error) {
    throw fileError(error, "read", path);
  }
  await eachChunk(path, (chunk) => {
    size += chunk.length;
    if (size > limit) throw tooLarge(limit, { file: nameOf(path) });
    chunks.push(chunk.slice());
  });
  return concat(chunks);
}

/** A file of which parts are read as they are asked for. A pipe is read whole. */
export async function sliceableFile(path: string) {
  if (isStream(path) || !exists(path)) return readWhole(path, MOST_PIPED_BYTES);
  const slice = (start: number, end: number) => ({
    async arrayBuffer(): Promise<ArrayBuffer> {
      const bytes = new Uint8Array(end - start);
      let descriptor: number | undefined;
      try {
        descriptor = openSync(path, "r");
        readSync(descriptor, bytes, 0, bytes.length, start);
        return bytes.buffer;
      } catch (error) {
        throw fileError(error, "read", path);
      } finally {
        if (descriptor !== undefined) closeSync(descriptor);
      }
    },
  });
  return { size: statSync(path).size, slice };
}
