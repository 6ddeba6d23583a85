// Ropke and Pisinger (2006), An adaptive large neighborhood search heuristic, Transportation Science 40(4).
import type { Random } from "../../../wasm/random.js";
import { OPERATORS } from "./parameters.js";

/** Draws kinds of task by what each has lately gained for its work. None is ever given up. */
export class Operators<Kind extends string> {
  private readonly records = new Map<Kind, { gain: number; work: number }>();

  /** A kind's chance is in proportion to its prior too. */
  draw(priors: Record<Kind, number>, random: Random): Kind {
    const kinds = (Object.keys(priors) as Kind[]).filter((kind) => priors[kind] > 0);
    const rates = kinds.map((kind) => {
      const { gain = 0, work = 0 } = this.records.get(kind) ?? {};
      return gain / (work + 1);
    });
    const best = Math.max(...rates);
    const weights = kinds.map(
      (kind, index) => priors[kind] * (OPERATORS.least + (best > 0 ? rates[index] / best : 0)),
    );
    let left = random.uniform() * weights.reduce((sum, weight) => sum + weight);
    for (const [index, weight] of weights.entries()) {
      left -= weight;
      if (left < 0) return kinds[index];
    }
    return kinds[0];
  }

  /** By the root of the gain, or one early leap would outweigh all that follows. */
  note(kind: Kind, gain: number, work: number): void {
    const record = this.records.get(kind) ?? { gain: 0, work: 0 };
    for (const other of this.records.values()) {
      other.gain *= OPERATORS.memory;
      other.work *= OPERATORS.memory;
    }
    this.records.set(kind, { gain: record.gain + Math.sqrt(Math.max(0, gain)), work: record.work + work });
  }
}
