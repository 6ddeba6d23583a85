import { show } from "../../problem/phrases.js";
import { type Cell, isFilled } from "./grid/cells.js";
import { columnOf, type Table } from "./grid/table.js";
import type { HeadedTable } from "./headed.js";

const NUMBER = String.raw`([+-]?\d+(?:\.\d+)?)°?`;
const PAIR = new RegExp(String.raw`^(?:point\s*)?[([]?\s*${NUMBER}\s*[,;\s]\s*${NUMBER}\s*[)\]]?$`, "i");

function pairIn(cell: Cell | undefined): string[] | undefined {
  return PAIR.exec(String(cell))?.slice(1);
}

/** `1,234` and `12 500` are single numbers, so a pair needs brackets or a point in each half. */
const isClearPair = (cell: Cell): boolean =>
  pairIn(cell)?.every((half) => half.includes(".") || /[)\]]$/.test(String(cell))) ?? false;

/** Where one column holds both coordinates, the table with two more columns that hold one each. */
export function withSplitPosition(headed: HeadedTable): Table | undefined {
  const { table, header } = headed;
  const column = header.cells.findIndex((_, index) => {
    const cells = columnOf(header.sample, index).filter(isFilled);
    return cells.some(isClearPair) && 2 * cells.filter(pairIn).length > cells.length;
  });
  if (column < 0) return undefined;
  const heading = headed.heading(column);
  const texts = columnOf(header.sample, column).map(String);
  const pairs = texts.map(pairIn).filter((pair) => pair !== undefined);
  const reach = (half: number) => Math.max(...pairs.map((pair) => Math.abs(Number(pair[half]))));
  const isPlanar =
    /(^|[^a-z])x[^a-z]*y($|[^a-z])/i.test(heading) ||
    Math.min(reach(0), reach(1)) > 90 ||
    Math.max(reach(0), reach(1)) > 360;
  const saysLatitude = /lat.*(lon|lng)/i.test(heading);
  // Maps give the latitude first; well-known text and GeoJSON's lists give the longitude first.
  const isListed = !saysLatitude && texts.some((text) => /^(point|\[)/i.test(text));
  const isEastFirst =
    isPlanar || /(lon|lng).*lat/i.test(heading) || reach(0) > 90 || (isListed && reach(1) <= 90);
  const names = isPlanar ? ["x", "y"] : isEastFirst ? ["longitude", "latitude"] : ["latitude", "longitude"];
  table.notes.add(`${show(heading)} in ${table.file} is read as ${names.join(", then ")}`);
  const width = header.cells.length;
  const [east, north] = isEastFirst ? [width, width + 1] : [width + 1, width];
  return {
    ...table,
    position: { columns: isPlanar ? { x: east, y: north } : { lat: north, lon: east } },
    each(visit) {
      table.each((cells, row) => {
        if (row < header.row) return visit(cells, row);
        const own = Array.from({ length: width }, (_, at) => (at === column ? "" : (cells[at] ?? "")));
        const halves =
          row === header.row ? names.map((name) => `${heading}: ${name}`) : pairIn(cells[column]);
        return visit([...own, ...(halves ?? [cells[column] ?? "", ""]), ...cells.slice(width)], row);
      });
    },
  };
}
