import { checkLengths, unservedError } from "../../problem/allowed.js";
import { InfeasibleError } from "../../problem/errors.js";
import { counted } from "../../problem/phrases.js";
import type { AnyPlan } from "../../problem/plan.js";
import type { Solver } from "../engine/solver.js";
import type { Request } from "../program/build.js";
import { withinRadius, withLimits } from "../program/changes.js";
import type { Choice } from "../program/hints.js";
import type { SolveOptions } from "../program/options.js";
import type { Program } from "../program/program.js";
import { roughPlan } from "../program/rough-plan.js";
import { meanDegree } from "../program/structure.js";
import type { Judged } from "./candidate.js";
import { FIRST_EFFORT } from "./capacitated-covers.js";
import { raiseToServeAll } from "./cheap-bounds.js";
import type { Covers, Question } from "./covers.js";
import { Driver } from "./driver.js";
import { ROW_GENERATION, WALKED_PAIRS } from "./parameters.js";
import { cheapestSites, isMonotone, missedBy } from "./reach.js";
import { sampledBound } from "./sampled-bound.js";
import { coversFor } from "./searched-covers.js";
import { type Context, inStages } from "./stages.js";

function judge(program: Program, { open, allocation }: Choice): Judged | undefined {
  if (program.capacities) return allocation && { allocation, loss: open.length };
  const sites = cheapestSites(program, open);
  return sites.includes(-1) ? undefined : { allocation: { sites, splits: new Map() }, loss: open.length };
}

/** Finds the fewest sites that reach everybody. */
export class FewestSolver implements Solver {
  private readonly covers: Covers;
  private readonly within: number;
  /** No cover has fewer sites, whatever the limits. */
  private least = 0;

  constructor(
    program: Program,
    private readonly context: Context,
    { within }: SolveOptions,
  ) {
    checkLengths(program.problem, "within");
    this.covers = coversFor(program, context.searchers, "sites");
    this.within = within as number;
  }

  async solve(request: Request): Promise<AnyPlan> {
    const [{ program: given }, { searchers }] = [request, this.context];
    const program = withinRadius(given, this.within);
    const { free, forced, shape } = program;
    const [fewest, most] = [forced.length + shape.minOpen, forced.length + shape.maxOpen];
    const allowed = [...free, ...forced];
    const stranded = missedBy(program, allowed);
    if (stranded.length > 0)
      throw unservedError(
        program,
        stranded,
        allowed,
        "allowed",
        this.within <= given.maxDistance ? "within" : undefined,
      );
    const driver = new Driver(
      { ...request, program },
      { name: "sites", sign: 1, judge: (choice) => judge(program, choice) },
    );
    function offerWhole(choice: Choice): void {
      const open = program.capacities
        ? undefined
        : roughPlan(withLimits(program, 0, free.length), choice.open);
      driver.offer(open ? { open } : choice, open?.length);
    }
    const cover = async (question: Pick<Question, "cutoff" | "effort" | "target">) => {
      const onBound = (own: number) => driver.raise(own);
      this.least = Math.max(
        this.least,
        await this.covers.cover(driver, program, { ...question, onPlan: offerWhole, onBound }),
      );
    };
    driver.raise(Math.max(fewest, this.least));
    offerWhole({ open: driver.start ?? [] });
    const isOpen = () => driver.bound <= most && !driver.isOver;
    async function exact(): Promise<void> {
      if (!isMonotone(program)) return cover({});
      if (program.capacities && !driver.best) await cover({ cutoff: most + 1, effort: FIRST_EFFORT });
      if (!program.capacities) {
        if (isSampled && isOpen())
          driver.raise(await sampledBound(driver, program, searchers, Math.min(most + 1, driver.loss)));
        if (isOpen() || (!driver.best && driver.bound <= most)) await cover({ cutoff: most + 1 });
        return;
      }
      for (let count = Math.min(most, driver.loss - 1); isOpen(); count = driver.loss - 1) {
        await cover({ cutoff: count + 1, target: count });
        if (driver.loss > count) return;
      }
    }
    const pairs = meanDegree(program) * shape.customers;
    const isSampled = pairs > ROW_GENERATION.sites.allUpToPairs;
    const raiseCheaply = () => raiseToServeAll(driver, program);
    const needsWalk = program.capacities || !isMonotone(program);
    if (needsWalk || pairs > WALKED_PAIRS)
      await inStages(driver, this.context, {
        walk: { aim: "sites" },
        share: needsWalk || isSampled ? "most" : "some",
        raiseCheaply,
        exact,
      });
    else await exact();
    await driver.secondStage((subsolve, incumbent) => {
      const start = incumbent.open;
      const tied = withLimits(program, shape.minOpen, start.length - forced.length);
      return searchers.lend(tied, (searcher) =>
        driver.subsolve(searcher, tied, { ...subsolve, hints: { start, incumbent } }),
      );
    });
    return driver.conclude(() =>
      driver.bound > most
        ? new InfeasibleError(
            `Reaching every customer \`within\` ${this.within}${program.capacities ? ", and within the capacities," : ""} takes at least ${counted(driver.bound, "site")}, more than ${program.words.most(most)}.`,
          )
        : searchers.noPlan(program, false),
    );
  }

  close(): void {}
}
