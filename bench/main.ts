import { cpus } from "node:os";
import { hasData } from "../test/support/data.js";
import { ablateCapacitated } from "./ablation/capacitated.js";
import { ablateMemetic } from "./ablation/memetic.js";
import { baselines, plugins } from "./sections/baselines.js";
import { capacities } from "./sections/capacities.js";
import { cliffs, clusters } from "./sections/cliffs.js";
import { covers } from "./sections/covers.js";
import { embedding } from "./sections/embedding.js";
import { evaluation } from "./sections/evaluation.js";
import { families } from "./sections/families.js";
import { goals, sweeps } from "./sections/goals.js";
import { limits } from "./sections/limits.js";
import { estimates, resuming } from "./sections/long-proofs.js";
import { countries, decomposition, medians } from "./sections/medians.js";
import { objectives, specialists } from "./sections/objectives.js";
import { proof } from "./sections/proof.js";
import { reading } from "./sections/reading.js";
import { released } from "./sections/released.js";
import { roads } from "./sections/roads.js";
import { saving } from "./sections/saving.js";
import { scale } from "./sections/scale.js";
import { sharing } from "./sections/sharing.js";
import { studies } from "./sections/studies.js";
import { swarms } from "./sections/swarms.js";
import { systems } from "./sections/systems.js";
import { threads } from "./sections/threads.js";
import { frontier, trees } from "./sections/trees.js";
import { variants } from "./sections/variants.js";

const USUAL = {
  evaluation,
  variants,
  swarms,
  sharing,
  proof,
  trees,
  families,
  released,
  scale,
  threads,
  reading,
  studies,
  plugins,
  embedding,
};
/** These take many minutes each, and run only when they are named, or but for the last under "all". */
const LONG = {
  "ablate-capacitated": ablateCapacitated,
  "ablate-memetic": ablateMemetic,
  baselines,
  saving,
  sweeps,
  decomposition,
  capacities,
  clusters,
  cliffs,
  objectives,
  specialists,
  countries,
  medians,
  goals,
  covers,
  resuming,
  estimates,
  systems,
  limits,
  roads,
  frontier,
};
const SECTIONS = { ...USUAL, ...LONG };

const given = process.argv.slice(2);
const all = Object.keys(SECTIONS).filter((name) => name !== "frontier");
const names = given.length === 0 ? Object.keys(USUAL) : given[0] === "all" ? all : given;
const unknown = names.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`Unknown section "${unknown}". The sections are ${Object.keys(SECTIONS).join(", ")}.`);
  process.exit(2);
}
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
if (!hasData) console.log("The public instances are absent, so generated ones stand in for them.");
for (const name of names) {
  console.log(`\n### ${name}\n\n| Measure | Measured | Result | Target |\n|---|---|---|---|`);
  await SECTIONS[name as keyof typeof SECTIONS]();
}
