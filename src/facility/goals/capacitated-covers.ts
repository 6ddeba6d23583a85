import { InfeasibleError } from "../../problem/errors.js";
import { accurateSum } from "../../problem/loads.js";
import type { Searchers } from "../engine/searchers.js";
import type { WithCapacities } from "../program/capacity.js";
import { withLimits, withoutCapacities } from "../program/changes.js";
import type { Choice, Hints } from "../program/hints.js";
import type { Program } from "../program/program.js";
import { Holdings } from "./cheap-bounds.js";
import type { Covers, Question } from "./covers.js";
import type { Driver, Subsolve } from "./driver.js";
import { unpriced } from "./reach.js";
import { RowGeneration } from "./row-generation.js";

/** The effort of the cover without capacities, and how often its rows may grow. */
const RELAXED_COVER = { effort: 0.002, rounds: 4 };
/** The effort of the search for a first plan. */
export const FIRST_EFFORT = 0.05;

/** One question, and what the searches for it have shown. */
class Attempt {
  bound = 0;
  /** A cover without capacities. */
  relaxed: number[] | undefined;
  readonly cutoff: number;
  private readonly program: Program;
  private readonly start: Hints["start"];

  constructor(
    private readonly driver: Driver,
    given: Program,
    private readonly question: Question,
    private readonly searchers: Searchers,
  ) {
    const { forced, shape } = given;
    const most = Math.min(shape.maxOpen, (question.cutoff ?? Infinity) - 1 - forced.length);
    this.cutoff = forced.length + most + 1;
    this.program = withLimits(given, Math.min(most, Number(forced.length === 0)), most);
    this.start = driver.best?.open ?? driver.start;
  }

  /** A search within the limit shows nothing of plans beyond it. */
  readonly raise = (bound: number): void => {
    this.bound = Math.max(this.bound, Math.min(bound, this.cutoff));
    this.question.onBound?.(this.bound);
  };

  /** Searches the program with f_i = 1 and free service. */
  async search(effort: number | undefined): Promise<void> {
    const { cutoff, bound, relaxed: open, start } = this;
    const program = unpriced(this.program, 1);
    const { driver } = this;
    if (driver.best && (bound >= cutoff || driver.isOver)) return;
    const subsolve: Subsolve = {
      ...{ hints: { start, relaxed: { open, bound } }, effort, cutoff, target: Number.MAX_VALUE },
      ...{ onPlan: this.question.onPlan, onBound: this.raise },
    };
    try {
      this.raise(await this.searchers.lend(program, (own) => driver.subsolve(own, program, subsolve)));
    } catch (error) {
      // With no plan at all, the reason is worth telling.
      if (!(error instanceof InfeasibleError) || (error.proven && !driver.best)) throw error;
      if (error.proven) this.raise(Infinity);
    }
  }
}

/** Covers within capacities. It ends at the first plan under the cutoff, which with no `target` is the greedy one. */
export class CapacitatedCovers implements Covers {
  /** Each customer takes up room, so all are rows. */
  readonly customers: number[];
  private readonly relaxed: RowGeneration;

  constructor(
    { problem }: Program,
    private readonly searchers: Searchers,
  ) {
    this.customers = [...problem.customerIds.keys()];
    this.relaxed = new RowGeneration(searchers, "capacitated");
  }

  async cover(driver: Driver, program: Program, question: Question): Promise<number> {
    const attempt = new Attempt(driver, program, question, this.searchers);
    attempt.raise(
      new Holdings(program).fewestFor(accurateSum((program as WithCapacities).capacities.demands)),
    );
    const onPlan = ({ open }: Choice) => {
      attempt.relaxed = open;
    };
    const terms = {
      ...RELAXED_COVER,
      cutoff: attempt.cutoff,
      target: question.target,
      onPlan,
      onBound: attempt.raise,
    };
    attempt.raise(await this.relaxed.cover(driver, withoutCapacities(program), terms));
    await attempt.search(question.effort);
    return attempt.bound;
  }
}
