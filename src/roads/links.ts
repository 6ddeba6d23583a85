// Roads from a layer of lines, joined where they share a point, or from a table of links between named places.
import type { DecimalMark } from "../formats/numbers.js";
import { inDegrees } from "../formats/tables/gis/layer.js";
import type { Table } from "../formats/tables/grid/table.js";
import { doubtLookalikes, foldId } from "../formats/tables/ids.js";
import { InputError } from "../problem/errors.js";
import { METRES } from "../problem/measure.js";
import { counted, show } from "../problem/phrases.js";
import { LinkColumns } from "./link-columns.js";
import { checkSegments, greatCircle, type Network, Segments } from "./network.js";
import { PROFILES } from "./profiles.js";
import type { Terms } from "./terms.js";

const KM: Record<string, number> = { km: 1, m: 0.001, mi: METRES.mi / 1000, ft: 0.0003048 };
const MINUTES: Record<string, number> = { min: 1, s: 1 / 60, h: 60 };

/** Each link as runs of points. */
interface Shapes extends Pick<Network, "points" | "pointCount" | "kmPerUnit"> {
  runs: number[][][];
  /** Between two points, in kilometres or a plane's unknown unit. */
  lengthOf?(from: number, to: number): number;
  unit?: string;
}

function numbering(): { numberOf(key: string, add: () => void): number; count(): number } {
  const numbers = new Map<string, number>();
  return {
    numberOf(key, add) {
      if (!numbers.has(key)) add();
      return numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
    },
    count: () => numbers.size,
  };
}

function namedShapes(links: LinkColumns, file: string, warnings: string[]): Shapes {
  const [{ numberOf, count }, points] = [numbering(), [] as string[]];
  const [from, to] = (["from", "to"] as const).map((role) =>
    links.texts(role)?.map((name, link) => {
      if (name === "")
        throw new InputError("The cell is blank, where a place is needed.", links.place(role, link));
      return numberOf(foldId(name), () => points.push(name));
    }),
  );
  if (!from || !to)
    throw new InputError(
      "Found no columns for the ends of the links. Name them with `columns` roads.from=HEADING,roads.to=HEADING",
      { file },
    );
  warnings.push(...doubtLookalikes(points, file, "place"));
  return { points, pointCount: count(), runs: from.map((own, link) => [[own, to[link]]]) };
}

/** In the layer's own plane if the places are `inPlane`, and else in degrees. */
function lineShapes(
  { file, shapes }: Required<Pick<Table, "file" | "shapes">>,
  links: LinkColumns,
  inPlane: boolean,
  terms: Terms,
): Shapes {
  const { layer, system, isRound } = shapes;
  const projection = system.kind === "angles" ? undefined : system.projection;
  if (inPlane ? system.kind === "angles" : !isRound && !projection?.toDegrees) {
    const sides = inPlane
      ? "are in degrees, and the places have x and y"
      : "are in no system that can be transformed, and the places are in another";
    throw new InputError(`These roads ${sides}. Save both in one reference system.`, { file });
  }
  const [{ numberOf, count }, coordinates] = [numbering(), [] as number[]];
  const placed = (x: number, y: number) =>
    inPlane
      ? [x, y]
      : (projection?.toDegrees?.(x, y) ??
        [x, y].map((value, axis) => Number(inDegrees(system, value, axis))));
  const runs = links.rows.map((row) => {
    const { type, coordinates: own } = Object(layer.geometryAt(row - 1));
    const lines: number[][][] = type === "LineString" ? [own] : type === "MultiLineString" ? own : [];
    if (!lines?.every?.((line) => line?.every?.((point) => Number.isFinite(point?.[0] + point?.[1]))))
      throw new InputError("The line has a point that is no pair of numbers.", { file, row });
    return lines.map((line) =>
      line.map(([x, y]) =>
        numberOf(`${x.toPrecision(13)} ${y.toPrecision(13)}`, () =>
          coordinates.push(...placed(x, y).slice(0, 2)),
        ),
      ),
    );
  });
  const others = runs.filter((own) => own.length === 0).length;
  if (others === runs.length) throw new InputError("The layer has no lines.", { file });
  if (others > 0)
    terms.warnings.push(`${file} has ${counted(others, "feature")} with no line, which no trip uses.`);
  const points = Float64Array.from(coordinates);
  const known = { points, runs, pointCount: count(), unit: projection?.length?.name };
  if (!inPlane) return { ...known, unit: "km", lengthOf: (from, to) => greatCircle(points, from, to) };
  const kmPerUnit = (projection?.length?.metres ?? NaN) / 1000 || (terms.unit ? 1 / terms.perKm : NaN);
  const lengthOf = (from: number, to: number) =>
    (kmPerUnit || 1) *
    Math.hypot(points[2 * to] - points[2 * from], points[2 * to + 1] - points[2 * from + 1]);
  return { ...known, kmPerUnit, lengthOf };
}

