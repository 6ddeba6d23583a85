import { InfeasibleError } from "../../problem/errors.js";
import type { Searchers } from "../engine/searchers.js";
import type { Program } from "../program/program.js";
import { CapacitatedCovers } from "./capacitated-covers.js";
import type { Covers, Question } from "./covers.js";
import type { Driver } from "./driver.js";
import { isMonotone, unpriced } from "./reach.js";
import { RowGeneration } from "./row-generation.js";

/** Covers under any rules: one search of the program itself, with f_i = 1 and free service. */
class SearchedCovers implements Covers {
  readonly customers: number[];

  constructor(
    { problem }: Program,
    private readonly searchers: Searchers,
  ) {
    this.customers = [...problem.customerIds.keys()];
  }

  async cover(
    driver: Driver,
    given: Program,
    { onPlan, onBound, effort, target }: Question,
  ): Promise<number> {
    const program = unpriced(given, 1);
    const beyond = program.forced.length + program.shape.maxOpen + 1;
    const hints = { start: driver.best?.open ?? driver.start };
    const terms = {
      hints,
      effort,
      target,
      onPlan,
      onBound: (bound: number) => onBound?.(Math.min(beyond, bound)),
    };
    const least = await this.searchers
      .lend(program, (own) => driver.subsolve(own, program, terms))
      .catch((error) =>
        error instanceof InfeasibleError ? (error.proven ? beyond : 0) : Promise.reject(error),
      );
    onBound?.(least);
    return least;
  }
}

export function coversFor(program: Program, searchers: Searchers, use: "sites" | "farthest"): Covers {
  if (!isMonotone(program)) return new SearchedCovers(program, searchers);
  return program.capacities ? new CapacitatedCovers(program, searchers) : new RowGeneration(searchers, use);
}
