import { LEAST_GAIN } from "./parameters.js";

/** What closing and opening each site have added to the bound, for each unit that y_i moved. */
export class PseudoCosts {
  /** `tallies` has four numbers for each site: the sum and the count of its closings, then of its openings. */
  constructor(readonly tallies: Float64Array) {}

  static blank(sites: number): PseudoCosts {
    return new PseudoCosts(new Float64Array(4 * sites));
  }

  /** Those of some sites, numbered in turn. */
  among(sites: Int32Array): PseudoCosts {
    const own = PseudoCosts.blank(sites.length);
    for (const [column, site] of sites.entries())
      own.tallies.set(this.tallies.subarray(4 * site, 4 * site + 4), 4 * column);
    return own;
  }

  /** Takes back what `among` gave, with all that it has learnt. */
  adopt(sites: Int32Array, own: PseudoCosts): void {
    for (const [column, site] of sites.entries())
      this.tallies.set(own.tallies.subarray(4 * column, 4 * column + 4), 4 * site);
  }

  knows(site: number): boolean {
    return this.tallies[4 * site + 1] > 0;
  }

  /** `side` is 0 for closed and 1 for open. */
  note(site: number, side: number, fraction: number, gain: number): void {
    this.tallies[4 * site + 2 * side] += Math.max(0, gain) / Math.max(0.1, Math.abs(side - fraction));
    this.tallies[4 * site + 2 * side + 1]++;
  }

  /** The first of these sites whose two gains have the greatest product. */
  choose(sites: Int32Array, fractions: Float64Array, gap: number): number {
    const gain = (site: number, side: number) => {
      const [sum, count] = [this.tallies[4 * site + 2 * side], this.tallies[4 * site + 2 * side + 1]];
      return Math.max(LEAST_GAIN, (Math.abs(side - fractions[site]) * sum) / Math.max(1, count) / gap);
    };
    const score = (site: number) => gain(site, 0) * gain(site, 1);
    return sites.reduce((best, site) => (score(site) > score(best) ? site : best));
  }
}
