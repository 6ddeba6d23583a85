import type { Allocation } from "../../problem/allocation.js";
import type { AnyEvaluation } from "../../problem/plan.js";
import { costSites } from "../../problem/plan-cost.js";
import type { Program } from "../program/program.js";

/** How a plan does on a goal. Less is better, on `loss` first, then on `unserved`. */
export interface Judged {
  allocation: Allocation;
  loss: number;
  /** The demand that has no site at all. */
  unserved?: number;
}

/** A plan for a goal. To judge it and to cost it each take a pass over all customers, so they wait until they are wanted. */
export class Candidate {
  private judgement: Judged | undefined;
  private costing: AnyEvaluation | undefined;

  /** `claimed` is its loss, as far as rounding lets a search know that. */
  constructor(
    private readonly program: Program,
    readonly open: number[],
    private readonly judge: () => Judged,
    private readonly claimed: number,
  ) {}

  get loss(): number {
    return this.judgement?.loss ?? this.claimed;
  }

  get judged(): Judged {
    this.judgement ??= this.judge();
    return this.judgement;
  }

  get evaluation(): AnyEvaluation {
    this.costing ??= costSites(this.program, this.open, this.judged.allocation);
    return this.costing;
  }
}
