import { InputError, type Place } from "../../problem/errors.js";
import type { FacilityProblem } from "../../problem/facility.js";
import { counted, listed, show } from "../../problem/phrases.js";
import type { AnyEvaluation } from "../../problem/plan.js";
import { wrongSum } from "../../problem/shares.js";
import { isFilled } from "../tables/cells.js";
import { HeadedTable } from "../tables/headed.js";
import { isFields } from "../tables/records.js";
import { SITE_TABLE } from "../tables/roles.js";
import type { Table } from "../tables/table.js";
import { namesOf } from "./names.js";
import { unservedTest } from "./site-list.js";

/** A customer at a site, as a file has it. The site is null if it is unserved, and `share` is undefined where the file has no shares at all. */
export interface StatedPart {
  customer: unknown;
  site: unknown;
  share: unknown;
  place: Place;
}

/** The rows of a table that has a column of customers beside its sites. */
export function partsInTable(table: Table): StatedPart[] {
  const headed = new HeadedTable(table, SITE_TABLE);
  const headedAs = (pattern: RegExp) =>
    headed.header.cells.findIndex((heading) => pattern.test(String(heading)));
  const [customer, share] = [headedAs(/^(customer|client)(?!s)/i), headedAs(/^share$/i)];
  const [site] = headed.candidates("site");
  const parts: StatedPart[] = [];
  if (customer < 0 || site === undefined) return parts;
  const isUnserved = unservedTest(headed, site);
  headed.eachRecord((cells, row) => {
    if (!isFilled(cells[customer])) return;
    parts.push({
      customer: cells[customer],
      site: isUnserved(cells) ? null : cells[site],
      share: share < 0 ? undefined : (cells[share] ?? ""),
      place: { file: table.file, row },
    });
  });
  return parts;
}

/** The lines of our GeoJSON, or the assignment and shares of our JSON. */
export function partsInJson({ customerIds }: FacilityProblem, data: unknown, file: string): StatedPart[] {
  const { features, assignment, shares } = isFields(data) ? data : ({} as Record<string, unknown>);
  const stated = (list: unknown[]) =>
    list.filter(isFields).map(({ customer, site, share }) => ({ customer, site, share, place: { file } }));
  if (Array.isArray(features))
    return stated(
      features
        .map((feature) => feature?.properties)
        .filter((properties) => properties?.kind === "assignment"),
    );
  if (!Array.isArray(assignment)) return [];
  const split = stated(Array.isArray(shares) ? shares : []);
  const isSplit = new Set(split.map(({ customer }) => String(customer)));
  const whole = assignment.map((site, customer) => ({
    customer: customerIds[customer] ?? `number ${customer + 1}`,
    site,
  }));
  return [...stated(whole.filter(({ customer }) => !isSplit.has(customer))), ...split];
}

function shareOf({ share = 1, place }: StatedPart): number {
  const value = typeof share === "string" ? Number(share.replace(",", ".")) : share;
  if (typeof value === "number" && value > 0 && value <= 1) return value;
  throw new InputError(`A share is above 0 and up to 1, and this is ${show(share)}.`, place);
}

/** Checks that the parts serve each customer exactly once. */
export function assignmentOf(
  problem: FacilityProblem,
  stated: StatedPart[],
): Pick<AnyEvaluation, "assignment" | "shares"> {
  const [sites, customers] = [namesOf(problem.siteIds, "site"), namesOf(problem.customerIds, "customer")];
  const partsOf = new Map(
    problem.customerIds.map((id) => [id, [] as { site: string | null; share: number; place: Place }[]]),
  );
  for (const part of stated) {
    const { place } = part;
    partsOf
      .get(customers.find(part.customer, place))
      ?.push({ site: part.site === null ? null : sites.find(part.site, place), share: shareOf(part), place });
  }
  const missing = problem.customerIds.filter((id) => partsOf.get(id)?.length === 0);
  if (missing.length > 0)
    throw new InputError(
      `The plan has no site for ${counted(missing.length, "customer")}: ${listed(missing)}.`,
      { file: stated[0].place.file },
    );
  const shares: AnyEvaluation["shares"] = [];
  const assignment = [...partsOf].map(([customer, parts]) => {
    const sum = parts.reduce((total, { share }) => total + share, 0);
    if (wrongSum(parts))
      throw new InputError(
        `The shares of ${show(customer)} come to ${sum}, not 1.`,
        parts[parts.length - 1].place,
      );
    if (parts.length > 1) shares.push(...parts.map(({ site, share }) => ({ customer, site, share })));
    return parts.toSorted((a, b) => b.share - a.share).find(({ site }) => site !== null)?.site ?? null;
  });
  return shares.length > 0 ? { assignment, shares } : { assignment };
}
