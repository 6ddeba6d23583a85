export { type TestProblem, type TestProblemOptions, testProblem } from "../study/test-problems.js";
