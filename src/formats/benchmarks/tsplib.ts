import { InputError } from "../../problem/errors.js";
import { plainParts } from "../../problem/facility.js";
import { checkPlaces } from "../../problem/limits.js";
import { counted, show } from "../../problem/phrases.js";
import type { DecimalMark } from "../numbers.js";
import { every, pairs } from "./layouts.js";
import { NumberScanner } from "./number-scanner.js";
import type { Parsed } from "./parsed.js";

/** Each of these is a straight line, which TSPLIB then rounds in its own way. */
const PLANAR = ["EUC_2D", "CEIL_2D", "ATT"];
/** ATT's is √((Δx² + Δy²) / 10). */
const ATT = { length: undefined, ratio: [1, Math.sqrt(10)] } as const;
const ATT_WARNING =
  "ATT distances are the straight line divided by √10. TSPLIB then rounds them up, and swarmloc does not.";

const settingOf = (head: string, key: string): string | undefined =>
  new RegExp(String.raw`^\W*${key}[\s:;"]+([^\s;"]+)`, "im").exec(head)?.[1].toUpperCase();

export function isTsplib(head: string): boolean {
  return /^\W*(NODE_COORD_SECTION|EDGE_WEIGHT_TYPE)/im.test(head);
}

/** A TSPLIB file of points in a plane. Each is a site that opens free, and a customer. */
export class TsplibScanner extends NumberScanner {
  private readonly places: number;
  private readonly isAtt: boolean;
  private section: "header" | "points" | "end" = "header";

  constructor(file: string | undefined, decimal: DecimalMark | undefined, head: string) {
    super(file, decimal);
    const type = settingOf(head, "EDGE_WEIGHT_TYPE") ?? PLANAR[0];
    if (!PLANAR.includes(type)) {
      throw new InputError(
        `This TSPLIB file has ${type} distances, and only points in a plane are read: ${PLANAR.join(", ")}.`,
        { file },
      );
    }
    this.isAtt = type === "ATT";
    this.places = Number(settingOf(head, "DIMENSION"));
    if (!Number.isInteger(this.places) || this.places < 1) {
      throw new InputError("A TSPLIB file needs a line such as DIMENSION: 52, with its number of points.", {
        file,
      });
    }
    checkPlaces(this.places, this.places, { file });
  }

  protected override readWord(word: string): void {
    const keyword = word.toUpperCase().replace(/:$/, "");
    if (keyword === "NODE_COORD_SECTION" && this.section === "header") {
      this.section = "points";
      this.values = new Float64Array(3 * this.places);
    } else if (keyword.endsWith("_SECTION")) {
      throw new InputError(
        `Of a TSPLIB file only the points are read, and ${keyword} would be lost.`,
        this.placeOf(),
      );
    } else if (this.section === "points") {
      if (keyword !== "EOF") super.readWord(word);
      this.section = "end";
    }
    this.skipsLine = true;
  }

  protected override onFull(): void {
    const where =
      this.section === "header"
        ? "before NODE_COORD_SECTION"
        : `past the ${counted(this.places, "point")} of DIMENSION`;
    throw new InputError(`There are numbers ${where}.`, this.placeOf());
  }

  parsed(): Parsed {
    const { places, values, count } = this;
    if (count < 3 * places) {
      const need = `${counted(places, "point")} take ${counted(3 * places, "number")}, and it ends after ${count}`;
      throw new InputError(`The file is cut off: ${need}.`, this.placeOf(count - 1));
    }
    const seen = new Set<number>();
    const ids = Array.from(every(values, 0, 3, places), (id, place) => {
      if (Number.isInteger(id) && seen.add(id).size > place) return String(id);
      throw new InputError(`Expected the number of a new point, not ${show(id)}.`, this.placeOf(3 * place));
    });
    const points = pairs(values, 1, 3, places);
    const geometry = { kind: "planar" as const, sites: points, customers: points };
    const parts = plainParts(new Float64Array(places), places, {
      kind: "positions",
      geometry,
      ...(this.isAtt && { measure: ATT }),
    });
    return {
      parts: { ...parts, siteIds: ids, customerIds: ids, geometry, rate: 1 },
      format: "TSPLIB",
      warnings: this.isAtt ? [ATT_WARNING] : [],
    };
  }
}
