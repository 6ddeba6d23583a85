export { type ReportOptions, renderReport } from "../report/plan/plan-report.js";
export { renderSweepReport } from "../report/plan/sweep-report.js";
