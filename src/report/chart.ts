import { scaleLinear, scaleLog } from "d3-scale";
import { colourOf, type Insertable, type Markup, markup } from "./markup.js";

export interface Axis {
  label: string;
  /** Values that the axis must reach. */
  values: number[];
  isLog?: boolean;
  isWhole?: boolean;
}

export type Pair = readonly [x: number, y: number];

export interface Series {
  name: string;
  points: Pair[];
  /** A band around the line, as its lower and upper edges. */
  band?: [Pair[], Pair[]];
  isDashed?: boolean;
  /** What to say of each point, which then has a mark that picks that layer of a map. */
  marks?: string[];
}

const WIDTH = 640;
const LEGEND_COLUMNS = 3;
export const PLOT = { left: 96, right: WIDTH - 28, top: 36, bottom: 316 };

export function scaleOf({ values, isLog, isWhole }: Axis, from: number, to: number) {
  const usable = values.filter((value) => Number.isFinite(value) && (!isLog || value > 0));
  const low = usable.reduce((least, value) => Math.min(least, value), usable[0] ?? 1);
  const high = usable.reduce((most, value) => Math.max(most, value), low);
  if (isLog) {
    const first = Math.floor(Math.log10(low));
    const last = Math.max(first + 1, Math.ceil(Math.log10(high)));
    const every = Math.ceil((last - first) / 12);
    const ticks = Array.from(
      { length: Math.floor((last - first) / every) + 1 },
      (_, step) => 10 ** (first + every * step),
    );
    return { at: scaleLog([10 ** first, 10 ** last], [from, to]).clamp(true), ticks };
  }
  const margin = high - low > 1e-9 * Math.abs(high) ? (high - low) * 0.02 : Math.abs(high) * 0.01 || 1;
  const at = scaleLinear([low - margin, high + margin], [from, to]).clamp(true);
  return { at, ticks: isWhole ? at.ticks(10).filter(Number.isInteger) : at.ticks(5) };
}

/** One notation for a whole axis. */
function notationOf(ticks: number[]): (value: number) => string {
  const sizes = ticks.map(Math.abs).filter((size) => size > 0);
  if (sizes.some((size) => size >= 1e15 || size < 1e-4))
    return (value) => (value === 0 ? "0" : Number(value.toPrecision(6)).toExponential());
  const notation = sizes.some((size) => size >= 1e8) ? "compact" : "standard";
  return (value) => value.toLocaleString("en-US", { maximumSignificantDigits: 8, notation });
}

export function figure(title: string, height: number, content: Insertable): Markup {
  return markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" height="${height}" role="img" aria-label="${title}" font-family="system-ui,sans-serif" font-size="12" fill="#1b2430">
<rect width="${WIDTH}" height="${height}" fill="#fff"/><text x="${WIDTH / 2}" y="20" text-anchor="middle" font-size="14" font-weight="600">${title}</text>
${content}</svg>`;
}

export function horizontalAxis(label: string, x: ReturnType<typeof scaleOf>, bottom: number): Markup {
  const tickText = notationOf(x.ticks);
  const widest = 7.5 * Math.max(...x.ticks.map((tick) => tickText(tick).length)) + 8;
  const every = Math.ceil(widest / (x.at(x.ticks[1]) - x.at(x.ticks[0]))) || 1;
  const ticks = x.ticks
    .filter((_, index) => index % every === 0)
    .map(
      (tick) =>
        markup`<path d="M${x.at(tick)} ${PLOT.top}V${bottom}" stroke="#e8ebef"/><text x="${x.at(tick)}" y="${bottom + 16}" text-anchor="middle">${tickText(tick)}</text>`,
    );
  return markup`${ticks}<text x="${(PLOT.left + PLOT.right) / 2}" y="${bottom + 36}" text-anchor="middle">${label}</text>`;
}

/** Each value holds until the next one. */
export function stepped(points: Pair[]): Pair[] {
  return points.flatMap(([x, y], index): Pair[] =>
    index === 0
      ? [[x, y]]
      : [
          [x, points[index - 1][1]],
          [x, y],
        ],
  );
}

export function lineChart(
  title: string,
  xAxis: Omit<Axis, "values">,
  yLabel: string,
  series: Series[],
  yValues: number[] = [],
  isLog = false,
): Markup {
  const all = series.flatMap(({ points, band = [] }) => [points, ...band].flat());
  const x = scaleOf({ ...xAxis, values: all.map(([value]) => value) }, PLOT.left, PLOT.right);
  const y = scaleOf(
    { label: yLabel, isLog, values: [...yValues, ...all.map(([, value]) => value)] },
    PLOT.bottom,
    PLOT.top,
  );
  const path = (points: Pair[]) =>
    points.map(([across, up], index) => markup`${index ? "L" : "M"}${x.at(across)} ${y.at(up)}`);
  const tickText = notationOf(y.ticks);
  const grid = y.ticks.map(
    (tick) =>
      markup`<path d="M${PLOT.left} ${y.at(tick)}H${PLOT.right}" stroke="#e8ebef"/><text x="${PLOT.left - 6}" y="${y.at(tick) + 4}" text-anchor="end">${tickText(tick)}</text>`,
  );
  const lines = series.map(({ name, points, band, isDashed, marks = [] }, index) => {
    const [left, top] = [
      PLOT.left + 176 * (index % LEGEND_COLUMNS),
      PLOT.bottom + 56 + 18 * Math.floor(index / LEGEND_COLUMNS),
    ];
    const dashes = isDashed || index >= 10 ? "6 4" : "none";
    const dots = marks.map(
      (mark, point) =>
        markup`<circle cx="${x.at(points[point][0])}" cy="${y.at(points[point][1])}" r="${marks.length > 60 ? 2 : 4.5}" fill="${colourOf(index)}" data-layer="${point}"><title>${mark}</title></circle>`,
    );
    return markup`${band && band[0].length > 0 && markup`<path d="${path([...band[0], ...band[1].toReversed()])}Z" fill="${colourOf(index)}" opacity=".15"/>`}
<path d="${path(points)}M${left} ${top - 4}h18" fill="none" stroke="${colourOf(index)}" stroke-width="2" stroke-dasharray="${dashes}"/><text x="${left + 24}" y="${top}">${name}</text>${dots}`;
  });
  const label = markup`<text transform="translate(14 ${(PLOT.top + PLOT.bottom) / 2}) rotate(-90)" text-anchor="middle">${yLabel}</text>`;
  const height = PLOT.bottom + 52 + 18 * Math.ceil(series.length / LEGEND_COLUMNS);
  return figure(title, height, [horizontalAxis(xAxis.label, x, PLOT.bottom), grid, label, lines]);
}
