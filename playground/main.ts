import { algorithms } from "../src/facility/algorithms.js";
import type { Layouts } from "../src/formats/tables/reading.js";
import { messageOf } from "../src/problem/errors.js";
import { counted } from "../src/problem/phrases.js";
import { MAP_STYLE } from "../src/report/map/frame.js";
import { markup } from "../src/report/markup.js";
import { Board } from "./board.js";
import { ColumnLists } from "./columns.js";
import { byId, fill, inPageWords, showError } from "./dom.js";
import { type Download, download } from "./download.js";
import { FileList } from "./files.js";
import { type Input, readInput } from "./input.js";
import { fitToProblem, readQuestion } from "./question.js";
import { SAMPLES } from "./samples.js";
import { measureSpeed } from "./speed.js";

const FIRST_RACE = ["hybrid", "dpso", "sicbo", "cpso"];

let board: Board | undefined;
/** Counts the readings, so that a slow one does not replace a later. */
let loads = 0;
/** Until new files have been read: the fields that they begin with. */
let fresh: Record<string, string> | undefined;
const columns = new ColumnLists(load);
const files = new FileList(() => loadAnew());

/** Nothing of the last problem may stay on show, or be solved, under the name of another. */
function clearBoard(): void {
  board?.leave();
  board = undefined;
  for (const id of [
    "verdict",
    "comparison",
    "remarks",
    "map",
    "curve",
    "command",
    "standings",
    "convergence",
  ])
    fill(id, markup``);
  showError("refusal", undefined);
  byId("release").hidden = byId("cut-short").hidden = byId("pin").disabled = byId("download").disabled = true;
}

async function load(): Promise<void> {
  const [turn, layouts]: [number, Layouts] = [++loads, new Map()];
  const kept = fresh ? undefined : board?.answer;
  clearBoard();
  fill("verdict", markup`Reading…`);
  const input = await readInput(files.entries, columns.chosen, layouts).catch(messageOf);
  if (turn !== loads) return;
  const guesses = columns.show(layouts);
  const isRead = typeof input !== "string";
  const { problem, warnings = [], notes = [] }: Partial<Input> = isRead ? input : {};
  // The lists mark these themselves.
  const unmarked = warnings.filter((text) => guesses === 0 || !/is taken for .* is a guess\./.test(text));
  const size =
    problem &&
    `${counted(problem.siteIds.length, "site")}, ${counted(problem.customerIds.length, "customer")}`;
  showError("error", isRead ? undefined : input);
  byId("size").textContent = [size, "Columns", guesses > 0 && `${guesses} guessed`]
    .filter(Boolean)
    .join(" · ");
  if (guesses > 0 || !isRead || fresh) byId<HTMLDetailsElement>("reading").open = guesses > 0 || !isRead;
  fill(
    "warnings",
    markup`${unmarked.map((warning) => markup`<p class="warning">${inPageWords(warning)}</p>`)}`,
  );
  fill("notes", markup`${notes.map((note) => markup`<li>${note}</li>`)}`);
  if (!isRead) return fill("verdict", markup`No plan until the files can be read.`);
  fitToProblem(input.problem, fresh !== undefined);
  for (const [id, value] of Object.entries(fresh ?? {})) byId(id).value = value;
  fresh = undefined;
  const ids = new Set(input.problem.siteIds);
  const pinned = kept?.today?.every((id) => ids.has(id)) ? kept.today : undefined;
  board = new Board({ ...input, today: input.today ?? pinned });
  for (const [id, forcing] of kept?.forced ?? []) if (ids.has(id)) board.answer.forced.set(id, forcing);
  board.ask();
}

/** What was said of other files' columns does not hold for these. */
function loadAnew(fields: Record<string, string> = {}): void {
  [columns.chosen, fresh] = [{}, fields];
  void load();
}

function pickSample(): void {
  const sample = SAMPLES[byId("sample").value]();
  byId<HTMLFormElement>("settings").reset();
  for (const id of ["unit", "detour", "speed"]) byId(id).value = "";
  files.add(sample.files, true);
  loadAnew(sample.fields);
}

function upload(dropped: ArrayLike<File> | null | undefined): void {
  if (!dropped?.length) return;
  const before = files.entries.filter(({ use }) => use !== "today");
  files.add(Array.from(dropped));
  byId("files").value = "";
  const isSameProblem = files.entries.every((entry) => entry.use === "today" || before.includes(entry));
  if (isSameProblem) return void load();
  byId("sample").value = "";
  loadAnew();
}

function ask(): void {
  readQuestion();
  if (byId<HTMLFormElement>("question").checkValidity()) board?.ask();
}

function showView(): void {
  const view = location.hash === "#race" ? "race" : "plan";
  document.body.dataset.view = view;
  for (const link of document.querySelectorAll<HTMLAnchorElement>("nav a"))
    link.setAttribute("aria-current", link.hash === `#${view}` ? "page" : "false");
  ask();
}

async function attempt(button: string, action: () => unknown): Promise<void> {
  byId(button).ariaDisabled = "true";
  await Promise.resolve()
    .then(action)
    .catch((error) => showError("refusal", messageOf(error)));
  byId(button).ariaDisabled = null;
}

const chips = algorithms().map(
  ({ name, description }) =>
    markup`<label class="chip" title="${description}"><input type="checkbox" value="${name}" ${FIRST_RACE.includes(name) && "checked"}>${name}</label>`,
);
fill("algorithms", markup`${chips}`);
fill(
  "sample",
  markup`${Object.keys(SAMPLES).map((name) => markup`<option>${name}</option>`)}<option value="" hidden>Your own files</option>`,
);
fill("map-style", MAP_STYLE);

byId("sample").onchange = pickSample;
byId("files").onchange = () => upload(byId("files").files);
byId("settings").onchange = byId("units").onchange = load;
document.ondragover =
  document.ondragleave =
  document.ondrop =
    (event: DragEvent) => {
      event.preventDefault();
      byId("drop").classList.toggle("over", event.type === "dragover");
      if (event.type === "drop") upload(event.dataTransfer?.files);
    };
// A race has a worker for each lane, so it waits until a slider is let go.
for (const [type, view] of [
  ["input", "plan"],
  ["change", "race"],
])
  byId("question").addEventListener(
    type,
    ({ target }) => document.body.dataset.view === view && !byId("units").contains(target as Node) && ask(),
  );
document.onsubmit = (event) => {
  event.preventDefault();
  ask();
};
window.onhashchange = showView;
byId("stop").onclick = () => board?.stop();
byId("pin").onclick = () => board?.answer.togglePin();
byId("release").onclick = () => {
  board?.answer.forced.clear();
  board?.ask();
};
byId("standings").onchange = (event) => board?.watch((event.target as HTMLInputElement).value);
byId("download").onclick = () =>
  attempt(
    "download",
    () => board?.answer.solved && download(board.answer.solved, byId("format").value as Download),
  );
byId("copy").onclick = () =>
  attempt("copy", () => navigator.clipboard.writeText(byId("command").textContent ?? ""));
byId("measure").onclick = () => byId("measure").ariaDisabled || attempt("measure", measureSpeed);
showView();
pickSample();
