import { InputError } from "../../problem/errors.js";
import { show } from "../../problem/phrases.js";
import { answerOf } from "../tables/answers.js";
import { isFilled } from "../tables/grid/cells.js";
import { firstRows, type Table } from "../tables/grid/table.js";
import { HeadedTable } from "../tables/headed.js";
import { SITE_TABLE } from "../tables/roles.js";
import { CUSTOMER_HEADINGS } from "./rows.js";
import { sitesIn, unservedTest } from "./site-list.js";
import { StatedParts } from "./stated-parts.js";
import { type PlanReading, type Statement, totalsIn } from "./statement.js";
import { summaryFields } from "./summary.js";
import { workbookBytes } from "./workbook.js";

/** The rows of a table that has a column of customers beside its sites. */
function partsIn(table: Table, { problem, names }: PlanReading): StatedParts | undefined {
  const headed = new HeadedTable(table, SITE_TABLE);
  const [customer, share, demand, distance, cost, unserved] = [
    /^(customer|client)(?!s)/i,
    ...["share", "demand", "distance", "cost", "unserved"].map((name) => new RegExp(`^${name}$`, "i")),
  ].map((pattern) => headed.header.cells.findIndex((heading) => pattern.test(String(heading))));
  const [site] = headed.candidates("site");
  if (customer < 0 || site === undefined || site === customer) return undefined;
  const parts = new StatedParts(problem, names, table.file);
  const isUnserved = unservedTest(headed, site);
  headed.eachRecord((cells, row) => {
    if (!isFilled(cells[customer])) return;
    // A row that was saved as unserved has no distance, and a site that is then put in it outranks the old mark.
    if (unserved >= 0 && isFilled(cells[site]) && isFilled(cells[distance]) && answerOf(cells[unserved])) {
      const message = `${show(String(cells[customer]))} is marked as unserved, and has a site. Clear one of them.`;
      throw new InputError(message, headed.place(row, unserved));
    }
    const part = {
      customer: cells[customer],
      site: isUnserved(cells) ? null : cells[site],
      share: share < 0 ? undefined : (cells[share] ?? ""),
      demand: cells[demand],
      distance: cells[distance],
      cost: cells[cost],
    };
    parts.add(part, row);
  });
  return parts;
}

/** A table with a column of sites, or a plain list. */
export function fromTable(table: Table, reading: PlanReading): Statement {
  const open = sitesIn(table, reading.names.sites);
  return {
    totals: {},
    open,
    parts: () => partsIn(table, reading),
    mayBeFirst: firstRows(table, 1)[0].cells.join() === CUSTOMER_HEADINGS.join(),
    warnings: [...table.warnings],
  };
}

/** Undefined if the workbook is not one of ours. */
export async function fromWorkbook(bytes: Uint8Array, reading: PlanReading): Promise<Statement | undefined> {
  const { file, problem } = reading;
  const sheets = (await import("../tables/xlsx/workbook.js")).readSheets(file, bytes, workbookBytes(problem));
  const [summary, sites, customers] = ["Summary", "Sites", "Customers"].map((name) =>
    sheets.find((sheet) => sheet.name === name),
  );
  const fields = summary ? summaryFields(summary.open()) : {};
  if (!sites || fields.formatVersion === undefined) return undefined;
  const totals = totalsIn(fields, file);
  return {
    ...fromTable(sites.open(), reading),
    totals,
    parts: () => customers && partsIn(customers.open(), reading),
  };
}
