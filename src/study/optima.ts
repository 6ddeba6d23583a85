import { HeadedTable } from "../formats/tables/headed.js";
import { openTable, type TableSource } from "../formats/tables/open.js";
import { plainHeading } from "../formats/tables/words.js";
import { InputError } from "../problem/errors.js";
import type { Reference } from "./summary.js";

/** Published costs are cut or rounded after three decimals. A small value has no such slack. */
export function published(value: number, kind: Reference["kind"]): Reference {
  return {
    value,
    kind,
    tolerance: Math.max(1e-9 * Math.abs(value), Math.min(1.001e-3, 1e-6 * Math.abs(value)), 1e-12),
  };
}

const withoutEnding = (path: string): string => path.replace(/(\.txt)?(\.gz)?$/i, "");

/** Reads a table of optima, and returns a look-up by an instance's path or name. */
export async function readOptima(source: TableSource): Promise<(path: string) => Reference | undefined> {
  const table = await openTable(source, ["optima"]);
  const vocabulary = {
    site: ["file", "instance", "problem", "name", "id"],
    cost: ["value", "optimum", "optimal", "opt", "cost", "best", "bestknown"],
  };
  const headed = new HeadedTable(table, vocabulary);
  const column = headed.columnOf("site");
  if (column === undefined || headed.columnOf("cost") === undefined) {
    throw new InputError('Expected the columns "instance" and "value".', {
      file: table.file,
      row: headed.header.row,
    });
  }
  const kindColumn = headed.header.cells.findIndex((heading) => plainHeading(heading) === "kind");
  const entries: { parts: string[]; kind: Reference["kind"] }[] = [];
  const { cost: values = [] } = headed.read(
    { cost: headed.columnOf("cost") },
    (cells, row) => {
      const parts = withoutEnding(headed.idAt(cells[column], row, column))
        .split(/[\\/]/)
        .reverse();
      entries.push({ parts, kind: /best/i.test(String(cells[kindColumn] ?? "")) ? "best known" : "optimal" });
    },
    { cost: {} },
  );
  return (path) => {
    const wanted = withoutEnding(path).split(/[\\/]/).reverse();
    // Of the entries with this file name, the one that shares the most folders with the path.
    const shared = entries.map(({ parts }) =>
      [...parts, undefined].findIndex((part, index) => !part || part !== wanted[index]),
    );
    const most = Math.max(...shared);
    return most > 0 ? published(values[shared.indexOf(most)], entries[shared.indexOf(most)].kind) : undefined;
  };
}
