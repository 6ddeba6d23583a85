import { InfeasibleError } from "../../problem/errors.js";
import type { AnyPlan } from "../../problem/plan.js";
import { PRUNING_TOLERANCE } from "../engine/parameters.js";
import type { Solver } from "../engine/solver.js";
import type { Request } from "../program/build.js";
import { withinRadius } from "../program/changes.js";
import type { Choice } from "../program/hints.js";
import type { SolveOptions } from "../program/options.js";
import type { Program } from "../program/program.js";
import { checkReached } from "../reductions/dominance.js";
import { narrow } from "./bisection.js";
import { Holdings, raiseToServeAll } from "./cheap-bounds.js";
import { cheapenShare } from "./cheapest-share.js";
import { Driver } from "./driver.js";
import { FewestSolver } from "./fewest.js";
import { greedyCover } from "./greedy.js";
import { MaximalCovers, warnOfUnserved } from "./maximal-covers.js";
import { cheapestSites, isMonotone } from "./reach.js";
import { type AskedShare, beyondReach, noShare } from "./share-errors.js";
import { type Context, inStages } from "./stages.js";

/** Each pass narrows the count down with this effort for each trial. */
const EFFORTS = [0.002, 0.05];

/** The parts of a demand that is split are quotients, and so never exact. */
const SPLIT_ROUNDING = 1e-12;

const COUNTS = {
  between: (low: number, high: number, share: number) =>
    high < Infinity ? Math.floor(low + share * (high - low)) : 2 * low,
  after: (count: number) => count + 1,
};

/** The least demand that counts as the share. One that is met exactly is met, whatever the rounding of the sums. */
function requiredDemand({ total, roundingError }: MaximalCovers, share: number, isSplit: boolean): number {
  const eased = share * (total * (1 - (isSplit ? SPLIT_ROUNDING : 4 * Number.EPSILON)) - 2 * roundingError);
  return roundingError === 0 && !isSplit ? Math.ceil(eased) : eased;
}

/** Finds the fewest sites that reach a share of the demand, by asking of one count after another how much it can reach. */
export class ShareSolver implements Solver {
  private readonly covers: MaximalCovers;
  private readonly asked: AskedShare;
  private readonly required: number;
  /** Where the share leaves nobody out, a set cover has the better bound. */
  private readonly everybody: Solver | undefined;

  constructor(
    widest: Program,
    private readonly context: Context,
    options: SolveOptions,
  ) {
    this.covers = new MaximalCovers(widest, context.searchers, options.within as number);
    const share = options.share as number;
    this.asked = { share, within: this.covers.within, total: this.covers.total };
    this.required = requiredDemand(this.covers, share, widest.capacities?.sourcing === "split");
    const isWhole = share === 1 && this.covers.demands.every((demand) => demand > 0);
    this.everybody = isWhole ? new FewestSolver(widest, context, options) : undefined;
  }

