import { type UnzipFileInfo, unzipSync } from "fflate";
import { InputError, messageOf } from "../problem/errors.js";
import { tooLarge } from "./bytes.js";

/** A zip archive, whose files are unpacked when they are asked for. */
export class Archive {
  /** Each file's size once unpacked. */
  private readonly sizes = new Map<string, number>();

  constructor(
    private readonly file: string,
    private readonly bytes: Uint8Array,
  ) {
    let packed = 0;
    this.unzip(({ name, size, originalSize }) => {
      this.sizes.set(name, (this.sizes.get(name) ?? 0) + originalSize);
      packed += size;
      if (packed > bytes.length) throw new Error("its files overlap");
      return false;
    });
  }

  get names(): string[] {
    return [...this.sizes.keys()];
  }

  /** Refuses these files if together they unpack past the limit, before any is unpacked. */
  checkSize(names: string[], limit: number): void {
    if (names.reduce((sum, name) => sum + (this.sizes.get(name) ?? 0), 0) > limit)
      throw tooLarge(limit, { file: this.file });
  }

  read(name: string): Uint8Array {
    return this.unzip((entry) => entry.name === name)[name];
  }

  private unzip(filter: (entry: UnzipFileInfo) => boolean): Record<string, Uint8Array> {
    try {
      return unzipSync(this.bytes, { filter });
    } catch (error) {
      const what = /\.zip$/i.test(this.file) ? "zip archive" : "xlsx workbook";
      const fix = "It may be cut short: copy or save it again";
      throw new InputError(`This is not a readable ${what} (${messageOf(error).slice(0, 100)}). ${fix}.`, {
        file: this.file,
      });
    }
  }
}
