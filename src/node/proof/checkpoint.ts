import { readFileSync, realpathSync, statSync } from "node:fs";
import type { SavedSearch } from "../../facility/engine/long-proof.js";
import type { Program } from "../../facility/program/program.js";
import { InputError } from "../../problem/errors.js";
import { exists, fileError } from "../files.js";
import { hashOf } from "../hash.js";
import { Lock } from "../lock.js";
import { writeWhole } from "../outputs.js";
import { packed, unpack } from "../packing.js";
import { type Identity, identityOf, inOtherForm } from "./identity.js";

const VERSION = 1;
/** The file is this line with its version, a line with the SHA-256 of the rest, and the packed content. */
const TITLE = "swarmloc checkpoint";
const HEAD = new RegExp(`^${TITLE} (\\d+)\\n(?:([0-9a-f]{64})\\n)?`);

interface Content extends Identity {
  search?: SavedSearch;
}

/** The file of one proof, which one process holds at a time. It must be closed. */
export class Checkpoint {
  private readonly lock: Lock;
  private identity: Identity;

  constructor(
    private readonly file: string,
    /** Once it is open, with its costs in the form that the saved tree has. */
    public program: Program,
  ) {
    this.identity = identityOf(program);
    const words = { doing: "using this checkpoint", taken: "Another process has taken this checkpoint over" };
    this.lock = new Lock(`${exists(file) ? realpathSync(file) : file}.lock`, file, words);
  }

  /** Returns what it holds. A new one is written at once, so that a bad path shows before any work. */
  async open(): Promise<SavedSearch | undefined> {
    const { file } = this;
    if (exists(file) && !statSync(file).isFile())
      throw this.refusal("This is no checkpoint: it is not a plain file.");
    try {
      await this.lock.take();
    } catch (error) {
      throw fileError(error, "write", file);
    }
    if (exists(file)) return this.read();
    this.write(undefined);
    return undefined;
  }

  write(search: SavedSearch | undefined): void {
    const content = packed({ ...this.identity, search } satisfies Content);
    this.lock.check();
    writeWhole(this.file, [`${TITLE} ${VERSION}\n${hashOf(content)}\n`, content]);
  }

  damaged(why: string): InputError {
    return this.refusal(`This checkpoint is damaged: ${why}.`);
  }

  close(): void {
    this.lock.release();
  }

  private refusal(message: string): InputError {
    return new InputError(`${message} It is left as it is. Give \`checkpoint\` another file.`, {
      file: this.file,
    });
  }

  private read(): SavedSearch | undefined {
    let bytes: Buffer;
    try {
      bytes = readFileSync(this.file);
    } catch (error) {
      throw fileError(error, "read", this.file);
    }
    const [head, version, checksum] = HEAD.exec(bytes.toString("latin1", 0, 128)) ?? [];
    if (!head && bytes.includes(TITLE) && bytes.indexOf(TITLE) < 8)
      throw this.damaged("its first line has been changed");
    if (!head) throw this.refusal("This is no checkpoint of swarmloc.");
    if (Number(version) !== VERSION)
      throw this.refusal(`This checkpoint has format version ${version}, which needs a newer swarmloc.`);
    if (hashOf(bytes.subarray(head.length)) !== checksum) throw this.damaged("its checksum does not match");
    const { problem, rules, search } = unpack<Content>(bytes.subarray(head.length));
    const other = problem !== this.identity.problem && inOtherForm(this.program);
    if (other) [this.program, this.identity] = [other, identityOf(other)];
    if (problem !== this.identity.problem) throw this.refusal("This checkpoint is of another problem.");
    if (rules !== this.identity.rules)
      throw this.refusal(
        "This checkpoint is of this problem under other rules, such as its limits, forced sites or capacities.",
      );
    return search;
  }
}
