// The plan on show: its figures, its map, and how it differs from today's.
import { amount } from "../src/formats/figures.js";
import { compareCost, compareGoal } from "../src/formats/plans/comparison.js";
import { distanceText } from "../src/formats/plans/distances.js";
import { describeGoal, describeProof, goalLabel } from "../src/formats/plans/proof.js";
import { changesBetween } from "../src/formats/plans/sweep-table.js";
import { costOpenSites } from "../src/parallel/costing.js";
import type { FacilityProblem } from "../src/problem/facility.js";
import { counted } from "../src/problem/phrases.js";
import type { AnyEvaluation, AnyPlan, Sweep } from "../src/problem/plan.js";
import { markup } from "../src/report/markup.js";
import { showPlan } from "../src/report/plan/shown.js";
import { byId, fill, inPageWords } from "./dom.js";
import type { Question } from "./question.js";
import { type Forcing, SiteMap } from "./site-map.js";

const MAX_NAMED = 12;
/** Under capacities, costing today's sites is a solve of its own. */
const COSTING_SECONDS = 1;

/** A finished plan, with all that a download of it needs. */
export interface Solved {
  problem: FacilityProblem;
  options: Question["options"];
  plan: AnyPlan;
  sweep?: Sweep;
  today?: AnyEvaluation;
}

const names = (ids: string[]): string =>
  ids.slice(0, MAX_NAMED).join(", ") + (ids.length > MAX_NAMED ? `, and ${ids.length - MAX_NAMED} more` : "");

export class Answer {
  solved: Solved | undefined;
  readonly forced = new Map<string, Forcing>();
  private readonly map: SiteMap;

  constructor(
    problem: FacilityProblem,
    public today: string[] | undefined,
    onForce: () => void,
  ) {
    this.map = new SiteMap(problem, (id) => {
      const forcing = this.forced.get(id);
      if (forcing === "closed") this.forced.delete(id);
      else this.forced.set(id, forcing ? "closed" : "open");
      onForce();
    });
    this.showNone("Searching…");
  }

  /** Makes the plan on show today's or, if there is one already, lets that go. */
  togglePin(): void {
    this.today = this.today ? undefined : this.solved?.plan.open;
    if (this.solved) void this.show({ ...this.solved, today: undefined });
    else this.enable();
  }

  showNone(why: string): void {
    this.solved = undefined;
    for (const id of ["comparison", "remarks"]) fill(id, markup``);
    fill("verdict", markup`${why}`);
    this.map.draw([], this.forced, {});
    this.enable();
  }

  /** The best sites so far of a search that goes on. */
  showSearch({ open = [], cost }: { open?: string[]; cost: number }, by = ""): void {
    if (!(cost < Infinity)) return;
    this.solved = undefined;
    fill("verdict", markup`<b>${amount(cost)}</b>${counted(open.length, "site")} open${by}. Searching…`);
    this.map.draw(open, this.forced, { today: this.today });
    this.enable();
  }

  async show(solved: Solved, by = ""): Promise<void> {
    const { problem, plan } = solved;
    const shown = showPlan(problem, plan);
    const { distances } = shown;
    const goal = plan.goal && `${goalLabel(plan.goal)}: ${describeGoal(problem, plan.goal, plan)}`;
    const facts = [
      goal && `Cost ${amount(plan.cost)}`,
      `${counted(plan.open.length, "site")} open${by}`,
      plan.unserved?.length && `${counted(plan.unserved.length, "customer")} unserved`,
      distances &&
        `Mean distance ${distanceText(problem, distances.mean)}, greatest ${distanceText(problem, distances.greatest)}`,
      `The plan is ${describeProof(plan, true)}.`,
    ];
    fill("verdict", markup`<b>${goal ?? `Cost ${amount(plan.cost)}`}</b>${facts.filter(Boolean).join(". ")}`);
    const warnings = plan.warnings
      .filter((warning) => !problem.doubts?.includes(warning))
      .map((warning) => markup`<p class="warning">${inPageWords(warning)}</p>`);
    fill("remarks", markup`<p><b>Open:</b> ${names(plan.open)}</p>${warnings}`);
    this.solved = solved;
    this.map.draw(plan.open, this.forced, { shown, today: this.today, fixedCosts: problem.fixedCosts });
    this.enable();
    await this.compare(solved);
  }

  private async compare(solved: Solved): Promise<void> {
    const [{ problem, plan, options }, open] = [solved, this.today];
    if (!open) return fill("comparison", markup``);
    const today = await costOpenSites(problem, { open }, options, COSTING_SECONDS).catch(() => undefined);
    if (this.solved !== solved) return;
    solved.today = today;
    const { opens, closes } = changesBetween(open, plan.open);
    const rows = {
      Today: today
        ? compareGoal(problem, today, plan)
        : "its sites do not serve every customer under these rules",
      "Today’s cost": today && compareCost(today, plan, true),
      Opens: names(opens) || "none",
      Closes: names(closes) || "none",
    };
    fill(
      "comparison",
      markup`${Object.entries(rows).map(([name, text]) => text && markup`<dt>${name}</dt><dd>${text}</dd>`)}`,
    );
  }

  private enable(): void {
    byId("download").disabled = !this.solved;
    byId("pin").disabled = !this.solved && !this.today;
    byId("pin").textContent = this.today ? "Unpin today’s" : "Pin as today’s";
    byId("release").hidden = this.forced.size === 0;
  }
}
