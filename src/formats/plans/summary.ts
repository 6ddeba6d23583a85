import { ShownNumber } from "../tables/grid/cells.js";
import type { Table } from "../tables/grid/table.js";

/** The rows of a workbook's summary that are read back, by the names that a JSON plan has for them. */
export const SUMMARY_LABELS = {
  formatVersion: "Format version",
  cost: "Total cost",
  fixedCost: "Fixed cost",
  serviceCost: "Service cost",
  handlingCost: "Handling cost",
  penaltyCost: "Penalty cost",
  openCount: "Open sites",
  unservedCost: "Cost of a unit unserved",
  capacities: "Capacities",
  unit: "Unit of distance",
  capacity: "Capacity where none",
} as const;

export function summaryFields(table: Table): Record<string, unknown> {
  const fields: Record<string, unknown> = {};
  table.each(([label, value]) => {
    for (const [name, own] of Object.entries(SUMMARY_LABELS))
      if (label === own) fields[name] = value instanceof ShownNumber ? value.value : value;
  });
  return fields;
}
