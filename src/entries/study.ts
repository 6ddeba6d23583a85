export { runStudy, type StudyOptions, type StudyProgress } from "../node/study/run-study.js";
export type { StudySpec } from "../study/spec.js";
export type { StudySummary } from "../study/summary.js";
