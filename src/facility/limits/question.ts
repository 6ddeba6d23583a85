// A solve's options on sites, as rows and the options that are left.
import { assemble, type FacilityProblem, partsOf, type SiteId } from "../../problem/facility.js";
import { LIMIT_OPTIONS, type LimitRow } from "../../problem/limit-options.js";
import { rowsOf, sidesOf } from "../../problem/limit-rows.js";
import { rangeText, SiteLimits } from "../../problem/limit-use.js";
import { show } from "../../problem/phrases.js";
import { countOf, siteFinder } from "../../problem/site-limits.js";
import { Pacer } from "../../swarm/pacer.js";
import type { SolveOptions } from "../program/options.js";
import { cliquesOf } from "./cliques.js";

/** Rows that are named together, and so kept or left out together. */
export interface Named {
  name: string;
  text: string;
  rows: LimitRow[];
  /** The same in the user's own numbers, where those differ. */
  stated?: LimitRow[];
}

export interface Question<Options> {
  problem: FacilityProblem;
  options: Options;
  limits: SiteLimits;
  named: Named[];
}

/** Where a site has sizes, its own id stands for all of them, or under `open` and `start` for any one. */
export async function questionOf<Options extends Omit<SolveOptions, "onProgress">>(
  given: FacilityProblem,
  { ...options }: Options,
): Promise<Question<Options>> {
  const [limits, find, { siteIds }] = [new SiteLimits(given, options), siteFinder(given), given];
  for (const name of LIMIT_OPTIONS) delete options[name];
  const idsOf = (id: SiteId, option: string) => find(id, option).map((site) => siteIds[site]);
  const forced = [...(given.required ?? []), ...(options.open ?? [])].map((id) => ({
    id,
    sites: find(id, "open"),
  }));
  const sure = forced.filter(({ sites }) => sites.length === 1).map(({ sites: [site] }) => siteIds[site]);
  if (given.sizes)
    Object.assign(options, {
      open: sure,
      closed: options.closed?.flatMap((id) => idsOf(id, "closed")),
      start: options.start?.map((id) => idsOf(id, "start")[0]),
      forbidden: options.forbidden?.flatMap(([id, customer]) =>
        idsOf(id, "forbidden").map((own) => [own, customer]),
      ),
    });
  const [stated, implied] = [false, true].map((isImplied) =>
    limits.list.filter((own) => !!own.isImplied === isImplied),
  );
  const named: Named[] = [
    ...stated.map((own) => ({
      name: own.name,
      text: `${show(own.name)} ${rangeText(own)}`,
      rows: own.rows,
      stated: sidesOf(own),
    })),
    { name: "sizes", text: "one size for each site", rows: implied.flatMap(({ rows }) => rows) },
    ...forced
      .filter(({ sites }) => sites.length > 1)
      .map(({ id, sites }) => ({
        name: `open ${id}`,
        text: `${show(id)} open`,
        rows: rowsOf(countOf("", sites, 1, Infinity)),
      })),
  ];
  if (limits.spacing) {
    const { apart, least } = limits.spacing;
    const rows = await new Pacer().run(
      cliquesOf(apart, least, [...siteIds.keys()], siteIds.length),
      () => false,
    );
    named.push({ name: "spacing", text: `\`spacing\` ${least}`, rows });
  }
  const problem = given.sizes ? assemble({ ...partsOf(given), required: undefined }) : given;
  return { problem, options, limits, named: named.filter(({ rows }) => rows.length > 0) };
}

export const rowsAmong = (named: readonly Named[]): LimitRow[] => named.flatMap(({ rows }) => rows);
