import type { Space } from "../../../problem/space.js";
import type { Random } from "../../../wasm/random.js";
import type { Change } from "./change.js";
import { Forecast } from "./forecast.js";
import { isSmall, KINDS, type Moves, PICK, RESCUE, REVERSE, STEP, STRIDE, SWAP } from "./moves.js";
import type { Repair } from "./repair.js";

/** For each kind of move: its first rate of success, the rate that it sinks to, and the least share of the best kind's turns that it gets. */
const FIRST_RATES = [0.3, 0.3, 0.03, 0.01, 0.003, 0.05];
const IDLE_RATES = [0.005, 0.005, 0.0015, 0.001, 0.00025, 0.0025];
const LEAST_SHARES = [0.1, 0.1, 0.15, 0.02, 0.01, 0.05];
/** Small steps in a real gain for ever, and would crowd out the far draws that find another valley. */
const LEAST_FAR_SHARE = 0.8;
/** A change that neither gains nor loses counts as this much of a success, for it crosses a plateau. */
const LEVEL_SUCCESS = 0.3;
/** A change that is forecast to fail may be tried all the same, the more often the nearer it comes. So many in a row may be passed over. */
const DOUBT = { least: 0.25, mostPassed: 16 };
/** The calls of the constraints that one change may take to mend. */
const MENDING = 6;

/** Chooses the changes that are worth an evaluation: of the kinds that have paid, promising, and feasible. */
export class Proposer {
  /** Swaps have their own, since a penalty that each half would pay may cancel. */
  private readonly forecasts: Forecast[];
  private readonly rates = Float64Array.from(FIRST_RATES);
  /** For each kind that only rearranges values, the share of its changes that neither gain nor lose. */
  private readonly levelShares = new Float64Array(KINDS);
  private readonly weights = new Float64Array(KINDS);
  private readonly hasReals: boolean;
  private totalWeight = 0;

  constructor(
    space: Space,
    private readonly moves: Moves,
    private readonly random: Random,
    private readonly repair: Repair | undefined,
    private readonly screening: number,
  ) {
    this.hasReals = space.hasReals;
    this.forecasts = [new Forecast(space), new Forecast(space)];
  }

  /** Call this before each batch. */
  weighKinds(): void {
    const { rates, weights } = this;
    let best = 0;
    for (const kind of this.moves.kinds) best = Math.max(best, rates[kind]);
    this.totalWeight = 0;
    for (const kind of this.moves.kinds) {
      const share = rates[kind] / best;
      weights[kind] = Math.max(
        kind === PICK && this.hasReals ? LEAST_FAR_SHARE : LEAST_SHARES[kind],
        share * share,
      );
      this.totalWeight += weights[kind];
    }
  }

  /** Makes a change to a point that has this violation. */
  propose(point: Float64Array, violation: number, heat: number, change: Change): void {
    const { repair } = this;
    change.length = 0;
    if (repair) repair.calls = this.screening;
    if (repair && violation > 0) repair.descend(point, change, violation);
    change.kind = RESCUE;
    while (change.length === 0) {
      this.promising(point, heat, change);
      if (!repair || violation > 0 || repair.calls <= 0) return;
      const excess = repair.violationOf(point);
      if (excess === 0) return;
      const isMended = repair.mend(point, change, excess, MENDING) === 0;
      if (isMended && (repair.calls <= 0 || this.isWorthTrying(change))) return;
      if (change.kind === STEP && !isMended) this.moves.learn(Object.assign(change, { loss: Infinity }));
      if (repair.calls > 0) change.cut(point);
    }
  }

  learn(change: Change): void {
    const { kind, loss } = change;
    if (kind === RESCUE) return;
    // Where rearranging never matters, as in a plain count, it leads nowhere.
    if (kind === SWAP || kind === REVERSE)
      this.levelShares[kind] += 0.02 * (Number(loss === 0) - this.levelShares[kind]);
    const success =
      loss < 0 ? 1 : loss === 0 ? LEVEL_SUCCESS * Math.min(1, 4 * (1 - this.levelShares[kind])) : 0;
    // A rate follows about its last ten successes, or hundred tries.
    this.rates[kind] +=
      Math.max(0.01, 0.1 * this.rates[kind]) * (success + IDLE_RATES[kind] - this.rates[kind]);
    this.moves.learn(change);
    if (isSmall(kind) && Number.isFinite(loss)) this.forecastOf(change).learn(change);
  }

  /** Notes that the search has changed so many values. */
  advance(changed: number): void {
    this.forecasts[0].clock += changed;
  }

  /** For a point far from the last. */
  forget(): void {
    for (const forecast of this.forecasts) forecast.forget();
    this.rates[PICK] = Math.max(this.rates[PICK], FIRST_RATES[PICK]);
    this.rates[STEP] = Math.max(this.rates[STEP], FIRST_RATES[STEP]);
  }

  private forecastOf({ kind }: Change): Forecast {
    return this.forecasts[Number(kind === SWAP)];
  }

  private drawKind(): number {
    let left = this.random.uniform() * this.totalWeight;
    for (const kind of this.moves.kinds) {
      left -= this.weights[kind];
      if (left < 0) return kind;
    }
    return PICK;
  }

  private promising(point: Float64Array, heat: number, change: Change): void {
    change.kind = this.drawKind();
    for (let passed = 0; ; passed++) {
      change.allowance = heat > 0 ? heat * this.random.exponential() : 0;
      this.moves.make(change.kind, point, change);
      if (change.length > 0 && (passed >= DOUBT.mostPassed || this.isWorthTrying(change))) return;
      // Some kinds find nothing to change at some points, and a stride is too slow to try again.
      if (passed >= DOUBT.mostPassed || change.kind === STRIDE) change.kind = PICK;
      change.cut(point);
    }
  }

  private isWorthTrying(change: Change): boolean {
    if (!isSmall(change.kind)) return true;
    const forecast = this.forecastOf(change);
    const excess = (forecast.guess(change) - change.allowance) / forecast.usualLoss;
    return (
      !(excess > 0) ||
      this.random.uniform() <
        forecast.doubt(change) * (DOUBT.least + 1 / ((1 + excess) * (1 + excess) * (1 + excess)))
    );
  }
}
