import { optionError } from "../problem/errors.js";
import { TOPOLOGY } from "./neighbourhood.js";
import { chance, choice, count, real, toggle, type ValuesOf } from "./parameters.js";
import type { Swarm } from "./swarm.js";

interface VelocityDefaults {
  inertia: number;
  finalInertia?: number;
  schedule?: string;
  /** Both c1 and c2. */
  pull: number;
  limit: number;
  /** Whether the limit is a share of each variable's range. */
  isLimitRelative?: boolean;
}

/** The options of chapter 3 of Güner's thesis, which every velocity-based variant takes. */
export function velocityParameters(defaults: VelocityDefaults) {
  const { inertia, finalInertia = 0.4, schedule = "constant", pull, limit, isLimitRelative } = defaults;
  return {
    inertia: real(inertia, "Inertia weight, or where its schedule starts"),
    finalInertia: real(finalInertia, "The other end of the schedule"),
    schedule: choice(schedule, "How inertia changes", [
      "constant",
      "random",
      "linear",
      "geometric",
      "cyclic",
    ]),
    decay: chance(0.975, "Factor of the geometric schedule"),
    period: count(100, "Iterations of one cycle of the cyclic schedule", 2),
    c1: real(pull, "Pull of the personal best"),
    c2: real(pull, "Pull of the neighbourhood's best"),
    constriction: toggle(false, "Clerc's factor; needs c1 + c2 > 4"),
    velocityLimit: real(limit, `Greatest speed${isLimitRelative ? ", as a share of the range" : ""}`, 1e-9),
    model: choice("full", "Which pulls apply", ["full", "social", "cognitive", "selfless"]),
    ...TOPOLOGY,
  };
}

type VelocityValues = ValuesOf<ReturnType<typeof velocityParameters>>;

/** The three weights of the velocity equation, with the model and constriction folded in. */
export class Weights {
  readonly c1: number;
  readonly c2: number;
  private readonly constriction: number;
  private geometric: number;
  private latest = 0;
  private turns = 0;

  /** `horizon` is the share of the run after which a linear schedule ends. */
  constructor(
    private readonly swarm: Swarm,
    private readonly params: VelocityValues,
    private readonly horizon = 1,
  ) {
    const { c1, c2, model, constriction } = params;
    const phi = c1 + c2;
    if (constriction && phi <= 4) {
      throw optionError(
        `Constriction needs c1 + c2 above 4, not ${phi}. Try c1=2.05, c2=2.05 and inertia=1.`,
      );
    }
    this.constriction = constriction ? 2 / (phi - 2 + Math.sqrt(phi * phi - 4 * phi)) : 1;
    this.c1 = model === "social" || model === "selfless" ? 0 : c1 * this.constriction;
    this.c2 = model === "cognitive" ? 0 : c2 * this.constriction;
    this.geometric = params.inertia;
  }

  /** The inertia of the next iteration. Particles that move in turn have that of the first. */
  nextInertia(): number {
    if (this.swarm.mover.particles.first === 0) this.latest = this.scheduled();
    return this.latest;
  }

  private scheduled(): number {
    const { inertia, finalInertia, schedule, decay, period } = this.params;
    if (schedule === "geometric") {
      const current = Math.max(this.geometric, Math.min(inertia, finalInertia));
      this.geometric *= decay;
      return this.constriction * current;
    }
    let share = 0;
    if (schedule === "random") share = this.swarm.random.uniform();
    if (schedule === "cyclic") share = (this.turns++ % period) / (period - 1);
    if (schedule === "linear") share = Math.min(1, this.swarm.run.progress / this.horizon);
    return this.constriction * (inertia + share * (finalInertia - inertia));
  }
}
