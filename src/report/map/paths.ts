import type { DrawnRoads } from "../../problem/costs/positions.js";
import type { Projected } from "./projection.js";

export type Line = [x: number, y: number][];

/** Detail under `finest` units of the drawing is dropped, and more until the roads fit in `characters`. */
const ROAD_DETAIL = { finest: 0.4, characters: 400_000 };

/** Relative steps in tenths of a unit, of at least `detail` each. What is smaller than that is left out. */
export function pathOf(lines: Line[], detail: number, isClosed: boolean): string {
  const paths = lines.map((line) => {
    const steps: string[] = [];
    let [atX, atY] = [0, 0];
    for (const [index, [x, y]] of line.entries()) {
      const [across, down] = [Math.round(10 * x) - atX, Math.round(10 * y) - atY];
      const isEnd = index === 0 || (index === line.length - 1 && !isClosed);
      if (!isEnd && Math.hypot(across, down) < 10 * detail) continue;
      steps.push(`${across / 10} ${down / 10}`);
      [atX, atY] = [atX + across, atY + down];
    }
    return steps.length > (isClosed ? 2 : 1)
      ? `M${steps[0]}l${steps.slice(1).join(" ")}${isClosed ? "z" : ""}`
      : "";
  });
  return paths.join("").replaceAll(" -", "-");
}

/** The roads that lie within a drawing. */
export function roadPath({ lines: given }: DrawnRoads, { place, width, height }: Projected): string {
  const lines = given
    .map(place)
    .map((own) =>
      Array.from({ length: own.length / 2 }, (_, at): Line[number] => [own[2 * at], own[2 * at + 1]]),
    )
    .filter((line) => line.some(([x, y]) => x > 0 && x < width && y > 0 && y < height));
  const spanOf = (line: Line) =>
    line.reduce((most, [x, y]) => Math.max(most, Math.hypot(x - line[0][0], y - line[0][1])), 0);
  for (let detail = ROAD_DETAIL.finest; ; detail *= 1.5) {
    const path = pathOf(
      lines.filter((line) => spanOf(line) >= detail),
      detail,
      false,
    );
    if (path.length <= ROAD_DETAIL.characters) return path;
  }
}
