// A shapefile's attributes. The libraries for dBase read deleted records, and a file that is cut short, as if all were well.
import { InputError } from "../../../problem/errors.js";
import { show } from "../../../problem/phrases.js";
import { concat } from "../../bytes.js";
import { decoderFor, isUtf8, windows1252 } from "../../text.js";

const [HEADER, FIELD, END_OF_FIELDS, DELETED] = [32, 32, 0x0d, 0x2a];

/** Code pages by the language driver in a file's header. */
const DRIVERS: Record<number, number> = {
  3: 1252,
  87: 1252,
  88: 1252,
  89: 1252,
  19: 932,
  77: 936,
  78: 949,
  79: 950,
  101: 866,
  122: 936,
  123: 932,
  124: 874,
  200: 1250,
  201: 1251,
  202: 1254,
  203: 1253,
  204: 1257,
};

/** The encoding that the .cpg names. Without one, writers leave any driver over UTF-8, so that is tried first. */
async function chooseDecoder(file: string, body: Uint8Array, driver: number, cpg?: string, given?: string) {
  const name =
    (cpg && (await decoderFor(cpg)) && cpg) ||
    (isUtf8(body) ? "utf-8" : (given ?? cpg ?? String(DRIVERS[driver])));
  const decode = await decoderFor(name);
  const cause = cpg ? `names the unknown encoding ${show(cpg)}` : "names no encoding";
  const doubt = `${file} is not UTF-8 and ${cause}, and was read as Windows-1252. If names look wrong, put the right one in its .cpg file.`;
  return decode ? { decode } : { decode: windows1252, doubt };
}

function fieldValue(type: string, text: string): unknown {
  if (type === "C") return text;
  // Stars stand for no value.
  if (/^\**$/.test(text)) return undefined;
  if (type === "N" || type === "F")
    return /^\d{16,}$/.test(text) || Number.isNaN(Number(text)) ? text : Number(text);
  if (type === "L") return /[ty]/i.test(text) || (/[fn]/i.test(text) ? false : undefined);
  return type === "D" && /[1-9]/.test(text) ? text.replace(/^(\d{4})(\d\d)/, "$1-$2-") : undefined;
}

export async function readDbf(file: string, bytes: Uint8Array, cpg?: string, encoding?: string) {
  const damaged = () =>
    new InputError("Its .dbf file is cut short or damaged. Copy or export the layer again.", { file });
  if (bytes.length <= HEADER) throw damaged();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [count, start, length] = [view.getUint32(4, true), view.getUint16(8, true), view.getUint16(10, true)];
  if (bytes.length < start + count * length) throw damaged();
  const fields: { name: Uint8Array; type: string; from: number; to: number }[] = [];
  for (let at = HEADER, from = 1; at + FIELD < start && bytes[at] !== END_OF_FIELDS; at += FIELD) {
    const name = bytes.subarray(at, at + 11);
    const to = from + bytes[at + 16];
    fields.push({
      name: name.subarray(0, [...name, 0].indexOf(0)),
      type: String.fromCharCode(bytes[at + 11]),
      from,
      to,
    });
    from = to;
  }
  if ((fields.at(-1)?.to ?? 1) > length) throw damaged();
  const body = bytes.subarray(start, start + count * length);
  const texts = concat([...fields.map(({ name }) => name), body]);
  const { decode, doubt } = await chooseDecoder(file, texts, bytes[29], cpg, encoding);
  const textAt = (from: number, to: number) => decode(body.subarray(from, to)).replaceAll("\0", "").trim();
  return {
    names: fields.map(({ name }) => decode(name).trim()),
    count,
    doubt,
    isDeleted: (index: number) => body[index * length] === DELETED,
    valuesAt: (index: number) =>
      fields.map(({ type, from, to }) =>
        fieldValue(type, textAt(index * length + from, index * length + to)),
      ),
  };
}
