import { inChild, inPairs, megabytes, row, times } from "../measure.js";

export function threads(): void {
  const instances = {
    "Koerkel-Ghosh 750 × 750": { family: "koerkel-ghosh", sites: 750, customers: 750 },
    "Koerkel-Ghosh 250 × 250": { family: "koerkel-ghosh", sites: 250, customers: 250 },
  };
  for (const [name, size] of Object.entries(instances)) {
    const rate = (threads: number, seed: number) =>
      inChild("solveGenerated", size, { timeLimit: 4, threads, seed }).evaluationsPerSecond;
    const [one, two] = inPairs(
      5,
      (seed) => rate(1, seed),
      (seed) => rate(2, seed),
    );
    row(
      `Two threads, ${name}`,
      `${Math.round(two)} against ${Math.round(one)} evaluations a second`,
      times(two / one),
      "1.7×",
      two / one >= 1.7,
    );
  }
  const [one, two] = [1, 2].map(
    (count) =>
      inChild(
        "solveGenerated",
        { family: "koerkel-ghosh", sites: 4000, customers: 4000 },
        { iterations: 2, threads: count },
      ).peak,
  );
  row(
    "Two threads' memory, Koerkel-Ghosh 4000 × 4000",
    `${megabytes(two)} against ${megabytes(one)}`,
    times(two / one),
    "under 1.2×",
    two / one < 1.2,
  );
}
