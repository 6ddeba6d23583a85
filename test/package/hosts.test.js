import { beforeAll, expect, test } from "vitest";
import { CHECKED, FIREFOX, inThisNode } from "../hosts/hosts.js";
import { Project } from "../hosts/project.js";
import { describeWith, scratchFolder } from "../support/helpers.js";

const project = new Project(scratchFolder().folder);
const { Firefox, ...others } = CHECKED;
let expected;

beforeAll(async () => {
  expected = await inThisNode(await project.prepare());
  expect(JSON.parse(expected)[0]).toBe(40);
});

test.each(Object.entries(others))("%s gives this Node's answers", async (_, host) => {
  expect(await host(project)).toBe(expected);
});

describeWith("Firefox", FIREFOX, "Firefox", () => {
  test("gives this Node's answers", async () => {
    expect(await Firefox(project)).toBe(expected);
  });
});
