import { Arena, type Block } from "../../../wasm/arena.js";
import { SIDE } from "../../../wasm/kernels.generated.js";
import type { Pointer } from "../../../wasm/pointer.js";

/** The sites or customers that are tried between two pauses. */
const BATCH = 256;

const wordsFor = (bits: number): number => Math.ceil(bits / 64);

/** The sites or the customers of a cover. */
class Side {
  readonly pointer: Pointer;
  private readonly state;

  constructor(
    arena: Arena,
    readonly count: number,
    others: number,
  ) {
    const ownWords = wordsFor(count);
    const rows = arena.block(Int32Array, 2 * wordsFor(others), count);
    this.state = arena.struct(SIDE, {
      rows,
      rowWords: rows.stride / 2,
      ownWords,
      kept: arena.block(Int32Array, 2 * ownWords),
      heirs: arena.block(Int32Array, count),
      foundBits: arena.block(Float64Array, Math.max(64, ownWords)),
      foundWords: arena.block(Int32Array, ownWords),
    });
    this.pointer = this.state.pointer;
  }

  keepAll(): void {
    for (let index = 0; index < this.count; index++) this.state.kept.data[index >> 5] |= 1 << index;
  }

  meet(index: number, other: number): void {
    this.state.rows.data[index * this.state.rows.stride + (other >> 5)] |= 1 << other;
  }

  /** The one that is kept in place of each; -1 where none is needed. */
  standIns(): Int32Array {
    const [kept, heirs] = [this.state.kept.data, this.state.heirs.data];
    return new Int32Array(this.count).map((_, index) => {
      let heir = index;
      while (heir >= 0 && !((kept[heir >> 5] >> heir) & 1)) heir = heirs[heir];
      return heir;
    });
  }
}

/** Which sites reach which customers, as bits in a memory of their own. It must be closed. */
export class Incidence {
  private readonly arena = new Arena();
  readonly sites: Side;
  readonly customers: Side;
  private readonly places: Block<Int32Array>;
  private readonly listed: Block<Int32Array>;

  constructor(sites: number, customers: number) {
    this.sites = new Side(this.arena, sites, customers);
    this.customers = new Side(this.arena, customers, sites);
    this.places = this.arena.block(Int32Array, sites);
    this.listed = this.arena.block(Int32Array, sites);
    this.arena.open();
    this.sites.keepAll();
    this.customers.keepAll();
  }

  /** Once the customers' rows are filled, drops the dominated sites and, under `coversAll`, the implied customers. */
  *reduce(coversAll: boolean): Generator<void> {
    const { sites, customers } = this;
    const { kernels } = this.arena;
    for (let first = 0; first < customers.count; first += 64) {
      kernels.mirrorRows(customers.pointer, sites.pointer, first, customers.count);
      yield;
    }
    for (let dropped = 1; dropped > 0; ) {
      dropped = 0;
      for (let first = 0; first < sites.count; first += BATCH) {
        kernels.dropDominated(sites.pointer, customers.pointer, first, Math.min(sites.count, first + BATCH));
        yield;
      }
      for (let first = 0; first < customers.count; first += BATCH) {
        const end = Math.min(customers.count, first + BATCH);
        dropped += kernels.dropImplied(customers.pointer, sites.pointer, first, end, !coversAll);
        yield;
      }
      // Merging twins lets no more sites go.
      if (!coversAll) return;
    }
  }

  /** The lists of these customers, with each site that is kept under the number that `places` gives it. */
  *list(rows: number[], places: Int32Array): Generator<void, { starts: Int32Array; sites: Int32Array }> {
    const { kernels } = this.arena;
    const [own, other] = [this.customers.pointer, this.sites.pointer];
    const starts = new Int32Array(rows.length + 1);
    for (const [place, row] of rows.entries())
      starts[place + 1] = starts[place] + kernels.countMet(own, other, row);
    const sites = new Int32Array(starts[rows.length]);
    this.places.write(places);
    for (const [place, row] of rows.entries()) {
      const count = kernels.listMet(own, other, row, this.places.pointer, this.listed.pointer);
      sites.set(this.listed.data.subarray(0, count), starts[place]);
      if (place % BATCH === 0) yield;
    }
    return { starts, sites };
  }

  close(): void {
    this.arena.close();
  }
}
