import { execFileSync } from "node:child_process";

/** The tests run the built command and package, which must match the source. */
export default function build() {
  execFileSync(process.execPath, ["scripts/prepare.js"], { stdio: "inherit" });
}
