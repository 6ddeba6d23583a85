import type { Design } from "./design.js";
import { present, type Sample } from "./samples.js";
import { deviation, friedman, holm, mean, pairedT, signedRank, type TestResult } from "./statistics.js";

/** The value that errors and hits are measured from. */
export interface Reference {
  value: number;
  kind: "optimal" | "best known" | "best found";
  /** A cost no worse than this far from the value is a hit. */
  tolerance: number;
}

/** One algorithm on one instance. A figure is null where no run gives it. */
export interface SummaryRow {
  instance: string;
  algorithm: string;
  /** Runs that ended with a feasible answer, which the figures are of, and the rest. */
  runs: number;
  failed: number;
  reference: number | null;
  referenceKind: Reference["kind"];
  best: number | null;
  worst: number | null;
  mean: number | null;
  std: number | null;
  stdError: number | null;
  /** 100 × variance / mean */
  vmr: number | null;
  /** Mean relative error, in percent. */
  arpe: number | null;
  hitRate: number | null;
  meanBestAtMs: number | null;
  meanElapsedMs: number | null;
}

/** Two algorithms, paired by run. Holm's correction is over the pairs of one instance. */
export interface Comparison {
  instance: string;
  first: string;
  second: string;
  pairs: number;
  meanDifference: number | null;
  t: TestResult & { holm: number };
  wilcoxon: TestResult & { holm: number };
  /** The one with the better mean, and the paired t-test's one-sided p that it is better; null where they tie. */
  better: { algorithm: string; p: number } | null;
}

/** Two algorithms, with each instance's two means as a pair. */
export interface OverallComparison {
  first: string;
  second: string;
  instances: number;
  meanDifference: number | null;
  t: TestResult;
}

export interface StudySummary {
  rows: SummaryRow[];
  comparisons: Comparison[];
  /** Empty with one instance. */
  acrossInstances: OverallComparison[];
  /** Of runs that failed, and of mixed releases. */
  warnings: string[];
  /** Blocks are the instances, or the runs where there is one instance. Absent with one algorithm. */
  friedman?: TestResult & { blocks: number; meanRanks: Record<string, number> };
}

const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);

export function signOf(design: Design, instance: number): number {
  return design.instances[instance].direction === "maximize" ? -1 : 1;
}

export function bestFound(samples: Sample[], sign: number): Reference {
  const value =
    sign *
    samples
      .flatMap(({ costs }) => present(costs))
      .reduce((least, cost) => Math.min(least, sign * cost), Infinity);
  return { value, kind: "best found", tolerance: 1e-9 * Math.abs(value) };
}

export function isHit(cost: number, reference: Reference, sign: number): boolean {
  return sign * (cost - reference.value) <= reference.tolerance;
}

function describe(sample: Sample, reference: Reference, sign: number) {
  const costs = present(sample.costs).sort((a, b) => sign * (a - b));
  const spread = costs.length > 0 ? deviation(costs) : NaN;
  const errors = costs.map((cost) =>
    Math.abs(cost - reference.value) <= reference.tolerance ? 0 : sign * (cost - reference.value),
  );
  return {
    runs: costs.length,
    failed: sample.failed,
    reference: finite(reference.value),
    referenceKind: reference.kind,
    best: finite(costs[0]),
    worst: finite(costs[costs.length - 1]),
    mean: finite(mean(costs)),
    std: finite(spread),
    stdError: finite(spread / Math.sqrt(costs.length)),
    vmr: finite((100 * spread ** 2) / mean(costs)),
    arpe: finite((100 * mean(errors)) / Math.abs(reference.value)),
    hitRate: finite(
      costs.filter((cost) => isHit(cost, reference, sign)).length / (costs.length + sample.failed),
    ),
    meanBestAtMs: finite(mean(present(sample.bestAtMs))),
    meanElapsedMs: finite(mean(present(sample.elapsedMs))),
  };
}

function compare(instance: string, labels: string[], samples: Sample[], sign: number): Comparison[] {
  const tests = samples.flatMap((a, first) =>
    samples.slice(first + 1).map((b, offset) => {
      const inBoth = (_: number, run: number) => !Number.isNaN(a.costs[run] + b.costs[run]);
      const [x, y] = [[...a.costs].filter(inBoth), [...b.costs].filter(inBoth)];
      const names = { instance, first: labels[first], second: labels[first + 1 + offset] };
      const t = pairedT(x, y);
      const algorithm = sign * (mean(x) - mean(y)) < 0 ? names.first : names.second;
      return {
        ...names,
        pairs: x.length,
        meanDifference: finite(mean(x) - mean(y)),
        t,
        wilcoxon: signedRank(x, y),
        better: t.p < 1 ? { algorithm, p: t.p / 2 } : null,
      };
    }),
  );
  const [tHolm, wilcoxonHolm] = [
    holm(tests.map(({ t }) => t.p)),
    holm(tests.map(({ wilcoxon }) => wilcoxon.p)),
  ];
  return tests.map((test, index) => ({
    ...test,
    t: { ...test.t, holm: tHolm[index] },
    wilcoxon: { ...test.wilcoxon, holm: wilcoxonHolm[index] },
  }));
}

function compareMeans(labels: string[], samples: Sample[][]): OverallComparison[] {
  const means = samples.map((row) => row.map(({ costs }) => mean(present(costs))));
  return (samples.length > 1 ? labels : []).flatMap((first, a) =>
    labels.slice(a + 1).map((second, offset) => {
      const both = means.filter((row) => !Number.isNaN(row[a] + row[a + 1 + offset]));
      const [x, y] = [a, a + 1 + offset].map((column) => both.map((row) => row[column]));
      return {
        first,
        second,
        instances: both.length,
        meanDifference: finite(mean(x) - mean(y)),
        t: pairedT(x, y),
      };
    }),
  );
}

function rankAlgorithms(design: Design, samples: Sample[][]): StudySummary["friedman"] {
  const candidates =
    samples.length > 1
      ? samples.map((row, instance) =>
          row.map(({ costs }) => signOf(design, instance) * mean(present(costs))),
        )
      : Array.from({ length: design.runs }, (_, run) =>
          samples[0].map(({ costs }) => signOf(design, 0) * costs[run]),
        );
  const blocks = candidates.filter((block) => block.every(Number.isFinite));
  if (design.algorithms.length < 2 || blocks.length < 2) return undefined;
  const { meanRanks, ...test } = friedman(blocks);
  const named = design.algorithms.map(({ label }, index) => [label, meanRanks[index]]);
  return { ...test, blocks: blocks.length, meanRanks: Object.fromEntries(named) };
}

export function summarise(
  design: Design,
  samples: Sample[][],
  references: Reference[],
): Omit<StudySummary, "warnings"> {
  const labels = design.algorithms.map(({ label }) => label);
  return {
    rows: design.instances.flatMap(({ name }, instance) =>
      labels.map((algorithm, index) => ({
        instance: name,
        algorithm,
        ...describe(samples[instance][index], references[instance], signOf(design, instance)),
      })),
    ),
    comparisons: design.instances.flatMap(({ name }, instance) =>
      compare(name, labels, samples[instance], signOf(design, instance)),
    ),
    acrossInstances: compareMeans(labels, samples),
    friedman: rankAlgorithms(design, samples),
  };
}
