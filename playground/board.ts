import { amount } from "../src/formats/figures.js";
import { describeGoal, describeProof, goalLabel } from "../src/formats/plans/proof.js";
import { type FacilityProblem, type Sweep, sweep } from "../src/index.js";
import { messageOf } from "../src/problem/errors.js";
import { counted } from "../src/problem/phrases.js";
import type { AnyPlan } from "../src/problem/plan.js";
import { colourOf, markup } from "../src/report/markup.js";
import { chosenAlgorithms, chosenOptions, numberIn } from "./controls.js";
import { showCurve } from "./curve.js";
import { byId, fill, showError } from "./dom.js";
import { isOver, type Lane, race } from "./race.js";
import { type Forcing, SiteMap } from "./site-map.js";
import { costOf, drawBits, drawStandings, listLanes } from "./standings.js";

/** One problem on show: its forced sites, and the latest race or sweep on it. */
export class Board {
  /** The finished plan of the lane that is watched, or the one that is picked from a sweep. */
  plan: AnyPlan | undefined;
  swept: Sweep | undefined;
  private readonly forced = new Map<string, Forcing>();
  private readonly map: SiteMap;
  private lanes: Lane[] = [];
  private picked: string | undefined;
  private running: AbortController | undefined;

  constructor(readonly problem: FacilityProblem) {
    this.map = new SiteMap(problem, (id) => this.force(id));
    this.map.draw([], this.forced);
  }

  async solve(): Promise<void> {
    const options = { ...chosenOptions(), maxOpen: numberIn("max-open"), iterations: numberIn("iterations") };
    const algorithms = chosenAlgorithms(options);
    if (algorithms.length === 0) return showError("Choose at least one algorithm.");
    const { running, limits } = this.begin(algorithms);
    await race(this.problem, algorithms, { ...options, ...limits }, (lanes) => {
      if (this.running !== running) return;
      this.lanes = lanes;
      this.draw();
    });
    if (this.running === running) this.setBusy(false);
  }

  async sweep(): Promise<void> {
    const { running, limits } = this.begin([]);
    const range = { from: numberIn("from") as number, to: numberIn("to") as number };
    const onProgress = ({ count }: { count: number }) =>
      this.running === running && fill("verdict", markup`Searching for the best ${counted(count, "site")}…`);
    const outcome = await sweep(this.problem, { ...chosenOptions(), ...range, ...limits, onProgress }).catch(
      messageOf,
    );
    if (this.running !== running) return;
    if (typeof outcome === "string") {
      showError(outcome);
      fill("verdict", markup`No plan.`);
    } else {
      this.swept = outcome;
      showCurve(outcome, (plan) => this.show(plan, plan, plan.algorithm));
    }
    this.setBusy(false);
  }

  stop(): void {
    this.running?.abort();
  }

  /** Stops the race, and draws no more of it. */
  leave(): void {
    this.stop();
    this.running = undefined;
    this.setBusy(false);
  }

  watch(algorithm: string): void {
    this.picked = algorithm;
    this.draw();
  }

  release(): void {
    this.forced.clear();
    this.repeat();
  }

  private repeat(): void {
    void (this.swept ? this.sweep() : this.solve());
  }

  /** Clears the board for a race of these algorithms or, with none, a sweep. */
  private begin(algorithms: string[]) {
    this.leave();
    const running = new AbortController();
    const named = (forcing: Forcing) =>
      [...this.forced.keys()].filter((id) => this.forced.get(id) === forcing);
    this.running = running;
    this.lanes = [];
    this.plan = this.swept = undefined;
    listLanes(algorithms);
    fill("curve", markup``);
    showError(undefined);
    byId("download").disabled = true;
    byId("lanes").hidden = algorithms.length === 0;
    byId("race-heading").textContent = algorithms.length === 0 ? "Sweep" : "Standings";
    this.setBusy(true);
    return { running, limits: { open: named("open"), closed: named("closed"), signal: running.signal } };
  }

  private force(id: string): void {
    const current = this.forced.get(id);
    if (current === "closed") this.forced.delete(id);
    else this.forced.set(id, current ? "closed" : "open");
    this.repeat();
  }

  private setBusy(isBusy: boolean): void {
    byId("stop").disabled = !isBusy;
    byId("release").hidden = this.forced.size === 0;
    byId("verdict").setAttribute("aria-busy", String(isBusy));
  }

  /** Shows the lane that the visitor picked, or else the leader. */
  private draw(): void {
    const { lanes } = this;
    if (lanes.length === 0) return;
    const leader = lanes.reduce((best, lane) =>
      costOf(lane) < costOf(best) - 1e-9 * Math.abs(costOf(lane)) ? lane : best,
    );
    const watched = lanes.find(({ algorithm }) => algorithm === this.picked) ?? leader;
    const frame = watched.shown.at(-1);
    const plan = isOver(watched) ? watched.plan : undefined;
    this.show(plan, plan ?? { open: frame?.open ?? [], cost: costOf(watched) }, watched.algorithm);
    if (watched.error) fill("verdict", markup`No plan.`);
    showError(lanes.find(({ error }) => error)?.error);
    drawStandings(lanes, watched);
    drawBits(frame?.particles ?? [], colourOf(lanes.indexOf(watched)));
  }

  private show(
    plan: AnyPlan | undefined,
    { open, cost }: Pick<AnyPlan, "open" | "cost">,
    algorithm: string,
  ): void {
    const goal =
      plan?.goal && `${goalLabel(plan.goal)}: ${describeGoal(this.problem, plan.goal, plan.within)}. `;
    const unserved = plan?.unserved?.length ? `${counted(plan.unserved.length, "customer")} unserved. ` : "";
    const status = plan
      ? `${goal ?? ""}${unserved}The plan is ${describeProof(plan)}. ${plan.warnings.join(" ")}`
      : "Searching…";
    fill(
      "verdict",
      cost < Infinity
        ? markup`<b>${amount(cost)}</b>${counted(open.length, "site")} open, by ${algorithm}. ${status}`
        : markup`${status}`,
    );
    this.plan = plan;
    byId("download").disabled = !plan;
    this.map.draw(open, this.forced, plan);
  }
}
