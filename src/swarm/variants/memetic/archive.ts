import type { Block } from "../../../wasm/arena.js";
import type { Indices } from "../../../wasm/points.js";
import type { Batch } from "../../mover.js";
import type { Swarm } from "../../swarm.js";
import { allPoints } from "./enumeration.js";
import { RECHECKS, SKIPS } from "./parameters.js";
import { ScoreTable } from "./score-table.js";

/** Keeps from the objective the points of a batch whose scores are known, or do not matter since they are infeasible. */
export class Archive {
  /** How many rows it has kept back. */
  skipped = 0;
  /** Whether every point of the space has been scored, or is infeasible. */
  isUsedUp = false;
  private skipBudget = SKIPS.most;
  private table: ScoreTable | undefined;
  private unvisited: Generator<Float64Array, void> | undefined;
  /** For each row of the swarm's points, the row of its probes that has the same point, or else -1 and its score. */
  private readonly sources: Int32Array;
  private readonly values: Float64Array;
  private readonly violations: Float64Array;
  /** The keys of the probes. */
  private readonly keys: Float64Array;
  private count = 0;
  /** From this many evaluations on, the next point that is known is scored again, to see whether there is noise. */
  private recheckAt: number;
  private lastRechecks: number;

  constructor(private readonly swarm: Swarm) {
    const { size, space, setup } = swarm;
    this.table = setup.isNoisy === true ? undefined : new ScoreTable();
    this.unvisited = this.table && !space.hasReals ? allPoints(space) : undefined;
    [this.recheckAt, this.lastRechecks] = setup.isNoisy === "unknown" ? [0, RECHECKS.last] : [Infinity, 0];
    this.sources = new Int32Array(size);
    [this.values, this.violations, this.keys] = [0, 1, 2].map(() => new Float64Array(size));
  }

  /** Remembers the swarm's points, which have just been scored whole. */
  noteAll(): void {
    const { points, scores, size } = this.swarm;
    for (let row = 0; row < size; row++)
      this.note(this.keyAt(points.values, row), scores.values.data[row], scores.violations.data[row]);
  }

  /** What must be scored of the swarm's points, if anything. With `checks`, it calls the constraints first. */
  filter(checks: boolean): Batch | undefined {
    const { points, probes, size, setup } = this.swarm;
    const maySkip = this.skipBudget > 0;
    this.count = 0;
    for (let row = 0; row < size; row++) {
      const key = this.table ? this.keyAt(points.values, row) : 0;
      if (this.recall(row, key, maySkip)) continue;
      const violation = checks && maySkip ? setup.violationOf(points.values.row(row)) : 0;
      if (violation > 0) this.skip(row, Infinity, violation, SKIPS.infeasible);
      else {
        this.keys[this.count] = key;
        this.sources[row] = this.count++;
      }
    }
    if (this.count === size) return this.swarm.request(points);
    for (let row = 0; row < size; row++)
      if (this.sources[row] >= 0) probes.values.write(points.values.row(row), this.sources[row]);
    if (this.count === 0 && !maySkip) this.enumerate(checks);
    return this.count > 0 ? this.swarm.request(probes, this.count) : undefined;
  }

  /** After that has been scored: gives each of the swarm's points its score. */
  spread(): void {
    const values = this.swarm.scores.values.data;
    const violations = this.swarm.scores.violations.data;
    const { sources } = this;
    for (let row = 0; row < this.count; row++) this.note(this.keys[row], values[row], violations[row]);
    this.skipBudget = Math.min(SKIPS.most, this.skipBudget + SKIPS.earned * this.count);
    // No row's source is after it.
    for (let row = sources.length - 1; row >= 0; row--) {
      values[row] = sources[row] < 0 ? this.values[row] : values[sources[row]];
      violations[row] = sources[row] < 0 ? this.violations[row] : violations[sources[row]];
    }
  }

  /** A point that scores otherwise than it did shows noise, under which nothing is known for good. */
  private note(key: number, value: number, violation: number): void {
    const known = this.table?.put(key, value, violation) ?? value;
    if (this.swarm.setup.isNoisy && Math.abs(value - known) > RECHECKS.rounding * Math.abs(value))
      [this.table, this.unvisited] = [undefined, undefined];
  }

  private keyAt(block: Block<Indices>, row: number): number {
    return this.swarm.kernels.keyOfRow(block.at(row), block.rowBytes);
  }

  /** Whether a row's point is among the probes already, or in the table. A real space has no enumeration to fall back on. */
  private recall(row: number, key: number, maySkip: boolean): boolean {
    const { table } = this;
    if (!table || !(maySkip || this.unvisited)) return false;
    const at = table.find(key);
    if (table.slots[at] === key && this.swarm.run.evaluations >= this.recheckAt) {
      this.recheckAt = RECHECKS.growth * this.swarm.run.evaluations;
      return false;
    }
    if (table.slots[at] === key) {
      this.skip(row, table.slots[at + 1], table.slots[at + 2], SKIPS.remembered);
      return true;
    }
    let twin = 0;
    while (twin < this.count && this.keys[twin] !== key) twin++;
    this.sources[row] = twin;
    return twin < this.count;
  }

  private skip(row: number, value: number, violation: number, cost: number): void {
    this.sources[row] = -1;
    this.values[row] = value;
    this.violations[row] = violation;
    this.skipBudget -= cost;
    this.skipped++;
  }

  /** Before a run ends for want of new points. Under noise the best has had luck, and is the least likely to have it again. */
  private recheckBest(): void {
    const { probes, best } = this.swarm;
    this.isUsedUp = this.lastRechecks-- <= 0;
    if (this.isUsedUp) return;
    probes.values.write(best.point, this.count);
    this.keys[this.count] = this.keyAt(probes.values, this.count++);
  }

  /** The walk finds nothing new, so the batch goes to the next points in order that have not been scored. */
  private enumerate(checks: boolean): void {
    const { swarm, table, unvisited } = this;
    for (let step = 0; table && unvisited && step < SKIPS.enumerated && this.count < swarm.size; step++) {
      const { value: point } = unvisited.next();
      if (!point) {
        this.recheckBest();
        return;
      }
      swarm.probes.values.write(point, this.count);
      const key = this.keyAt(swarm.probes.values, this.count);
      if (table.slots[table.find(key)] === key) continue;
      const isHopeless =
        checks && step < SKIPS.checked && swarm.best.violation === 0 && swarm.setup.violationOf(point) > 0;
      if (!isHopeless) this.keys[this.count++] = key;
    }
  }
}
