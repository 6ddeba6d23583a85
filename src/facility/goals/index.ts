// A goal is a series of programs. It asks `Searchers` to search each, and knows no formulation.

import type { Searchers } from "../engine/searchers.js";
import type { Solver } from "../engine/solver.js";
import { type Accepts, insistOn } from "../program/accepts.js";
import type { SolveOptions } from "../program/options.js";
import type { Program } from "../program/program.js";
import { CoverageSolver } from "./coverage.js";
import { FarthestSolver } from "./farthest.js";
import { FewestSolver } from "./fewest.js";
import { ShareSolver } from "./share.js";

/** Each goal derives its programs and its bounds by what these rules mean. */
const GOALS: Accepts = {
  objectives: ["cost"],
  rules: ["open", "closed", "minOpen", "maxOpen", "reach", "forbidden", "capacity", "limit"],
};

const SOLVERS = { coverage: CoverageSolver, sites: FewestSolver, farthest: FarthestSolver };

/** For any goal but cost. */
export function goalSolver(program: Program, searchers: Searchers, options: SolveOptions): Solver {
  insistOn(GOALS, program, `\`goal\` "${options.goal}"`);
  const Own = options.share === undefined ? SOLVERS[options.goal as keyof typeof SOLVERS] : ShareSolver;
  const solverFor = (own: Program, given: SolveOptions) => goalSolver(own, searchers, given);
  return new Own(program, { searchers, solverFor }, options);
}
