import { checkLengths, unservedError } from "../../problem/allowed.js";
import { InfeasibleError } from "../../problem/errors.js";
import { counted } from "../../problem/phrases.js";
import type { AnyPlan } from "../../problem/plan.js";
import { noPlanError } from "../engine/found.js";
import type { Choice } from "../engine/progress.js";
import { withSearcher } from "../engine/searcher.js";
import type { Staffing } from "../engine/session.js";
import { type Model, withLimits } from "../model/model.js";
import type { SolveOptions } from "../model/options.js";
import { roughPlan } from "../model/rough-plan.js";
import type { Solver } from "./cost.js";
import { type Judged, Pursuit } from "./driver.js";
import { cheapestSites, missedBy, withinRadius } from "./reach.js";
import { Watchlist } from "./row-generation.js";

function judge(model: Model, { open }: Choice): Judged | undefined {
  const sites = cheapestSites(model, open);
  return sites.includes(-1) ? undefined : { allocation: { sites, splits: new Map() }, loss: open.length };
}

/** Finds the fewest sites that reach everybody. */
export class FewestSolver implements Solver {
  private readonly watchlist: Watchlist;
  private readonly within: number;
  /** No cover has fewer sites, whatever the limits. */
  private least = 0;

  constructor(
    { problem }: Model,
    private readonly staffing: Staffing,
    { within }: SolveOptions,
  ) {
    checkLengths(problem, "within");
    this.watchlist = new Watchlist(staffing, "once");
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
    const pursuit = new Pursuit(
      model,
      { name: "sites", sign: 1, judge: (choice) => judge(model, choice) },
      options,
      startedAt,
    );
    const offerWhole = (open: readonly number[]) =>
      pursuit.offer({ open: roughPlan(withLimits(model, 0, free.length), open) as number[] });
    pursuit.raise(Math.max(fewest, this.least));
    offerWhole(model.start ?? []);
    if (pursuit.bound <= most && !pursuit.isOver) {
      const bound = await this.watchlist.cover(pursuit, model, {
        cutoff: most + 1,
        onPlan: offerWhole,
        onBound: (own) => pursuit.raise(own),
      });
      this.least = Math.max(this.least, bound);
    }
    await pursuit.cheapen((leg, start) => {
      const tied = { ...withLimits(model, shape.minOpen, start.length - forced.length), start };
      return withSearcher(tied, this.staffing, (searcher) => pursuit.follow(searcher, tied, leg));
    });
    return pursuit.conclude(() =>
      pursuit.bound > most
        ? new InfeasibleError(
            `Reaching every customer \`within\` ${this.within} takes at least ${counted(pursuit.bound, "site")}, more than \`maxOpen\` ${most}.`,
          )
        : noPlanError(model, false),
    );
  }

  close(): void {}
}
