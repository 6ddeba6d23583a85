import { Gunzip } from "fflate";
import { InputError, messageOf, type Place, SwarmlocError } from "../problem/errors.js";
import { megabytes } from "../problem/limits.js";

/** A file's content, as text or as the bytes that were saved. */
export type Content = string | Uint8Array | ArrayBuffer;

/** Takes a stream of bytes. A chunk is only lent: it may be overwritten after the call. */
export interface Sink {
  write(chunk: Uint8Array): void;
  end(): void;
}

/** Small enough that one piece of gzip unpacks to no more than 16 MB. */
const PIECE = 16384;

export function toBytes(content: Content, place: Place): Uint8Array {
  if (typeof content === "string") return new TextEncoder().encode(content);
  if (ArrayBuffer.isView(content))
    return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  if (typeof content?.byteLength === "number") return new Uint8Array(content);
  throw new InputError("Expected a file's content, as text or bytes.", place);
}

export function concat(chunks: Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0];
  const whole = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

export function tooLarge(limit: number, place: Place): InputError {
  return new InputError(
    `The file, once unpacked, is larger than the limit of ${megabytes(limit)}.`,
    place,
    "limit",
  );
}

/** Holds back the first `size` bytes, and lets them decide which sink gets the stream. */
export function sniffing(size: number, choose: (head: Uint8Array) => Sink): Sink {
  let head: Uint8Array = new Uint8Array(0);
  let sink: Sink | undefined;
  function begin(bytes: Uint8Array): void {
    sink = choose(bytes);
    sink.write(bytes);
  }
  return {
    write(chunk) {
      if (sink) sink.write(chunk);
      else if (head.length + chunk.length < size) head = concat([head, chunk]);
      else begin(head.length > 0 ? concat([head, chunk]) : chunk);
    },
    end() {
      if (!sink) begin(head);
      sink?.end();
    },
  };
}

const CRC_TABLE = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

/** fflate does not look at gzip's checksum, and a flipped bit could pass for another digit. */
function gunzipping(sink: Sink, place: Place): Sink {
  let crc = -1;
  let tail: Uint8Array = new Uint8Array(0);
  const damaged = (why: string) => new InputError(`The gzip data is damaged or cut off (${why}).`, place);
  const gunzip = new Gunzip((chunk) => {
    for (let index = 0; index < chunk.length; index++)
      crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ chunk[index]) & 255];
    sink.write(chunk);
  });
  gunzip.onmember = () => {
    crc = -1;
  };
  function push(piece: Uint8Array, isLast: boolean): void {
    try {
      gunzip.push(piece, isLast);
    } catch (error) {
      throw error instanceof SwarmlocError ? error : damaged(messageOf(error));
    }
  }
  return {
    write(chunk) {
      tail = Uint8Array.of(...tail, ...chunk.subarray(-8)).slice(-8);
      for (let first = 0; first < chunk.length; first += PIECE) {
        push(new Uint8Array(chunk.subarray(first, first + PIECE)), false);
      }
    },
    end() {
      push(new Uint8Array(0), true);
      if (tail.length < 8 || new DataView(tail.buffer).getInt32(0, true) !== ~crc)
        throw damaged("wrong checksum");
      sink.end();
    },
  };
}

function utf16Encoding(head: Uint8Array): string | undefined {
  if ((head[0] === 0xff && head[1] === 0xfe) || (head[0] && head[1] === 0 && head[3] === 0))
    return "utf-16le";
  if ((head[0] === 0xfe && head[1] === 0xff) || (head[0] === 0 && head[1] && head[2] === 0))
    return "utf-16be";
  return undefined;
}

function transcoding(sink: Sink, encoding: string): Sink {
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  return {
    write: (chunk) => sink.write(encoder.encode(decoder.decode(chunk, { stream: true }))),
    end() {
      sink.write(encoder.encode(decoder.decode()));
      sink.end();
    },
  };
}

/** Undoes gzip and turns UTF-16 into UTF-8 on the way to `sink`, refusing more than `limit` bytes. */
export function unpacking(sink: Sink, limit: number, place: Place): Sink {
  let size = 0;
  const text = sniffing(8, (head) => {
    const encoding = utf16Encoding(head);
    return encoding ? transcoding(sink, encoding) : sink;
  });
  const counting: Sink = {
    write(chunk) {
      size += chunk.length;
      if (size > limit) throw tooLarge(limit, place);
      text.write(chunk);
    },
    end: () => text.end(),
  };
  return sniffing(8, (head) => (isGzip(head) ? gunzipping(counting, place) : counting));
}

/** Deflate packs this many bytes into one at the very most. */
const MAX_PACKING = 1032;

/** Counts with the runtime's own zlib, which is several times faster, and keeps nothing. */
async function unpacksPast(bytes: Uint8Array, limit: number): Promise<boolean> {
  if (!isGzip(bytes) || bytes.length * MAX_PACKING <= limit || typeof DecompressionStream !== "function")
    return false;
  const reader = new Blob([bytes as BlobPart])
    .stream()
    .pipeThrough(new DecompressionStream("gzip"))
    .getReader();
  try {
    for (let size = 0; size <= limit; ) {
      const { value } = await reader.read();
      if (!value) return false;
      size += value.length;
    }
    await reader.cancel();
    return true;
  } catch {
    // Damage is reported by the pass that keeps the bytes.
    return false;
  }
}

/** A file's bytes, unpacked. One that is past the limit is refused before it is held. */
export async function unpackWhole(content: Content, limit: number, place: Place): Promise<Uint8Array> {
  const bytes = toBytes(content, place);
  if (await unpacksPast(bytes, limit)) throw tooLarge(limit, place);
  const chunks: Uint8Array[] = [];
  const sink = unpacking({ write: (chunk) => chunks.push(chunk), end() {} }, limit, place);
  sink.write(bytes);
  sink.end();
  return concat(chunks);
}
