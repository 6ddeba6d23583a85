import { inChild, inTwoChildren, megabytes, onTwoThreads, row, times } from "../measure.js";

export async function threads(): Promise<void> {
  const instances = {
    "Koerkel-Ghosh 750 × 750": { family: "koerkel-ghosh", sites: 750, customers: 750 },
    "Koerkel-Ghosh 250 × 250": { family: "koerkel-ghosh", sites: 250, customers: 250 },
  };
  for (const [name, size] of Object.entries(instances)) {
    await onTwoThreads(`Two threads' evaluations, ${name}`, 5, async (seed) => {
      const own = [1, 2].map((threads) => inChild("solveGenerated", size, { timeLimit: 4, threads, seed }));
      const apart = await inTwoChildren("solveGenerated", size, { timeLimit: 4, seed });
      const [one, two, a, b] = [...own, ...apart].map(({ evaluationsPerSecond }) => evaluationsPerSecond);
      return [one, two, a + b];
    });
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
