import type { Effort } from "../problem/plan.js";

export type HistoryEntry = Effort & { value: number };

const FINEST_STEP = 1 / 1024;

/** log₂, straight between powers of two, so that it has the same bits in every runtime. */
function octaveOf(evaluations: number): number {
  let [octave, rest] = [0, Math.max(1, evaluations)];
  for (; rest >= 2; rest /= 2) octave++;
  return octave + rest - 1;
}

/**
 * The first improvement, and the last of each stretch of `step` octaves of evaluations. For a step of up to 1, the last
 * entry at or before n evaluations is then no worse than the run was at n / (1 + step).
 */
export function thinned<Entry extends { evaluations: number }>(entries: Entry[], step: number): Entry[] {
  const stretches = entries.map(({ evaluations }) => Math.floor(octaveOf(evaluations) / step));
  return entries.filter((_, index) => index === 0 || stretches[index] !== stretches[index + 1]);
}

/** A run's improvements. When full it is thinned evenly on a logarithmic scale, by a step that is a power of two. */
export class History {
  entries: HistoryEntry[] = [];
  private step = FINEST_STEP;

  constructor(private readonly capacity: number) {}

  add(entry: HistoryEntry): void {
    if (this.entries.push(entry) <= this.capacity) return;
    this.entries = thinned(this.entries, this.step);
    while (this.entries.length > Math.max(2, 0.75 * this.capacity)) {
      this.step *= 2;
      this.entries = thinned(this.entries, this.step);
    }
  }
}
