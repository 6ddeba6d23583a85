import { costSites } from "../../problem/plan-cost.js";
import type { Searching } from "../engine/searcher.js";
import type { Searchers } from "../engine/searchers.js";
import type { Program } from "../program/program.js";

/** Where customers have few sites, a repair for the limits alone leaves some out. So the search begins from the walk's plan. */
export function afterWalk(widest: Program, searchers: Searchers, isRecounted: boolean): Searching {
  const searcher = searchers.plain(widest, isRecounted);
  return {
    formulation: searcher.formulation,
    async search(program, hints, run, setup, watch) {
      const { open, allocation } =
        (await searchers.findFeasible?.(program, hints.start, run, setup.seed)) ?? {};
      const incumbent = open &&
        allocation && { open, allocation, cost: costSites(program, open, allocation).cost + program.offset };
      return searcher.search(program, open ? { start: open, incumbent } : hints, run, setup, watch);
    },
    close: () => searcher.close(),
  };
}
