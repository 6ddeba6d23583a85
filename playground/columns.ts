// Which column has which role, as lists to change it from.
import type { Layouts } from "../src/formats/tables/reading.js";
import { type Columns, NONE, type Role } from "../src/formats/tables/roles.js";
import { markup } from "../src/report/markup.js";
import { byId, fill } from "./dom.js";

const POSITION = { lat: "Latitude", lon: "Longitude", x: "x", y: "y" };
const TABLES = {
  site: [
    "Sites",
    { site: "Name", ...POSITION, fixed: "Opening cost", capacity: "Capacity", required: "Must open" },
  ],
  customer: ["Customers", { customer: "Name", ...POSITION, demand: "Demand" }],
  pair: [
    "Costs",
    {
      site: "Site",
      customer: "Customer",
      cost: "Cost",
      distance: "Distance",
      demand: "Demand",
      fixed: "Opening cost",
    },
  ],
} as const;
/** A position is of one kind or the other. */
const RIVALS: Partial<Record<Role, Role[]>> = {
  lat: ["x", "y"],
  lon: ["x", "y"],
  x: ["lat", "lon"],
  y: ["lat", "lon"],
};

export class ColumnLists {
  /** What the visitor has chosen or confirmed. */
  chosen: Columns = {};

  constructor(onChange: () => void) {
    const choose = (role: Role, heading: string) => {
      for (const rival of RIVALS[role] ?? []) delete this.chosen[rival];
      // A column has one role, but that of naming both sides.
      for (const [other, own] of Object.entries(this.chosen) as [Role, string][])
        if (
          own === heading &&
          heading !== NONE &&
          ![role, other].every((it) => it === "site" || it === "customer")
        )
          delete this.chosen[other];
      this.chosen[role] = heading;
      onChange();
    };
    byId("columns").onchange = ({ target }) =>
      choose((target as HTMLSelectElement).name as Role, (target as HTMLSelectElement).value);
    byId("columns").onclick = ({ target }) => {
      if (!(target instanceof HTMLButtonElement)) return;
      byId(target.dataset.list as string).focus();
      choose(target.name as Role, target.value);
    };
  }

  /** Returns how many are guesses. */
  show(layouts: Layouts): number {
    const tables = [...layouts].map(([kind, { file, headings, roles }]) => {
      const [title, labels] = TABLES[kind];
      const rows = (Object.entries(labels) as [Role, string][]).map(([role, label]) => {
        const own = this.chosen[role];
        const { heading, isGuess } = roles[role] ?? {
          heading: own !== undefined && headings.includes(own) ? own : undefined,
        };
        const id = `column-${kind}-${role}`;
        const options = headings.map(
          (it) => markup`<option value="${it}" ${it === heading && "selected"}>${it}</option>`,
        );
        return markup`<div class="role${isGuess && " guess"}"><label for="${id}">${label}</label>
<select id="${id}" name="${role}"><option value="${NONE}">none</option>${options}</select>
${isGuess && markup`<button type="button" name="${role}" value="${heading}" data-list="${id}" aria-label="Confirm ${heading} as ${label}">A guess. Confirm</button>`}</div>`;
      });
      return markup`<fieldset><legend>${title}, from ${file}</legend>${rows}</fieldset>`;
    });
    fill("columns", markup`${tables}`);
    return byId("columns").querySelectorAll(".guess").length;
  }
}
