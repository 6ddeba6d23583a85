import { inChild, inTwoChildren, megabytes, onTwoThreads, row, time, times } from "../measure.js";

export async function studies(): Promise<void> {
  const size = { sites: 100, customers: 1000 };
  await onTwoThreads("A study of 300 `dpso` runs on two threads", 3, async () => {
    const own = [1, 2].map((threads) => inChild("study", size, { runs: 300, iterations: 1000 }, threads).ms);
    const halves = await inTwoChildren("study", size, { runs: 150, iterations: 1000 }, 1);
    return [...own, Math.max(...halves.map(({ ms }) => ms))].map((ms) => 1 / ms);
  });
  const { ms, early, late } = inChild(
    "study",
    { sites: 16, customers: 50 },
    { runs: 100_000, iterations: 5 },
    2,
  );
  const measured = `${megabytes(early)} in its second quarter, ${megabytes(late)} in its last; ${time(ms)}`;
  row("Memory of a study of 100,000 short runs", measured, times(late / early), "flat", late / early < 1.15);
}