  async solve(request: Request): Promise<AnyPlan> {
    const { program } = request;
    const { covers, required } = this;
    if (this.everybody)
      return this.everybody.solve(request).catch((error) => {
        throw error.customers?.length > 0
          ? beyondReach(this.asked, this.reachedBy(program), error.customers)
          : error;
      });
    if (program.maxDistance < Infinity) checkReached(program);
    function judge(choice: Choice) {
      const measured = covers.measure(program, choice);
      return measured && measured.covered >= required ? { ...measured, loss: choice.open.length } : undefined;
    }
    const driver = new Driver(request, {
      name: "sites",
      sign: 1,
      leavesOut: program.maxDistance === Infinity,
      judge,
    });
    const most = program.forced.length + program.shape.maxOpen;
    driver.raise(program.forced.length + program.shape.minOpen);
    const { within, demands } = covers;
    const near = withinRadius(program, within);
    const reachable = this.reachedBy(program);
    if (reachable + covers.roundingError < required) throw beyondReach(this.asked, reachable);
    if (driver.start) driver.offer({ open: driver.start });
    const slack = covers.roundingError / covers.total || 0;
    let ceiling: number | undefined;
    function raiseTo(holdings: Holdings | undefined): void {
      driver.raise(holdings?.fewestFor(required) ?? 0);
      if (driver.bound > most) ceiling ??= holdings?.mostServedBy(most);
    }
    raiseTo(new Holdings(near, slack));
    await inStages(driver, this.context, {
      walk: { aim: "sites", within, required },
      share: !covers.isPlain ? "most" : isMonotone(program) ? "first" : "some",
      offerGreedy: () => driver.offer(greedyCover(program, demands, within, required)),
      async raiseCheaply() {
        raiseTo(await driver.prepare(Holdings.withReach(near, demands, slack)));
        if (program.maxDistance < Infinity && driver.best) await raiseToServeAll(driver, program);
      },
      exact: async () => {
        if ((await covers.prepare(driver)) !== undefined)
          ceiling = (await this.search(driver, program)) ?? ceiling;
      },
    });
    if (!driver.best && driver.bound <= most) driver.offer({ open: [...program.free] });
    await driver.secondStage(
      (subsolve, best) =>
        cheapenShare(driver, program, {
          covers,
          searchers: this.context.searchers,
          subsolve,
          best,
          required,
        }),
      () => !covers.isLarge,
    );
    return warnOfUnserved(
      driver.conclude(() => noShare(this.asked, program, driver.bound > most ? ceiling : undefined)),
    );
  }

  close(): void {
    this.covers.close();
  }

  /** Returns a limit on what the most sites reach, if that is known to fall short. */
  private async search(driver: Driver, program: Program): Promise<number | undefined> {
    const most = program.forced.length + program.shape.maxOpen;
    let ceiling: number | undefined;
    const attempt = async (count: number, effort: number) => {
      const limit = await this.attempt(driver, program, Math.min(most, count), effort);
      if (count >= most && driver.bound > most) ceiling = limit;
    };
    for (const effort of EFFORTS)
      await narrow(
        driver,
        { ...COUNTS, greatest: most, attempt: (count) => attempt(count, effort) },
        Infinity,
      );
    for (let before = NaN; driver.loss !== before && driver.bound <= most && !driver.isOver; ) {
      before = driver.loss;
      await attempt(driver.loss - 1, Infinity);
    }
    return ceiling;
  }

  /** Looks for `count` sites that reach the share. Returns a limit on what they can, which may prove that none do. */
  private async attempt(driver: Driver, program: Program, count: number, effort: number): Promise<number> {
    const { covers, required } = this;
    const margin = covers.roundingError;
    // A node that is pruned must lie clearly under the share, and a whole demand is then a whole unit under it.
    const short =
      margin === 0 && Number.isInteger(required) ? required - 1 : required * (1 - 3 * PRUNING_TOLERANCE);
    // If all the sites fall short, the error says by how much.
    const isAll = count === program.forced.length + program.free.length;
    let limit = Infinity;
    function onBound(bound: number): boolean {
      limit = Math.min(limit, -bound);
      return !isAll && limit + margin < required;
    }
    function onPlan(choice: Choice, cost?: number): void {
      if (cost === undefined || -cost + margin >= required)
        driver.offer(
          choice,
          cost !== undefined && -cost - margin >= required ? choice.open.length : undefined,
        );
    }
    // Where a count may have no plan at all, only a search with no cutoff can prove that.
    const cutoff =
      program.maxDistance === Infinity && isMonotone(program) && !isAll ? -short + 2 * margin : undefined;
    const terms = { effort, cutoff, target: -required, onPlan, onBound };
    try {
      onBound(await covers.search(driver, count - program.forced.length, driver.best?.open, terms));
    } catch (error) {
      if (!(error instanceof InfeasibleError)) throw error;
      // It speaks of this count alone.
      if (error.proven) limit = -Infinity;
    }
    if (limit + margin < required) driver.raise(count + 1);
    return limit;
  }

  /** The demand that all the sites together reach. */
  private reachedBy(program: Program): number {
    const { demands, within } = this.covers;
    const sites = cheapestSites(withinRadius(program, within), [...program.free, ...program.forced]);
    return demands.reduce((sum, demand, customer) => (sites[customer] < 0 ? sum : sum + demand), 0);
  }
}
