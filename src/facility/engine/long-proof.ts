import { settleBound } from "../../problem/plan.js";
import { verifiedCost } from "../program/check.js";
import type { Choice, Hints } from "../program/hints.js";
import type { Program } from "../program/program.js";
import type { LoadedModel } from "./loaded-model.js";
import type { RemoteWorkers } from "./supervisor.js";
import type { SavedTree } from "./tree.js";

export type CostedChoice = Choice & { cost: number };

/** Where a search stands, as plain data. Down to `isOver` it is in the problem's own terms, which hold for any release. */
export interface SavedSearch {
  /** Whether its plans say who serves whom. One that does not may be of a search with a rule left out. */
  assigns: boolean;
  plan?: CostedChoice;
  /** The incumbent that the costs were loaded with, which has shaped them. */
  basis?: CostedChoice;
  bound: number;
  rootBound?: number;
  /** The cancellation, under its name in the stored format. */
  credit: number;
  nodes: number;
  isProven: boolean;
  isOver: boolean;
  /** The tree and the prover mean something only for costs of this layout. */
  layout: string;
  tree?: SavedTree;
  prover?: unknown;
}

/** What a worker needs to lay the costs out as they are here. */
export interface ProofSubject {
  formulation: string;
  program: Program;
  incumbent: Hints["incumbent"];
  layout: string;
}

/** Keeps a proof beyond its process, and brings it workers on other machines. That is the business of src/node. */
export interface LongProof {
  readonly saved: SavedSearch | undefined;
  /** The program that it was opened for, with its costs in the form that the saved search has. */
  readonly program: Program | undefined;
  /** Whether it is time to save again. */
  readonly isDue: boolean;
  save(search: SavedSearch): void;
  /** The error for a saved search that does not hold. */
  damaged(why: string): Error;
  readonly warnings: Set<string>;
  /** Workers for the tree of a program, if there are any to be had. */
  workersFor(subject: ProofSubject): RemoteWorkers | undefined;
  close(): Promise<void>;
}

/** All that says what the sites and multipliers of a node stand for. */
export function layoutOf(
  formulation: string,
  { program, shape, offset, floor, ceiling, isIntegral }: LoadedModel,
): string {
  const sizes = Object.entries(shape).sort(([a], [b]) => (a < b ? -1 : 1));
  return JSON.stringify([
    formulation,
    sizes,
    offset,
    floor,
    ceiling,
    isIntegral,
    program.forced,
    program.free,
  ]);
}

/** The saved search of this kind, if there is one, with its plans costed again. */
export function resumed(
  longProof: LongProof | undefined,
  program: Program,
  assigns: boolean,
): SavedSearch | undefined {
  if (longProof?.saved?.assigns !== assigns) return undefined;
  const { saved } = longProof;
  const [plan] = [saved.plan, saved.basis].map((own) => {
    if (!own) return undefined;
    const cost = verifiedCost(program, own, own.cost, saved.credit);
    if (cost === undefined) throw longProof.damaged("its plan breaks a rule, or costs more than it says");
    try {
      settleBound(saved.bound, cost, saved.credit);
    } catch {
      throw longProof.damaged("its bound is above the cost of its plan");
    }
    return { ...own, cost };
  });
  return { ...saved, plan };
}
