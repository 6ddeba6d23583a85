// Which column of a table has which role, as lists to change it from.
import type { Layouts } from "../../src/formats/tables/reading.js";
import { NONE, type Role } from "../../src/formats/tables/roles.js";
import { nameOf, type Table, type Use } from "../state/tables.js";
import { Choice, Fold, type Page } from "./controls.js";
import { ROLE_LABELS } from "./wording.js";

const POSITION = ["lat", "lon", "x", "y"];
const ROLES = {
  site: ["site", ...POSITION, "fixed", "capacity", "required", "size", "handling"],
  customer: ["customer", ...POSITION, "demand"],
  pair: ["site", "customer", "cost", "distance", "demand", "fixed"],
  link: ["from", "to", "length", "minutes", "speed", "oneway"],
};
const KINDS: Partial<Record<Use, keyof typeof ROLES>> = {
  sites: "site",
  customers: "customer",
  costs: "pair",
  roads: "link",
};
/** More headings than this, with no roles among them, are a matrix's places. */
const MOST_HEADINGS = 40;

/** What the last reading took for a role, unless the visitor has chosen. "" where no reading says. */
function roleIn({ columns }: Table, layouts: Layouts, role: string): { heading: string; isGuess: boolean } {
  const found = [...layouts.values()].map(({ roles }) => roles[role as Role]).find(Boolean);
  const unread = { heading: layouts.size > 0 ? NONE : "", isGuess: false };
  return role in columns ? { heading: columns[role], isGuess: false } : (found ?? unread);
}

export function Columns({ table, state, dispatch }: Page & { table: Table }) {
  const [kind, reading] = [KINDS[table.use], state.results.reading];
  const layouts: Layouts = reading?.value?.layouts.get(table.id) ?? new Map();
  const headings = [...layouts.values()][0]?.headings ?? table.headings;
  if (!kind || headings.length === 0 || (layouts.size === 0 && headings.length > MOST_HEADINGS)) return null;
  const roles = [...new Set([kind, ...layouts.keys()].flatMap((own) => ROLES[own]))].map((role) => ({
    role,
    ...roleIn(table, layouts, role),
  }));
  const guesses = roles.filter(({ isGuess }) => isGuess).length;
  const choices = [...new Set([NONE, ...headings])].map((heading): [string, string] => [heading, heading]);
  const isBlamed = Boolean(reading?.error?.includes(table.file.name) && reading.error.includes("`columns`"));
  return (
    <Fold
      summary={guesses > 0 ? `Columns · ${guesses} guessed` : "Columns"}
      needsLook={guesses > 0 || isBlamed}
    >
      {roles.map(({ role, heading, isGuess }) => {
        const choose = (own: string) => dispatch({ type: "column", id: table.id, role, heading: own });
        return (
          <div key={role} class={isGuess ? "role guess" : "role"}>
            <span>{ROLE_LABELS[role]}</span>
            <Choice
              label={`${ROLE_LABELS[role]} in ${nameOf(table)}`}
              choices={[["", "as found"], ...choices]}
              value={heading}
              onPick={choose}
            />
            {isGuess && (
              <button
                type="button"
                aria-label={`Confirm ${heading} as ${ROLE_LABELS[role]}`}
                onClick={() => choose(heading)}
              >
                A guess. Confirm
              </button>
            )}
          </div>
        );
      })}
    </Fold>
  );
}
