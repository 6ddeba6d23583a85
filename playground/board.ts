import { amount } from "../src/formats/figures.js";
import { describeProof } from "../src/formats/plans/proof.js";
import type { FacilityProblem, Plan } from "../src/index.js";
import { counted } from "../src/problem/phrases.js";
import type { Sourcing } from "../src/problem/plan.js";
import { colourOf, markup } from "../src/report/markup.js";
import { byId, fill, showError } from "./dom.js";
import { isOver, type Lane, race } from "./race.js";
import { type Forcing, SiteMap } from "./site-map.js";
import { costOf, drawBits, drawStandings, listLanes } from "./standings.js";

/** One problem on show: its forced sites, and the latest race on it. */
export class Board {
  /** The finished plan of the lane that is watched. */
  plan: Plan | undefined;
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
    const capacities = (byId("capacities").value || undefined) as Sourcing | undefined;
    const checked = [...byId("algorithms").querySelectorAll<HTMLInputElement>(":checked")].map(
      ({ value }) => value,
    );
    // No published variant has a rule for capacities.
    const algorithms = capacities ? ["hybrid"] : checked;
    if (algorithms.length === 0) return showError("Choose at least one algorithm.");
    this.leave();
    const running = new AbortController();
    this.running = running;
    const number = (id: string) => (byId(id).value === "" ? undefined : byId(id).valueAsNumber);
    const named = (forcing: Forcing) =>
      [...this.forced.keys()].filter((id) => this.forced.get(id) === forcing);
    const budget = { iterations: number("iterations"), seed: number("seed"), threads: number("threads") };
    const limits = {
      maxOpen: number("max-open"),
      open: named("open"),
      closed: named("closed"),
      capacities,
      capacity: capacities && number("capacity"),
    };
    this.lanes = [];
    listLanes(algorithms);
    this.setBusy(true);
    await race(this.problem, algorithms, { ...budget, ...limits, signal: running.signal }, (lanes) => {
      if (this.running !== running) return;
      this.lanes = lanes;
      this.draw();
    });
    if (this.running === running) this.setBusy(false);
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
    void this.solve();
  }

  private force(id: string): void {
    const current = this.forced.get(id);
    if (current === "closed") this.forced.delete(id);
    else this.forced.set(id, current ? "closed" : "open");
    void this.solve();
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
    this.plan = isOver(watched) ? watched.plan : undefined;
    const open = this.plan?.open ?? frame?.open ?? [];
    const status = this.plan
      ? `The plan is ${describeProof(this.plan)}. ${this.plan.warnings.join(" ")}`
      : "Searching…";
    const cost = this.plan?.cost ?? costOf(watched);
    const summary = markup`<b>${amount(cost)}</b>${counted(open.length, "site")} open, by ${watched.algorithm}. ${status}`;
    fill("verdict", cost < Infinity ? summary : markup`${watched.error ? "No plan." : status}`);
    showError(lanes.find(({ error }) => error)?.error);
    byId("download").disabled = !this.plan;
    this.map.draw(open, this.forced, this.plan?.capacities && this.plan);
    drawStandings(lanes, watched);
    drawBits(frame?.particles ?? [], colourOf(lanes.indexOf(watched)));
  }
}
