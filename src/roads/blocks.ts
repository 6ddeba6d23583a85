// The framing of an .osm.pbf: a length, a BlobHeader and a Blob, again and again.
import { PbfReader } from "pbf";
import { concat } from "../formats/bytes.js";
import { InputError } from "../problem/errors.js";
import { show } from "../problem/phrases.js";

/** What a `Blob` or a `File` has, by which a part is read without the rest. */
export interface Sliceable {
  readonly size: number;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

/** The format's own limits. */
const MOST = { headerBytes: 2 ** 16, blockBytes: 2 ** 25 };
const PACKINGS: Record<number, string> = { 4: "lzma", 5: "bzip2", 6: "lz4", 7: "zstd" };
const KNOWN_FEATURES = ["OsmSchema-V0.6", "DenseNodes"];

export const bytesOf = async (content: Sliceable, start: number, end: number): Promise<Uint8Array> =>
  new Uint8Array(await content.slice(start, Math.min(end, content.size)).arrayBuffer());

/** Visits each field of a message. One that is not read is skipped. */
export function eachField(bytes: Uint8Array, visit: (field: number, reader: PbfReader) => void): void {
  const reader = new PbfReader(bytes);
  reader.readFields((field) => visit(field, reader), undefined);
  if (reader.pos > bytes.length) throw new RangeError("A field runs past its message.");
}

/** The runtime's own zlib is the fastest, and checks the sum. */
async function inflated(packed: Uint8Array): Promise<Uint8Array> {
  const { readable, writable } = new DecompressionStream("deflate");
  const [reader, writer, chunks] = [readable.getReader(), writable.getWriter(), [] as Uint8Array[]];
  // A fault in the data rejects the reading too.
  Promise.all([writer.write(packed as Uint8Array<ArrayBuffer>), writer.close()]).catch(() => {});
  for (let size = 0; size <= MOST.blockBytes; size += chunks[chunks.length - 1].length) {
    const { value } = await reader.read();
    if (!value) return concat(chunks);
    chunks.push(value);
  }
  throw new RangeError("A block is too large.");
}

export class Blocks {
  /** Where each block of data starts and ends. */
  readonly spans: [number, number][] = [];

  constructor(
    private readonly content: Sliceable,
    readonly file: string,
  ) {}

  async list(): Promise<void> {
    const { content, file } = this;
    const cut = new InputError("The file is cut short. Download it again.", { file });
    for (let at = 0; at < content.size; ) {
      if (at + 4 > content.size) throw cut;
      const length = new DataView((await bytesOf(content, at, at + 4)).buffer).getUint32(0);
      if (length > MOST.headerBytes) throw new RangeError("A header is too large.");
      if (at + 4 + length > content.size) throw cut;
      let [type, size] = ["", Infinity];
      eachField(await bytesOf(content, at + 4, at + 4 + length), (field, reader) => {
        if (field === 1) type = reader.readString();
        if (field === 3) size = reader.readVarint();
      });
      if (size > MOST.blockBytes || !["OSMHeader", "OSMData"].includes(type))
        throw new RangeError("A block is unknown.");
      const span: [number, number] = [at + 4 + length, at + 4 + length + size];
      if (span[1] > content.size) throw cut;
      if (type === "OSMData") this.spans.push(span);
      else this.checkFeatures(await this.read(span));
      at = span[1];
    }
  }

  async read([start, end]: [number, number]): Promise<Uint8Array> {
    let [kind, size, data]: [number, number?, Uint8Array?] = [0];
    eachField(await bytesOf(this.content, start, end), (field, reader) => {
      if (field === 2) size = reader.readVarint();
      else [kind, data] = [field, reader.readBytes()];
    });
    if (kind in PACKINGS) throw this.lacking(`${PACKINGS[kind]} compression`);
    const block = kind === 3 && data ? await inflated(data) : data;
    if (!block || block.length !== (size ?? block.length)) throw new RangeError("A block has another size.");
    return block;
  }

  private checkFeatures(header: Uint8Array): void {
    eachField(header, (field, reader) => {
      const feature = field === 4 || field === 5 ? reader.readString() : "";
      if (feature === "HistoricalInformation") throw this.lacking("the history of its roads", "time-filter");
      // Such a file may leave out the nodes themselves.
      if (feature === "LocationsOnWays") throw this.lacking("locations on its ways", "");
      if (field === 4 && !KNOWN_FEATURES.includes(feature))
        throw this.lacking(`the feature ${show(feature)}`);
    });
  }

  private lacking(what: string, command = "cat"): InputError {
    const fix = command
      ? `Write it again, as with: osmium ${command} FILE -o roads.osm.pbf`
      : "Give the extract that it was made from.";
    return new InputError(`The extract has ${what}, which is not read. ${fix}`, { file: this.file });
  }
}
