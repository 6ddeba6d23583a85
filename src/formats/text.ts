import { InputError } from "../problem/errors.js";

/** Windows-1252 from 0x80 to 0x9F, where Node 20's decoder gives Latin-1's control codes. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

let legacy: TextDecoder | undefined;

export function windows1252(bytes: Uint8Array): string {
  legacy ??= new TextDecoder("windows-1252");
  return legacy.decode(bytes).replace(/[\u0080-\u009f]/g, (code) => WINDOWS_1252[code.charCodeAt(0) - 0x80]);
}

/** The code pages whose label is not windows-N. */
const LABELS: Record<string, string> = {
  65001: "utf-8",
  866: "ibm866",
  932: "shift_jis",
  936: "gbk",
  950: "big5",
};

/** By a label or a code page's number; undefined if it is unknown. Runtimes' own decoders lack much of code page 949. */
export async function decoderFor(name: string): Promise<((bytes: Uint8Array) => string) | undefined> {
  const [part, page] = [/8859[-_ ]?(\d+)$/, /^(?:ansi|oem|cp|ms|windows)?[-_ ]?(\d+)$/i].map(
    (it) => it.exec(name)?.[1],
  );
  const label = part ? `iso-8859-${part}` : page ? (LABELS[page] ?? `windows-${page}`) : name;
  const Decoder = /^utf-?8$/i.test(label)
    ? TextDecoder
    : (await import("@exodus/bytes/encoding.js")).TextDecoder;
  try {
    const decoder = new Decoder(label);
    return (bytes) => decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes) !== undefined;
  } catch {
    return false;
  }
}

/** UTF-8, or Windows-1252 where it is not. Text that is mostly UTF-8 but for a stray byte is refused. */
export function decode(bytes: Uint8Array, file?: string): { text: string; isLegacy: boolean } {
  try {
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(bytes), isLegacy: false };
  } catch {
    const lossy = new TextDecoder().decode(bytes.subarray(0, 1 << 24));
    const invalid = lossy.split("\ufffd");
    if (invalid.length > 1 && lossy.replace(/[^\u0080-\ufffc]+/g, "").length >= invalid.length - 1) {
      const line = invalid[0].split("\n").length;
      throw new InputError(
        "The file is UTF-8, but this line has a byte that is not. Save it again as UTF-8.",
        { file, line },
      );
    }
    return { text: windows1252(bytes), isLegacy: true };
  }
}

export function legacyWarning(file: string): string {
  return `${file} is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8.`;
}
