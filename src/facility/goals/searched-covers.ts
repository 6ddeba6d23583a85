import { InfeasibleError } from "../../problem/errors.js";
import type { Searchers } from "../engine/searchers.js";
import type { Program } from "../program/program.js";
import { CapacitatedCovers } from "./capacitated-covers.js";
import type { Covers, Question } from "./covers.js";
import type { Driver, Subsolve } from "./driver.js";
import { isMonotone, unpriced, unreduced } from "./reach.js";
import { RowGeneration } from "./row-generation.js";

/** Covers under any rules, each by one search of the whole program. */
class SearchedCovers implements Covers {
  readonly customers: number[];

  constructor(
    { problem }: Program,
    private readonly searchers: Searchers,
    /** Whether all that is asked is if there is a cover. */
    private readonly decides: boolean,
  ) {
    this.customers = [...problem.customerIds.keys()];
  }

  async cover(
    driver: Driver,
    program: Program,
    { onPlan, onBound, effort, target }: Question,
  ): Promise<number> {
    const beyond = program.forced.length + program.shape.maxOpen + 1;
    let least = 0;
    function raise(bound: number): void {
      least = Math.max(least, Math.min(beyond, bound));
      onBound?.(least);
    }
    if (!this.decides) {
      await this.search(driver, unpriced(program, 1), { effort, target, onPlan, onBound: raise });
      return least;
    }
    // Where there is no cover, the bound on the customers in reach soon shows that. The multipliers of one must grow without end.
    const all = this.customers.length;
    await this.search(driver, unreduced(program, new Float64Array(all).fill(1)), {
      ...{ effort, onPlan, target: -all, cutoff: driver.best && 1 - all },
      onBound(bound) {
        if (bound > 0.5 - all) raise(beyond);
        return least === beyond;
      },
    });
    return least;
  }

  private async search(driver: Driver, program: Program, terms: Subsolve): Promise<void> {
    const hints = { start: driver.best?.open ?? driver.start };
    try {
      terms.onBound?.(
        await this.searchers.lend(program, (own) => driver.subsolve(own, program, { ...terms, hints })),
        0,
      );
    } catch (error) {
      if (!(error instanceof InfeasibleError)) throw error;
      if (error.proven) terms.onBound?.(Infinity, 0);
    }
  }
}

export function coversFor(program: Program, searchers: Searchers, use: "sites" | "farthest"): Covers {
  if (!isMonotone(program))
    return new SearchedCovers(program, searchers, use === "farthest" && !program.capacities);
  return program.capacities ? new CapacitatedCovers(program, searchers) : new RowGeneration(searchers, use);
}
