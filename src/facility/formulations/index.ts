import type { Listing } from "../program/accepts.js";
import { isWeightedCover, outgrowsMatrix } from "../program/structure.js";

export type FormulationName =
  "covering" | "capacitated" | "sparse" | "dense" | "limited" | "limitedCapacitated";

/** In order of preference. */
export const FORMULATIONS: readonly Listing<FormulationName>[] = [
  {
    name: "covering",
    accepts: {
      objectives: ["cover", "cost"],
      rules: ["open", "closed", "minOpen", "maxOpen", "reach", "forbidden"],
    },
    suits: (program, isRecounted) =>
      program.objective.kind === "cover" || (!isRecounted && isWeightedCover(program)),
    parameters: [],
  },
  {
    name: "sparse",
    accepts: { objectives: ["cost"], rules: ["open", "closed", "minOpen", "maxOpen", "reach", "forbidden"] },
    suits: ({ problem }) => outgrowsMatrix(problem),
    parameters: ["tenure", "patience"],
  },
  {
    name: "dense",
    accepts: {
      objectives: ["cost", "repriced"],
      rules: ["open", "closed", "minOpen", "maxOpen", "reach", "forbidden"],
    },
    parameters: ["tenure", "patience", "restartAfter"],
  },
  {
    name: "capacitated",
    accepts: {
      objectives: ["cost", "repriced"],
      rules: ["open", "closed", "minOpen", "maxOpen", "reach", "forbidden", "capacity"],
    },
    suits: ({ capacities }) => capacities !== undefined,
    parameters: ["patience"],
  },
  {
    name: "limited",
    accepts: {
      objectives: ["cost", "repriced"],
      rules: ["open", "closed", "minOpen", "maxOpen", "reach", "forbidden", "limit"],
    },
    parameters: [],
  },
  {
    name: "limitedCapacitated",
    accepts: {
      objectives: ["cost", "repriced"],
      rules: ["open", "closed", "minOpen", "maxOpen", "reach", "forbidden", "capacity", "limit"],
    },
    parameters: ["patience"],
  },
];
