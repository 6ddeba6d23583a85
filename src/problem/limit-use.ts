// How much of each limit a plan uses, and which it breaks.
import { amountText } from "./capacities.js";
import { InfeasibleError } from "./errors.js";
import { type FacilityProblem, findSites } from "./facility.js";
import { excessOver, type LimitOptions, type LimitRow } from "./limit-options.js";
import { type Limit, rowsOf } from "./limit-rows.js";
import { accurateSum } from "./loads.js";
import { counted, show } from "./phrases.js";
import type { AnyEvaluation, LimitUse } from "./plan.js";
import { limitsOf } from "./site-limits.js";
import { type Apart, distancesApart, nearerThan, nearestPair } from "./spacing.js";

const MOST_NAMED = 10;

/** By a plan's `limits`, for a report of it that is made in the same process. */
export const LIMITS_OF = /* @__PURE__ */ new WeakMap<object, SiteLimits>();

export function rangeText({ min, max }: Pick<LimitUse, "min" | "max">): string {
  const [least, most] = [min, max].map((end) => (Number.isFinite(end) ? amountText(Number(end)) : undefined));
  if (least && most) return least === most ? `exactly ${most}` : `from ${least} to ${most}`;
  return most ? `at most ${most}` : `at least ${least}`;
}

export function joined(phrases: string[]): string {
  const more = phrases.length - MOST_NAMED;
  return [...phrases.slice(0, MOST_NAMED), ...(more > 0 ? [`and ${more} more`] : [])].join("; ");
}

/** The limits that some options put on a problem's sites. */
export class SiteLimits {
  readonly warnings: string[] = [];
  readonly list: (Limit & { rows: LimitRow[] })[];
  readonly spacing: { least: number; apart: Apart } | undefined;

  constructor(
    readonly problem: FacilityProblem,
    options: LimitOptions,
  ) {
    this.list = limitsOf(problem, options, this.warnings).map((limit) => ({ ...limit, rows: rowsOf(limit) }));
    if (options.spacing)
      this.spacing = { least: options.spacing, apart: distancesApart(problem, this.warnings) };
  }

  /** Each limit that these sites break, by its name and in words. */
  brokenBy(open: readonly number[]): { name: string; text: string }[] {
    const { problem, spacing } = this;
    const isOpen = this.marked(open);
    const broken = this.list
      .filter(({ rows }) => rows.some((row) => excessOver(row, isOpen) > 0))
      .map((limit) => ({
        name: limit.name,
        text: `${show(limit.name)} comes to ${amountText(usedOf(limit, isOpen))}, and must be ${rangeText(limit)}`,
      }));
    const pair = spacing && nearestPair(spacing.apart, open);
    if (!spacing || !pair || pair.distance >= nearerThan(spacing.least)) return broken;
    const [one, other] = pair.sites.map((site) => show(problem.siteIds[site]));
    const text = `${one} and ${other} are ${amountText(pair.distance, 6)} apart, and \`spacing\` is ${spacing.least}`;
    return [...broken, { name: "spacing", text }];
  }

  check(open: readonly number[]): void {
    const broken = this.brokenBy(open).map(({ text }) => text);
    if (broken.length > 0)
      throw new InfeasibleError(`The plan breaks ${counted(broken.length, "limit")}: ${joined(broken)}.`);
  }

  /** Gives a plan its `limits` and `sizes`. */
  describe<Own extends AnyEvaluation>(plan: Own): Own {
    const { problem, spacing } = this;
    const open = findSites(problem, plan.open, "open");
    const isOpen = this.marked(open);
    const end = (value: number) => (Number.isFinite(value) ? value : null);
    const limits: LimitUse[] = this.list
      .filter(({ isImplied }) => !isImplied)
      .map((own) => ({ name: own.name, used: usedOf(own, isOpen), min: end(own.min), max: end(own.max) }));
    const used = spacing && (nearestPair(spacing.apart, open)?.distance ?? null);
    if (spacing) limits.push({ name: "spacing", used: used ?? null, min: spacing.least, max: null });
    const sizes = open.flatMap((site) =>
      problem.sizes ? { id: problem.siteIds[site], ...problem.sizes[site] } : [],
    );
    LIMITS_OF.set(limits, this);
    plan.warnings.push(...this.warnings);
    return Object.assign(plan, { limits }, problem.sizes && { sizes });
  }

  private marked(open: readonly number[]): Uint8Array {
    const isOpen = new Uint8Array(this.problem.siteIds.length);
    for (const site of open) isOpen[site] = 1;
    return isOpen;
  }
}

function usedOf({ sites, weights }: Limit, isOpen: Uint8Array): number {
  return Number(accurateSum(weights.filter((_, at) => isOpen[sites[at]])).toPrecision(15));
}