/** The unit of a column that names none, by the lengths of its lines. */
function likeliestUnit(stated: Float64Array, drawn: number[]): string {
  const ratios = drawn
    .map((km, link) => km / stated[link])
    .filter((ratio) => ratio > 0 && ratio < Infinity)
    .sort((a, b) => a - b);
  const misfit = (unit: string) => Math.abs(Math.log(KM[unit] / ratios[ratios.length >> 1]));
  return Object.keys(KM).reduce((best, unit) => (misfit(unit) < misfit(best) ? unit : best));
}

export function readLinks(
  table: Table,
  inPlane: boolean,
  terms: Terms,
  decimal: DecimalMark | undefined,
): Network {
  const { file, shapes: layer } = table;
  const { warnings, travel } = terms;
  const links = new LinkColumns(table, terms, decimal);
  const shapes = layer
    ? lineShapes({ file, shapes: layer }, links, inPlane, terms)
    : namedShapes(links, file, warnings);
  const { runs, lengthOf = () => 1 } = shapes;
  const drawn = runs.map((own) =>
    own.reduce((sum, run) => run.reduce((more, to, at) => more + (at && lengthOf(run[at - 1], to)), sum), 0),
  );
  // On foot, a car's times and one-way streets do not count.
  const isWalked = travel === "foot";
  const [lengths, minutes, speeds] = (["length", "minutes", "speed"] as const).map((role) =>
    isWalked && role !== "length" ? undefined : links.numbers(role),
  );
  const isScaled = layer && !Number.isNaN(shapes.kmPerUnit);
  const lengthUnit =
    lengths &&
    (KM[lengths.unit ?? ""] ? lengths.unit : isScaled ? likeliestUnit(lengths.values, drawn) : terms.unit);
  if (lengths && isScaled && lengths.unit !== lengthUnit)
    warnings.push(
      `${show(links.heading("length"))} in ${file} names no unit, and is taken to be in ${lengthUnit}, as its lines suggest.`,
    );
  const isTimed = terms.by ? terms.by === "time" : isWalked || Boolean(minutes ?? speeds ?? terms.speed);
  if (isTimed && minutes && !MINUTES[minutes.unit ?? ""])
    warnings.push(
      `${show(links.heading("minutes"))} in ${file} names no unit, and is taken to be in minutes. If it is not, add (s) or (h) to it.`,
    );
  const unit = terms.unit ?? shapes.unit ?? lengthUnit;
  const perKm =
    unit && isScaled && shapes.kmPerUnit && !terms.unit ? 1 / shapes.kmPerUnit : 1 / (KM[unit ?? ""] ?? 1);
  const isMiles =
    /mph/i.test(links.heading("speed")) ||
    (!/k(m.?|p)h/i.test(links.heading("speed")) && (lengthUnit ?? unit) === "mi");
  const usualSpeed = terms.speed ? terms.speed / terms.perKm : isWalked ? PROFILES.foot.offRoad : NaN;
  function costOf(link: number): number {
    const stated = (lengths?.values[link] ?? NaN) * (KM[lengthUnit ?? ""] ?? 1);
    const km = Number.isNaN(stated) && layer ? drawn[link] : stated;
    const timed = (minutes?.values[link] ?? NaN) * (MINUTES[minutes?.unit ?? ""] ?? 1);
    const speed = (speeds?.values[link] ?? NaN) * (isMiles ? KM.mi : 1) || usualSpeed;
    const cost = isTimed ? (Number.isNaN(timed) ? (60 * km) / speed : timed) : km * perKm;
    if (!Number.isNaN(cost)) return cost;
    const blank = isTimed && minutes ? "minutes" : lengths && "length";
    if (Number.isNaN(km) && blank)
      throw new InputError("The cell has no number, and the link needs one.", links.place(blank, link));
    const lack = Number.isNaN(km)
      ? "no length. Name its column with `columns` roads.length=HEADING"
      : "no minutes and no speed. Give `speed` for such links, or `by` distance";
    throw new InputError(`The link has ${lack}.`, { file, row: links.rows[link] });
  }
  const [segments, directions] = [new Segments(), isWalked ? undefined : links.directions()];
  for (const [link, own] of runs.entries()) {
    const rate = own.length > 0 ? costOf(link) / drawn[link] : 0;
    for (const run of own)
      for (let at = 1; at < run.length; at++)
        segments.add(
          run[at - 1],
          run[at],
          rate * lengthOf(run[at - 1], run[at]) || 0,
          directions?.[link] ?? 0,
          1,
        );
    checkSegments(segments.count, file);
  }
  if (segments.count === 0) throw new InputError("The file has no links.", { file });
  const { points, pointCount, kmPerUnit } = shapes;
  return {
    file,
    segments,
    points,
    pointCount,
    kmPerUnit,
    isTimed,
    unit,
    offRoad: isTimed ? 60 / PROFILES[travel].offRoad : perKm,
  };
}
