import { checkLengths, unservedError } from "../../problem/allowed.js";
import { InfeasibleError } from "../../problem/errors.js";
import { counted } from "../../problem/phrases.js";
import type { AnyPlan } from "../../problem/plan.js";
import type { ThreadOptions } from "../engine/session.js";
import { type Choice, type Model, withLimits } from "../model/model.js";
import type { SolveOptions } from "../model/options.js";
import { roughPlan } from "../model/rough-plan.js";
import type { Solver } from "./cost.js";
import { Driver, type Judged } from "./driver.js";
import { cheapestSites, missedBy, withinRadius } from "./reach.js";
import { RowGeneration } from "./row-generation.js";
import { noPlan, withSearcher } from "./searches.js";

function judge(model: Model, { open }: Choice): Judged | undefined {
  const sites = cheapestSites(model, open);
  return sites.includes(-1) ? undefined : { allocation: { sites, splits: new Map() }, loss: open.length };
}

/** Finds the fewest sites that reach everybody. */
export class FewestSolver implements Solver {
  private readonly rows: RowGeneration;
  private readonly within: number;
  /** No cover has fewer sites, whatever the limits. */
  private least = 0;

  constructor(
    { problem }: Model,
    private readonly threading: ThreadOptions,
    { within }: SolveOptions,
  ) {
    checkLengths(problem, "within");
    this.rows = new RowGeneration(threading, "once");
    this.within = within as number;
  }

  async solve(given: Model, options: SolveOptions, startedAt: number): Promise<AnyPlan> {
    const model = withinRadius(given, this.within);
    const { free, forced, shape } = model;
    const [fewest, most] = [forced.length + shape.minOpen, forced.length + shape.maxOpen];
    const allowed = [...free, ...forced];
    const stranded = missedBy(model, allowed);
    if (stranded.length > 0)
      throw unservedError(
        model,
        stranded,
        allowed,
        "allowed",
        this.within <= given.maxDistance ? "within" : undefined,
      );
    const driver = new Driver(
      model,
      { name: "sites", sign: 1, judge: (choice) => judge(model, choice) },
      options,
      startedAt,
    );
    const offerWhole = (open: readonly number[]) =>
      driver.offer({ open: roughPlan(withLimits(model, 0, free.length), open) as number[] });
    driver.raise(Math.max(fewest, this.least));
    offerWhole(model.start ?? []);
    if (driver.bound <= most && !driver.isOver) {
      const bound = await this.rows.cover(driver, model, {
        cutoff: most + 1,
        onPlan: offerWhole,
        onBound: (own) => driver.raise(own),
      });
      this.least = Math.max(this.least, bound);
    }
    await driver.secondStage((subsolve, start) => {
      const tied = { ...withLimits(model, shape.minOpen, start.length - forced.length), start };
      return withSearcher(tied, this.threading, (searcher) => driver.subsolve(searcher, tied, subsolve));
    });
    return driver.conclude(() =>
      driver.bound > most
        ? new InfeasibleError(
            `Reaching every customer \`within\` ${this.within} takes at least ${counted(driver.bound, "site")}, more than ${model.words.most(most)}.`,
          )
        : noPlan(model, false),
    );
  }

  close(): void {}
}
