import type { AnyPlan } from "../../problem/plan.js";
import type { Searching } from "../engine/searcher.js";
import type { Solver } from "../engine/solver.js";
import type { Request } from "../program/build.js";
import { withLimits, withOffset } from "../program/changes.js";
import type { Choice } from "../program/hints.js";
import type { SolveOptions } from "../program/options.js";
import type { Program } from "../program/program.js";
import { roughPlan } from "../program/rough-plan.js";
import { coverageFirst, type Priced } from "./big-m.js";
import { Holdings } from "./cheap-bounds.js";
import { Driver } from "./driver.js";
import { greedyCover } from "./greedy.js";
import { withoutLimits } from "./implied-count.js";
import { MaximalCovers, warnOfUnserved } from "./maximal-covers.js";
import { type Context, inStages } from "./stages.js";

/** Sums of demand that differ by less than this share are the same. */
const TIE = 1e-12;

/** Finds the most demand within reach of an open site. Whoever is beyond it is served too, where some site can. */
export class CoverageSolver implements Solver {
  private readonly covers: MaximalCovers;
  private tied: Priced | undefined;
  private secondSearcher: Searching | undefined;

  constructor(
    private readonly widest: Program,
    private readonly context: Context,
    { within }: SolveOptions,
  ) {
    this.covers = new MaximalCovers(widest, context.searchers, within as number);
  }

  async solve(request: Request): Promise<AnyPlan> {
    const { program } = request;
    const { covers } = this;
    const { within, demands, total } = covers;
    function judge(choice: Choice) {
      const measured = covers.measure(program, choice);
      return measured && { ...measured, loss: -measured.covered };
    }
    const driver = new Driver(request, {
      name: "coverage",
      sign: -1,
      cancellation: total,
      tie: TIE,
      leavesOut: program.maxDistance === Infinity,
      judge,
    });
    const most = program.forced.length + withoutLimits(program).shape.maxOpen;
    driver.raise(-Math.min(total, new Holdings(program).mostServedBy(most)));
    const exact = async () => {
      const reachable = await covers.prepare(driver);
      if (reachable === undefined) return;
      const onBound = (bound: number) => driver.raise(bound);
      const onPlan = (choice: Choice, cost?: number) => driver.offer(choice, cost);
      const start = driver.best?.open ?? driver.start;
      onBound(-reachable);
      onBound(await covers.search(driver, program.shape.maxOpen, start, { onPlan, onBound }));
    };
    const offerGreedy = () => driver.offer(greedyCover(program, demands, within, Infinity));
    if (driver.start) driver.offer({ open: driver.start });
    if (covers.isPlain) await exact();
    else
      await inStages(driver, this.context, {
        walk: { aim: "coverage", within },
        share: "most",
        offerGreedy,
        exact,
      });
    if (!driver.best) offerGreedy();
    if (!driver.best) driver.offer({ open: roughPlan(program, driver.start) ?? [] });
    await driver.secondStage(
      async (subsolve, { open: start }) => {
        this.tied ??= await driver.prepare(coverageFirst(this.widest, within, demands));
        if (!this.tied) return;
        this.secondSearcher ??= this.context.searchers.open(this.tied.program);
        // Without the big-M costs of the best plan, the tolerance of a proof is a share of money alone.
        const offset = -this.tied.rate * (total + driver.loss);
        const limited = withLimits(this.tied.program, program.shape.minOpen, program.shape.maxOpen);
        return driver.subsolve(this.secondSearcher, withOffset(limited, offset), {
          ...subsolve,
          hints: { start },
        });
      },
      (open) => covers.mayTie(open),
    );
    return warnOfUnserved(driver.conclude(() => this.context.searchers.noPlan(program, false)));
  }

  close(): void {
    this.covers.close();
    this.secondSearcher?.close();
  }
}
