import { Command, CommanderError } from "commander";
import { messageOf, SwarmlocError } from "../../problem/errors.js";
import { VERSION } from "../../problem/version.generated.js";
import { refuseFlagsAsValues, warnOfRepeats } from "./flags.js";
import { nameFlags, tell } from "./terminal.js";

const isClosedPipe = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === "EPIPE";

function exitCodeOf(error: unknown): number {
  if (isClosedPipe(error)) return 0;
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (!(error instanceof SwarmlocError) || error.code === "runtime") return 1;
  return error.code === "infeasible" ? 3 : 2;
}

/** Runs the command line, with the subcommands that `add` gives it. */
export function runProgram(add: (program: Command) => void): void {
  const program = new Command("swarmloc")
    .description(
      "Decide which sites to open, for the least cost, the most coverage, the fewest sites or the shortest trips.",
    )
    .version(VERSION)
    .configureOutput({ outputError: (message) => tell(message.trim().replaceAll("\n", " ")) })
    .addHelpText("after", "\nExit codes: 0 an answer, 2 bad input or usage, 3 no feasible plan.")
    .hook("preSubcommand", (_, command) => refuseFlagsAsValues(command, process.argv))
    .hook("preAction", (_, command) => warnOfRepeats(command, process.argv))
    .exitOverride();
  add(program);
  nameFlags(program.commands.flatMap(({ options }) => options.map((option) => option.attributeName())));

  // A reader such as `head` may close the pipe once it has seen enough.
  process.stdout.on("error", (error) => {
    if (isClosedPipe(error) || process.exitCode === 1) return;
    tell(`error: Cannot write the result: ${error.message}`);
    // The files are still written.
    process.exitCode = 1;
  });
  // With nowhere to say more, the files still have to be written.
  process.stderr.on("error", () => {});

  program.parseAsync().catch((error) => {
    const isQuiet = error instanceof CommanderError || isClosedPipe(error);
    const code = exitCodeOf(error);
    if (!isQuiet) tell(`${code === 3 ? "infeasible" : "error"}: ${messageOf(error)}`);
    // A lost connection may still hold timers, so the process is ended once its output is out.
    process.stdout.write("", () => process.stderr.write("", () => process.exit(code)));
  });
}
