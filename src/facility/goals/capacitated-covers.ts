import { InfeasibleError } from "../../problem/errors.js";
import type { ThreadOptions } from "../engine/session.js";
import { type Model, withLimits } from "../model/model.js";
import type { Covers, Question } from "./covers.js";
import type { Driver } from "./driver.js";
import { unpriced } from "./reach.js";
import { withSearcher } from "./searches.js";

/** Covers within capacities: the capacitated problem with f_i = 1 and free service. Each customer takes up room, so all are rows. */
export class CapacitatedCovers implements Covers {
  readonly customers: number[];

  constructor(
    { problem }: Model,
    private readonly threading: ThreadOptions,
  ) {
    this.customers = [...problem.customerIds.keys()];
  }

  async cover(driver: Driver, given: Model, question: Question): Promise<number> {
    const { forced, shape } = given;
    const most = Math.min(shape.maxOpen, (question.cutoff ?? Infinity) - 1 - forced.length);
    const model = {
      ...withLimits(unpriced(given, 1), Math.min(most, forced.length > 0 ? 0 : 1), most),
      start: driver.best?.open ?? given.start,
    };
    let bound = 0;
    function onBound(own: number): void {
      bound = Math.max(bound, Math.min(own, forced.length + most + 1));
      question.onBound?.(bound);
    }
    try {
      onBound(
        await withSearcher(model, this.threading, (own) =>
          driver.subsolve(own, model, { ...question, onBound }),
        ),
      );
    } catch (error) {
      // With no plan at all, the reason is worth telling.
      if (!(error instanceof InfeasibleError) || (error.proven && !driver.best)) throw error;
      if (error.proven) onBound(Infinity);
    }
    return bound;
  }
}
