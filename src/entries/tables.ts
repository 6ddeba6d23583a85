export { readPlan, type SavedPlan } from "../formats/plans/reader.js";
export { planWorkbook } from "../formats/plans/workbook.js";
export { formatPlan, type PlanFormat, planPieces } from "../formats/plans/writer.js";
export type { TableSource } from "../formats/tables/open.js";
export {
  type FlatTableOptions,
  type JoinedTableOptions,
  readTables,
  type TableOptions,
  type TableResult,
} from "../formats/tables/read-tables.js";
