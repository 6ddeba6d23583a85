import type { TableResult } from "../src/entries/tables.js";
import { algorithms } from "../src/index.js";
import { messageOf } from "../src/problem/errors.js";
import { counted } from "../src/problem/phrases.js";
import { MAP_STYLE } from "../src/report/map/frame.js";
import { markup } from "../src/report/markup.js";
import { Board } from "./board.js";
import { fitFieldsToGoal } from "./controls.js";
import { byId, fill, showError } from "./dom.js";
import { type Download, download } from "./download.js";
import { SAMPLES } from "./samples.js";
import { measureSpeed } from "./speed.js";
import { listUploads, readUploads } from "./uploads.js";

const FIRST_RACE = ["hybrid", "dpso", "sicbo", "cpso"];

let board: Board | undefined;
let uploads: File[] = [];
/** Counts the readings, so that a slow one does not replace a later. */
let loads = 0;

async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    showError(messageOf(error));
  }
}

/** Nothing of the last problem may stay on show, or be solved, under the name of another. */
function clearBoard(): void {
  board?.leave();
  board = undefined;
  for (const id of ["notes", "verdict", "map", "curve", "standings", "convergence"]) fill(id, markup``);
  byId("size").textContent = "No problem is loaded";
  byId("lanes").hidden = byId("release").hidden = true;
  for (const id of ["solve", "sweep", "download"]) byId(id).disabled = true;
}

function load(read: () => Promise<TableResult>): Promise<void> {
  clearBoard();
  const turn = ++loads;
  return attempt(async () => {
    const tables = await read().catch((error) => (turn === loads ? Promise.reject(error) : undefined));
    if (!tables || turn !== loads) return;
    const { problem, notes, warnings } = tables;
    showError(undefined);
    byId("size").textContent =
      `${counted(problem.siteIds.length, "site")}, ${counted(problem.customerIds.length, "customer")}`;
    fill("notes", markup`${[...warnings, ...notes].map((note) => markup`<li>${note}</li>`)}`);
    (byId("size").parentElement as HTMLDetailsElement).open = uploads.length > 0;
    byId("solve").disabled = byId("sweep").disabled = false;
    board = new Board(problem);
    await board.solve();
  });
}

function pickSample(): void {
  uploads = [];
  listUploads(uploads);
  void load(SAMPLES[byId("sample").value]);
}

function upload(files: FileList | null | undefined): void {
  if (!files?.length) return;
  uploads = [...files];
  byId("sample").value = byId("files").value = "";
  listUploads(uploads);
  void load(() => readUploads(uploads));
}

const chips = algorithms().map(
  ({ name, description }) =>
    markup`<label class="chip" title="${description}"><input type="checkbox" value="${name}" ${FIRST_RACE.includes(name) && "checked"}>${name}</label>`,
);
fill("algorithms", markup`${chips}`);
fill("sample", markup`${Object.keys(SAMPLES).map((name) => markup`<option>${name}</option>`)}`);

byId("sample").onchange = pickSample;
byId("files").onchange = () => upload(byId("files").files);
byId("roles").onchange = byId("rate").onchange = () => load(() => readUploads(uploads));
document.ondragover =
  document.ondragleave =
  document.ondrop =
    (event: DragEvent) => {
      event.preventDefault();
      byId("drop").classList.toggle("over", event.type === "dragover");
      if (event.type === "drop") upload(event.dataTransfer?.files);
    };
byId("controls").onsubmit = (event) => {
  event.preventDefault();
  void board?.solve();
};
byId("capacities").onchange = () => board?.solve();
byId("goal").onchange = fitFieldsToGoal;
byId("sweep").onclick = () => board?.sweep();
byId("stop").onclick = () => board?.stop();
byId("release").onclick = () => board?.release();
byId("standings").onchange = (event) => board?.watch((event.target as HTMLInputElement).value);
byId("download").onclick = () => attempt(() => board && download(board, byId("format").value as Download));
byId("measure").onclick = async () => {
  byId("measure").disabled = true;
  await attempt(measureSpeed);
  byId("measure").disabled = false;
};
fill("map-style", MAP_STYLE);
fitFieldsToGoal();
pickSample();
