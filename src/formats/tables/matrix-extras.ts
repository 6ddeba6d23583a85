// Which lines of a matrix are no places.
import { show } from "../../problem/phrases.js";
import type { Cell } from "./grid/cells.js";
import { columnsNamed, quantityOf, usualMatches } from "./headings.js";
import { foldId } from "./ids.js";
import { mentions } from "./languages.js";
import { hasAll, type Places } from "./places.js";
import { columnsOption, type Reading } from "./reading.js";
import { MATRIX_EXTRAS, NONE, ROLE_NAMES, type Role } from "./roles.js";
import { plainHeading } from "./words.js";

const EXTRAS = Object.keys(MATRIX_EXTRAS) as Role[];
const mayBeExtra = mentions([...Object.values(MATRIX_EXTRAS).flat(), "cost"]);
/** Distances keep the triangle inequality, to the share `slack`, in all but the share `broken` of the pairs among `sample` places. */
const TRIANGLES = { slack: 0.2, broken: 0.2, sample: 24 };

/** As a table's heading would have it. A line of money that is no pair's cost can only be the fixed one. */
function matchOf(label: Cell, { columns }: Reading): { role: Role; isCertain: boolean } | undefined {
  if (!mayBeExtra(String(label))) return undefined;
  const match = usualMatches(label, MATRIX_EXTRAS)[0] ?? quantityOf(label, MATRIX_EXTRAS);
  const own = match?.role === "cost" ? { role: "fixed" as const, isCertain: false } : match;
  return own && own.role in MATRIX_EXTRAS && columns[own.role] !== NONE ? own : undefined;
}

/** Finds the lines that are certain to be demands, fixed costs or capacities. One of `places` is none, but under a role's own name. */
export function extraFinder(
  tables: Places[],
  reading: Reading,
  places: Cell[],
): (label?: Cell) => Role | undefined {
  const { columns } = reading;
  return (label = "") => {
    const named = EXTRAS.find(
      (role) => columns[role] !== undefined && columnsNamed([label], columns[role]).length > 0,
    );
    const { role, isCertain } = (!named && matchOf(label, reading)) || {};
    const isPlace = () => places.includes(label) || tables.some((it) => hasAll(it, [String(label)]));
    return (
      named ?? (isCertain && (plainHeading(label).startsWith(String(role)) || !isPlace()) ? role : undefined)
    );
  };
}

/** The rows or the columns of a matrix that has been read. */
export interface Lines {
  labels: string[];
  others: string[];
  count: number;
  at(line: number, other: number): number;
}

/** Whether a line could be distances from one more place, by those among the places on both sides. Undefined if theirs are no distances. */
function distanceTest(
  { at }: Lines,
  twins: [line: number, other: number][],
): (line: number) => boolean | undefined {
  const some = twins.filter((_, index) => index % Math.ceil(twins.length / TRIANGLES.sample) === 0);
  function holds(line: number): boolean {
    const broken = some.flatMap(([own, one]) =>
      some.filter(([, other]) => {
        const [between, a, b] = [at(own, other), at(line, one), at(line, other)];
        return (
          Math.max(between - a - b, Math.abs(a - b) - between) > TRIANGLES.slack * between &&
          between > 0 &&
          a + b + between < Infinity
        );
      }),
    );
    return broken.length <= TRIANGLES.broken * some.length * (some.length - 1);
  }
  const areDistances = some.every(([line, other]) => at(line, other) === 0 && holds(line));
  return (line) => (areDistances ? holds(line) : undefined);
}

function meanOf({ at, count }: Lines, line: number): number {
  const values = Array.from({ length: count }, (_, other) => at(line, other)).filter(Number.isFinite);
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/**
 * The lines that are no places, each with its role if it has one. Where most labels are on the other side too, one that is
 * not must show distances. Elsewhere a lone label that suggests an amount is one, if its values stand apart.
 */
export function strayLines(file: string, lines: Lines, taken: Role[], tables: Places[], reading: Reading) {
  const { labels, others } = lines;
  const otherOf = new Map(others.map((label, other) => [foldId(label), other]));
  const twins = labels.flatMap((label, line): [number, number][] => {
    const other = otherOf.get(foldId(label));
    return other === undefined ? [] : [[line, other]];
  });
  const areMatched = twins.length > 2 && 3 * twins.length >= 2 * labels.length;
  const isDistances = areMatched ? distanceTest(lines, twins) : () => undefined;
  const roles = labels.map((label) => matchOf(label, reading)?.role);
  const strays = new Map<number, Role | undefined>();
  for (const [line, label] of labels.entries()) {
    const own = roles[line];
    const role =
      own && !taken.includes(own) && roles.indexOf(own) === roles.lastIndexOf(own) ? own : undefined;
    if (!(role || areMatched) || otherOf.has(foldId(label)) || tables.some((it) => hasAll(it, [label])))
      continue;
    const isShown = isDistances(line);
    const ratio = role
      ? meanOf(lines, line) / meanOf(lines, (line + (labels.length >> 1)) % labels.length)
      : 1;
    const isEdge = line === 0 || line === labels.length - 1;
    const isStray = role
      ? !isShown && (areMatched || (isEdge && Math.abs(Math.log(ratio)) > Math.log(4)))
      : isShown === false;
    if (isStray) strays.set(line, role);
    const [what, fix] = [`${show(label)} in ${file}`, columnsOption({ [role ?? "demand"]: label })];
    if (role && isStray)
      reading.warnings.push(
        `${what} is taken for the ${ROLE_NAMES[role]}, which is a guess. Give ${fix} if it is, or ${columnsOption({ [role]: NONE })}`,
      );
    else if (isStray)
      reading.warnings.push(
        `${what} is on one side only, and its values are no distances, so it is not used. If it is a place, list it in a table of \`sites\` or \`customers\`. If it is the demand, give ${fix}`,
      );
    else if (role || (isShown === undefined && !/^\d+$/.test(label)))
      reading.warnings.push(
        `${what} is read as a place. If it holds the ${role ?? "demand"} values, give ${fix}`,
      );
  }
  return strays;
}
