import type { AddressInfo } from "node:net";
import type { Command } from "commander";
import { checkOptions, wholeNumber } from "../../problem/checks.js";
import { number } from "../shared/flags.js";
import { printLines, tell } from "../shared/terminal.js";

export { runProgram } from "../shared/program.js";

const USUAL_PORT = 5173;

async function run({ port, plain }: { port?: number; plain?: boolean }): Promise<void> {
  checkOptions({ port }, { port: wholeNumber(0, 65535) });
  const { LOOPBACK, servePlayground } = await import("../../node/playground.js");
  const serve = (own: number) => servePlayground(own, !plain);
  const server = await (port === undefined ? serve(USUAL_PORT).catch(() => serve(0)) : serve(port));
  printLines([`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`]);
  tell("Open that address in a browser. Your files stay in the page. Ctrl-C stops this.");
}

export function add(program: Command): void {
  program
    .command("playground")
    .description("serve a page, to this machine alone, that solves your files and shows the plan on a map")
    .option("--port <N>", `the port (default: ${USUAL_PORT}, or any that is free)`, number)
    .option("--plain", "leave out cross-origin isolation, as a plain web server would")
    .action(run);
}
