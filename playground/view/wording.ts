// A message of the library has options in backticks, some with a value. Here those become the page's controls.
import { FIELDS, type FieldName } from "../state/fields.js";

/** Text, or the words for a control. */
export type Part = string | { text: string; control: FieldName | "columns" };

export const ROLE_LABELS: Record<string, string> = {
  ...{ site: "Site", customer: "Customer", lat: "Latitude", lon: "Longitude", x: "x", y: "y" },
  ...{
    fixed: "Opening cost",
    capacity: "Capacity",
    required: "Must open",
    size: "Size",
    handling: "Handling cost",
  },
  ...{ demand: "Demand", cost: "Cost", distance: "Distance" },
  ...{ from: "From", to: "To", length: "Length", minutes: "Minutes", speed: "Speed", oneway: "One way" },
};

/** Options that the page has, but not as fields. */
const WORDS: Record<string, string> = {
  ...{ sites: "sites", customers: "customers", costs: "costs", roads: "roads" },
  ...{ open: "“Forced open”", closed: "“Forced closed”", start: "today’s sites" },
  ...{ atMost: "a limit", atLeast: "a limit", atMostPer: "a limit", atLeastPer: "a limit" },
};

const PAIR = /(?:\w+\.)?(\w+)=("[^"]*"|[^,]+)/g;
const COLUMNS = /(?:([Gg])ive |(?:with) )?`columns` ('(?:[^']|'\\'')*'|[\w.]+=\S*[^\s.,])/;
const OPTION = /`(\w+)`(?: (?:to )?("[^"]*"|[\w-]+(?:\.\d+)?))?/;

function columnsPart([whole, give, given]: string[]): Part[] {
  const pairs = given.replace(/^'|'$/g, "").replaceAll("'\\''", "'");
  const choices = [...pairs.matchAll(PAIR)].map(([, role, heading]) =>
    heading === "HEADING" ? ROLE_LABELS[role] : `“${heading.replace(/^"|"$/g, "")}” for ${ROLE_LABELS[role]}`,
  );
  const lead = give ? `${give === "G" ? "C" : "c"}hoose ` : whole.startsWith("with") ? "by choosing " : "";
  return [`${lead}${choices.join(" and ")} under `, { text: "Columns", control: "columns" }];
}

/** Undefined if the page has no such control. What follows the name is its value only if it can be one. */
function optionPart([whole, option, value = ""]: string[], isCounted: boolean): Part[] | undefined {
  const rest = whole.slice(option.length + 2);
  const name = (
    option === "goal" ? "asked" : option === "maxOpen" && isCounted ? "count" : option
  ) as FieldName;
  if (option === "columns") return [{ text: "Columns", control: option }, rest];
  if (!Object.hasOwn(FIELDS, name)) return WORDS[option] === undefined ? undefined : [WORDS[option] + rest];
  const [{ label, choices }, isNumber] = [FIELDS[name], /^[\d.]+$/.test(value)];
  const choice = value === "" ? undefined : choices?.[value.replace(/^"|"$/g, "")];
  if (choice) return [{ text: `“${label}: ${choice}”`, control: name }];
  // These two stand in a sentence as its own words.
  if (name === "within" && isNumber) return [{ text: `within ${value}`, control: name }];
  if (name === "share" && isNumber)
    return [{ text: `${Number((100 * Number(value)).toPrecision(12))}%`, control: name }];
  return [{ text: `“${label}”`, control: name }, rest];
}

function sentenceParts(text: string, isCounted: boolean): Part[] | undefined {
  const [columns, option] = [COLUMNS.exec(text), OPTION.exec(text)];
  if (!option) return [text];
  const match = columns && columns.index <= option.index ? columns : option;
  const own = match === columns ? columnsPart(match) : optionPart(match, isCounted);
  const rest = own && sentenceParts(text.slice(match.index + match[0].length), isCounted);
  return rest && [text.slice(0, match.index), ...own, ...rest];
}

/** Advice that needs an option which the page lacks is left out. Under `isCounted`, the count stands for `maxOpen`. */
export function partsOf(message: string, isCounted: boolean): Part[] {
  // One warning of a plan has a flag, for those who read it in a saved file.
  return message
    .replace("--capacities split or single", "`capacities` split or `capacities` single")
    .split(/(?<=\.)(?= [A-Z`])/)
    .flatMap(
      (text, place) => sentenceParts(text, isCounted) ?? (place === 0 ? [text.replaceAll("`", "")] : []),
    );
}
