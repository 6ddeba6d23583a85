// The visitor's files, and what each is for.
import type { TableFile } from "../src/formats/tables/open.js";
import { markup } from "../src/report/markup.js";
import { byId, fill, save } from "./dom.js";

const USES = {
  sites: "Sites",
  customers: "Customers",
  costs: "Costs",
  today: "Today’s sites",
  benchmark: "A benchmark",
};
export type Use = keyof typeof USES;

export interface Entry {
  file: File;
  sidecars: File[];
  use: Use;
  sheet: string;
}

const isSidecar = ({ name }: File): boolean => /\.(dbf|prj|cpg|shx|sbn|sbx|qix|qmd|shp\.xml)$/i.test(name);
const stemOf = ({ name }: File): string => name.slice(0, -4).toLowerCase();

/** By its name, or undefined where that says nothing. */
function useOf({ name }: File): Use | undefined {
  if (!/\.(csv|tsv|json|geojson|xlsx?|shp|zip|gpkg|dbf|shx|prj)(\.gz)?$/i.test(name)) return "benchmark";
  if (/today|^plan\b/i.test(name)) return "today";
  if (/cost|distance|matrix|trip|pair/i.test(name)) return "costs";
  if (/customer|client|demand/i.test(name)) return "customers";
  return /site|store|facilit|warehouse|depot|candidate/i.test(name) ? "sites" : undefined;
}

export async function contentOf({ file, sidecars, sheet }: Entry): Promise<TableFile> {
  const parts = await Promise.all(
    sidecars.map(async (own) => [own.name.slice(-3).toLowerCase(), await own.arrayBuffer()]),
  );
  return {
    content: await file.arrayBuffer(),
    name: file.name,
    sheet: sheet || undefined,
    sidecars: Object.fromEntries(parts),
  };
}

export class FileList {
  entries: Entry[] = [];
  private isSample = false;

  constructor(onChange: () => void) {
    const entryAt = (event: Event) =>
      this.entries[Number((event.target as Element).closest("li")?.dataset.index)];
    byId("entries").onchange = (event) => {
      const { name, value } = event.target as HTMLInputElement;
      Object.assign(entryAt(event), { [name]: value.trim() });
      onChange();
    };
    byId("entries").onclick = (event) => {
      const [entry, { name }] = [entryAt(event), event.target as HTMLButtonElement];
      if (name === "save") save(entry.file, entry.file.name);
      if (name !== "remove") return;
      this.entries = this.entries.filter((own) => own !== entry);
      this.draw();
      byId("files").focus();
      onChange();
    };
  }

  /** A file takes the place of one with its name or its use, and of all if it or they are a sample or a benchmark. */
  add(files: File[], isSample = false): void {
    const isForToday = files.every((file) => useOf(file) === "today");
    const replaces = (use: Use | undefined) => use === "benchmark";
    const isFresh =
      isSample ||
      this.isSample ||
      files.map(useOf).some(replaces) ||
      this.entries.some(({ use }) => replaces(use));
    if (isFresh && !isForToday) [this.entries, this.isSample] = [[], isSample];
    // A sidecar with no shapefile stays, for the reader to say what it lacks.
    const shapes = [...files, ...this.entries.map(({ file }) => file)].filter(({ name }) =>
      /\.shp$/i.test(name),
    );
    const tables = files.filter((file) => !isSidecar(file) || shapes.length === 0);
    const added: Entry[] = [];
    for (const file of tables.toSorted((a, b) => Number(!useOf(a)) - Number(!useOf(b)))) {
      const older = this.entries.find((entry) => entry.file.name === file.name);
      const hasSites = [...this.entries, ...added].some(({ use }) => use === "sites");
      added.push({
        file,
        sidecars: [],
        sheet: "",
        use: older?.use ?? useOf(file) ?? (hasSites ? "customers" : "sites"),
      });
    }
    this.entries = [...this.entries.filter(({ use }) => !added.some((entry) => entry.use === use)), ...added];
    for (const entry of this.entries)
      entry.sidecars.push(...files.filter((own) => isSidecar(own) && stemOf(own) === stemOf(entry.file)));
    this.entries.sort((a, b) => Object.keys(USES).indexOf(a.use) - Object.keys(USES).indexOf(b.use));
    this.draw();
  }

  private draw(): void {
    const items = this.entries.map(({ file: { name }, use, sheet }, index) => {
      const options = Object.entries(USES).map(
        ([value, label]) => markup`<option value="${value}" ${value === use && "selected"}>${label}</option>`,
      );
      const title = this.isSample
        ? markup`<button type="button" class="link" name="save" title="Download this sample">${name}</button>`
        : markup`<span>${name}</span>`;
      const hasParts = /\.(xlsx|zip|gpkg)$/i.test(name);
      return markup`<li data-index="${index}">${title}<select name="use" aria-label="What ${name} holds">${options}</select>
<button type="button" name="remove" aria-label="Remove ${name}">×</button>
${hasParts && markup`<input name="sheet" value="${sheet}" aria-label="Sheet or layer of ${name}" placeholder="Sheet or layer">`}</li>`;
    });
    fill("entries", markup`${items}`);
  }
}
