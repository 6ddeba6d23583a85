import type { PlainCosts as Costs } from "../../src/speed/plain.js";

export { textbookCost } from "../../src/speed/plain.js";

/** The standard strong formulation, in the LP file format that `highs` reads. */
export function mixedIntegerModel({ fixedCosts, serviceCosts }: Costs, maxOpen?: number): string {
  const term = (cost: number, name: string) => `${cost < 0 ? "-" : "+"} ${Math.abs(cost)} ${name}`;
  const sites = fixedCosts.map((_, site) => `y${site}`);
  const objective = fixedCosts.map((cost, site) => term(cost, sites[site]));
  const rows = maxOpen === undefined ? [] : [`${sites.join(" + ")} <= ${maxOpen}`];
  for (const [customer, costs] of serviceCosts.entries()) {
    const allowed = [...costs.keys()].filter((site) => costs[site] < Infinity);
    rows.push(`${allowed.map((site) => `x${site}_${customer}`).join(" + ")} = 1`);
    for (const site of allowed) {
      objective.push(term(costs[site], `x${site}_${customer}`));
      rows.push(`x${site}_${customer} - y${site} <= 0`);
    }
  }
  const constraints = rows.map((row, index) => `c${index}: ${row}`).join("\n");
  return `Minimize\nobj: ${objective.join("\n")}\nSubject To\n${constraints}\nBinary\n${sites.join("\n")}\nEnd\n`;
}
