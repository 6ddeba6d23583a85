import type { Space } from "../../../problem/space.js";
import type { Change } from "./change.js";
import { EXCHANGE, isSmall, type Moves, STEP, SWAP } from "./moves.js";

const LOSSES_KEPT = 256;
/** An annealing first takes about this share of the changes that lose, and in the end so many times fewer. */
const TAKEN = { first: 0.25, fall: 20 };
/** A place of a permutation counts as so many values, and its annealing ends warmer. */
const ORDERS = { values: 4, fall: 8 };
/** Plateaus are crossed without heat, which would only undo what they gain. */
const PLATEAU_COOLING = 50;
/** A flight that tries each change more often than this has time to start hot even there. */
const LONG_FLIGHT = 5;
/** Fewer variables than this are soon put right again, however hot. */
const FEW_VARIABLES = 8;

/** Learns the roughness of the ground from small changes, and says how hot to anneal on it. */
export class Thermostat {
  /** The share of the changes in a descent that neither gain nor lose. */
  levelShare = 0;
  private readonly losses: number[] = [];
  private lossCount = 0;

  constructor(
    private readonly space: Space,
    private readonly moves: Moves,
  ) {}

  note({ kind, loss, variables }: Change, isDescending: boolean): void {
    if (!Number.isFinite(loss) || !(isSmall(kind) || kind >= EXCHANGE)) return;
    // What a real loses says how long its step was, and no more.
    if (this.space.reals[variables[0]] || (kind === STEP && this.moves.stepOf(variables[0]) > 2)) return;
    if (loss > 0) this.losses[this.lossCount++ % LOSSES_KEPT] = loss;
    // Among few variables, a swap that changes nothing shows a symmetry rather than a plateau.
    if (kind === SWAP && this.moves.movable.length < FEW_VARIABLES) return;
    if (isDescending) this.levelShare += 0.005 * (Number(loss === 0) - this.levelShare);
  }

  /** The first and the last heat, with so many times the usual share taken, for a flight with so many turns for each change. Both are 0 where nothing is known. */
  range(boldness: number, turns: number): [first: number, last: number] {
    const { movable, orders } = this.moves;
    const breadth = this.moves.breadth - orders.breadth + ORDERS.values * orders.places.length;
    const fall = 2 * orders.places.length > movable.length ? ORDERS.fall : TAKEN.fall;
    const valuesEach = movable.length < FEW_VARIABLES ? 1 : breadth / movable.length;
    if (this.losses.length === 0) return [0, 0];
    const share = (TAKEN.first * boldness) / valuesEach;
    const cooling = PLATEAU_COOLING * this.levelShare;
    const first = share / (1 + cooling / (1 + (turns / LONG_FLIGHT) ** 2));
    return [this.heatAt(first), this.heatAt(share / (1 + cooling) / fall)];
  }

  /** The heat at which about this share of the losses would be taken. */
  private heatAt(share: number): number {
    const { losses } = this;
    let [low, high] = [Math.min(...losses) / 20, Math.max(...losses)];
    for (let halvings = 0; halvings < 10; halvings++) {
      const middle = Math.sqrt(low) * Math.sqrt(high);
      if (losses.reduce((sum, loss) => sum + fading(loss / middle), 0) > share * losses.length) high = middle;
      else low = middle;
    }
    return low;
  }
}

/** About e^-x, by arithmetic that gives the same bits in every runtime. */
function fading(x: number): number {
  let power = Math.max(0, 1 - x / 64);
  for (let squarings = 0; squarings < 6; squarings++) power *= power;
  return power;
}
