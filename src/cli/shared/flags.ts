import { availableParallelism } from "node:os";
import { type Command, InvalidArgumentError } from "commander";
import { FORMATS } from "../../formats/benchmarks/instance.js";
import { optionError } from "../../problem/errors.js";
import { warn } from "./terminal.js";

export function number(text: string): number {
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()))
    throw new InvalidArgumentError("Expected a number.");
  return Number(text);
}

/** A comma-separated list; a flag given twice adds to it. An item with a comma goes in double quotes. */
export function list(text: string, earlier: string[] = []): string[] {
  const items = text.match(/(?:"[^"]*"|[^,])+/g) ?? [];
  return [...earlier, ...items.map((item) => item.trim().replace(/(^|=)"(.*)"$/, "$1$2")).filter(Boolean)];
}

export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** The sites in lists of them. A name that has a comma is matched whole first. */
export function sitesNamed(texts: string[] | undefined, siteIds: readonly string[]): string[] | undefined {
  const whole = new Map(
    texts && siteIds.filter((id) => id.includes(",")).map((id) => [String(list(id)), id]),
  );
  return texts?.flatMap((text) => {
    const [items, named] = [list(text), [] as string[]];
    while (items.length > 0) {
      const last =
        whole.size > 0 ? items.findLastIndex((_, end) => whole.has(String(items.slice(0, end + 1)))) : 0;
      const run = String(items.splice(0, Math.max(0, last) + 1));
      named.push(whole.get(run) ?? run);
    }
    return named;
  });
}

function pair(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Expected KEY=VALUE.");
  return { ...earlier, [text.slice(0, equals).trim()]: text.slice(equals + 1).trim() };
}

export function parameter(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [[key, value]] = Object.entries(pair(text));
  if (Object.hasOwn(earlier, key))
    warn([
      `--param ${key} is given twice, and only its last value, ${value}, is used. In a study, ${key}=${earlier[key]}|${value} tries both.`,
    ]);
  return { ...earlier, [key]: value };
}

function pairs(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  // A comma with no role after it is part of a heading.
  const items = text.match(/(?:"[^"]*"|[^,]|,(?=[^=,]+(,|$)))+/g) ?? [];
  const all = { ...earlier };
  for (const item of items) {
    const [[key, value]] = Object.entries(pair(item.trim().replace(/="(.*)"$/, "=$1")));
    if (Object.hasOwn(all, key))
      warn([
        `--columns names ${key} twice, and only the last heading, ${value}, is used. For one table alone, write sites.${key}= or customers.${key}=.`,
      ]);
    all[key] = value;
  }
  return all;
}

/** A flag that does not add to its earlier values keeps its last. */
export function warnOfRepeats(command: Command, args: string[]): void {
  for (const option of command.options) {
    const value = command.getOptionValue(option.attributeName());
    const count = args.filter((arg) => arg.split("=")[0] === option.long).length;
    if (option.required && count > 1 && typeof value !== "object")
      warn([`${option.long} is given ${count} times, and only its last value is used.`]);
  }
}

/** Commander takes whatever follows a flag for its value, so `--report --json` would write a file of that name. */
export function refuseFlagsAsValues(command: Command, args: string[]): void {
  for (const [index, arg] of args.entries()) {
    const next = args[index + 1] ?? "";
    if (!/^--[a-z]/.test(next) || !command.options.some(({ long, required }) => required && long === arg))
      continue;
    throw optionError(
      `${arg} needs a value, and ${next} is a flag. For a value that begins so, write ${arg}=${next}.`,
    );
  }
}

export function addBudgetFlags(command: Command): Command {
  return command
    .option("--seed <N>", "random seed (default: 1)", number)
    .option("--particles <N>", "swarm size", number)
    .option("--iterations <N>", "stop after this many iterations", number)
    .option("--evaluations <N>", "stop after this many evaluations", number)
    .option("--time-limit <SECONDS>", "stop after this long", number)
    .option("--stall <N>", "stop after this many iterations without a better answer", number);
}

/** A round of a solve has too few tasks to keep more threads busy. */
const MAX_OWN_THREADS = 8;

export const defaultThreads = (): number => Math.min(MAX_OWN_THREADS, availableParallelism());

/** The flags by which a command gets its problem. */
export function addInputFlags(
  command: Command,
  fileHelp = "a benchmark file, gzipped or not; - or none for standard input",
): Command {
  return command
    .argument("[FILE]", fileHelp)
    .optionsGroup("Input:")
    .option("--format <NAME>", `FILE's format, where its content does not show it: ${FORMATS.join(", ")}`)
    .option("--fixed-cost <F>", "the cost of opening any site", number)
    .option("--unit <NAME>", "of distances from positions: km, mi or m (default: km, or a projection's own)")
    .option("--detour <F>", "multiply each distance from positions, to stand for roads", number)
    .option("--speed <V>", "in units an hour: distances from positions become minutes", number)
    .option("--round <HOW>", "make distances from positions whole: floor or nearest")
    .option("--decimal <MARK>", "the decimal mark, . or , where a file does not show it")
    .optionsGroup(
      "Tables, in place of FILE (CSV, TSV, JSON, GeoJSON, shapefile, book.xlsx#sheet or map.gpkg#layer):",
    )
    .option(
      "--sites <TABLE>",
      "candidate sites: id, fixed cost, position; each of these three may be repeated",
      repeated,
    )
    .option("--customers <TABLE>", "customers: id, demand, position", repeated)
    .option("--costs <TABLE>", "a matrix, or a long table of site, customer and cost", repeated)
    .option(
      "--roads <FILE>",
      "trips by road: an OpenStreetMap .osm.pbf, a layer of lines, or a table of links",
    )
    .option("--travel <HOW>", "with --roads: car (default) or foot")
    .option("--by <WHAT>", "with --roads: time (default), in minutes, or distance")
    .option("--rate <R>", "multiply each cost or distance by this", number)
    .option("--totals", "costs cover the whole demand already")
    .option(
      "--columns <ROLE=NAME,...>",
      "headings of site, customer, cost, distance, demand, fixed, capacity, required, size, handling, lat, lon, x, y; or none. For one table: customers.lat=NAME",
      pairs,
    )
    .option("--encoding <NAME>", "the code page of tables that are not UTF-8, such as 1250, gbk or 949")
    .option("--blank <MEANING>", "forbidden: a blank or NULL cost rules its pair out")
    .option("--pairs <HOW>", "a long table's pairs hold as-listed, or both-ways")
    .option("--matrix-rows <WHAT>", "a matrix's rows are sites or customers")
    .option("--matrix-labels <WHICH>", "a matrix has labels for both, rows, columns or none");
}

/** Those, and the flags by which it gives its result. */
export function addProblemFlags(
  command: Command,
  outHelp = "write the plan as .xlsx, .csv, .json, .geojson or .opt",
): Command {
  return addInputFlags(command)
    .optionsGroup("Output:")
    .option("--json", "print one JSON object")
    .option("--out <FILE>", outHelp)
    .option("--report <FILE.html>", "write a report with a map");
}

export function addCapacityFlags(command: Command): Command {
  return command
    .option(
      "--capacities <HOW>",
      "keep to capacities: split may share a customer among sites, single may not",
    )
    .option("--capacity <N>", "the capacity of every site that has none", number);
}

export function addUnservedFlag(command: Command): Command {
  return command.option(
    "--unserved-cost <P>",
    "a customer may go unserved, at this cost for each unit of demand",
    number,
  );
}

function byColumn(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const equals = text.lastIndexOf("=");
  const heading = text.slice(0, equals).trim();
  if (equals < 1) throw new InvalidArgumentError("Expected COLUMN=NUMBER.");
  if (Object.hasOwn(earlier, heading))
    warn([`A limit names ${heading} twice, and only its last value is used.`]);
  return { ...earlier, [heading]: number(text.slice(equals + 1)) };
}

export function addLimitFlags(command: Command): Command {
  return command
    .option("--budget <B>", "the open sites' fixed costs add up to at most this", number)
    .option(
      "--at-most <COLUMN=N>",
      "a column of the sites adds up to at most N over the open ones; each of these four may be repeated",
      byColumn,
    )
    .option("--at-least <COLUMN=N>", "the same, to at least N", byColumn)
    .option("--at-most-per <COLUMN=K>", "at most K sites open for each value in a column", byColumn)
    .option("--at-least-per <COLUMN=K>", "the same, at least K", byColumn)
    .option("--spacing <D>", "any two open sites are at least this far apart", number);
}
