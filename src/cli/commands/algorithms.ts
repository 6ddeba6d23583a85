import type { Command } from "commander";
import { type AlgorithmInfo, algorithms, findAlgorithm } from "../../facility/algorithms.js";
import { addPluginFlag, usePlugins } from "../shared/plugin-flag.js";
import { aligned, printJson, printLines } from "../shared/terminal.js";

export { runProgram } from "../shared/program.js";

function details({ name, description, source, defaults, parameters }: AlgorithmInfo): string[] {
  const rows = Object.entries(parameters).map(([key, { default: value, description, choices }]) => [
    `  ${key}=${value}`,
    choices ? `${description}: ${choices.join(", ")}` : description,
  ]);
  const budget = Object.entries(defaults).map(
    ([key, value]) => `${key} ${value === "variables" ? "one per site" : value}`,
  );
  return [
    `${name}: ${description}`,
    `Source: ${source}`,
    `Defaults: ${budget.join(", ")}`,
    "",
    ...aligned(rows),
  ];
}

function overview(): string[] {
  const rows = algorithms().map(({ name, source, description }) => [name, source, description]);
  return [...aligned(rows), "", "For one algorithm's parameters: swarmloc algorithms NAME"];
}

async function run(
  name: string | undefined,
  { json, plugin }: { json?: boolean; plugin?: string[] },
): Promise<void> {
  await usePlugins(plugin);
  const one = name === undefined ? undefined : findAlgorithm(name);
  if (json) printJson(one ?? algorithms());
  else printLines(one ? details(one) : overview());
}

export function add(program: Command): void {
  addPluginFlag(program.command("algorithms"))
    .description("list the algorithms, or one algorithm's parameters")
    .argument("[NAME]", "an algorithm")
    .option("--json", "print JSON, with every parameter")
    .action(run);
}
