import { counted } from "../../src/problem/phrases.js";
import { current } from "../state/asked.js";
import { COST_SETTINGS, namesOf, SETTINGS } from "../state/fields.js";
import { canJoin, nameOf, rivalsOf, type Table, USES, type Use } from "../state/tables.js";
import { save } from "../work/download.js";
import { STOPPED } from "../work/jobs.js";
import { SAMPLES, sampleAction } from "../work/samples.js";
import { Columns } from "./columns.js";
import { Choice, Field, Fold, type Page } from "./controls.js";
import { Message } from "./message.js";

const SETTING_NAMES = namesOf({ ...SETTINGS, ...COST_SETTINGS });

function Rivals({ table, state, dispatch }: Page & { table: Table }) {
  const [{ id, use }, rivals] = [table, rivalsOf(table, state.tables)];
  if (rivals.length === 0) return null;
  const mayJoin = canJoin(use) && rivals.every((rival) => rival.use === use);
  return (
    <p class="warning buttons">
      Does it replace {rivals.map(nameOf).join(" and ")}?
      <button type="button" onClick={() => dispatch({ type: "replace", id })}>
        Replace
      </button>
      <button
        type="button"
        onClick={() => dispatch(mayJoin ? { type: "join", id } : { type: "use", id, use: "unused" })}
      >
        {mayJoin ? "Use both" : "Set it aside"}
      </button>
    </p>
  );
}

function Row(props: Page & { table: Table }) {
  const { table, dispatch } = props;
  const [{ id, file, use, isSample, note }, name] = [table, nameOf(table)];
  const setUse = (own: string) => dispatch({ type: "use", id, use: own as Use });
  const isGuess = table.isGuess && use !== "unused";
  return (
    <li>
      <div class={isGuess ? "entry guess" : "entry"}>
        {isSample ? (
          <button
            type="button"
            class="link"
            title="Download this sample"
            onClick={() => save(file, file.name)}
          >
            {name}
          </button>
        ) : (
          <span>
            {file.name} {table.sheet !== undefined && <small>{table.sheet}</small>}
          </span>
        )}
        <Choice label={`What ${name} holds`} choices={USES} value={use} onPick={setUse} />
        <button type="button" aria-label={`Remove ${name}`} onClick={() => dispatch({ type: "remove", id })}>
          ×
        </button>
        {isGuess && (
          <button
            type="button"
            class="confirm"
            aria-label={`Confirm ${name} as ${USES[use]}`}
            onClick={() => setUse(use)}
          >
            A guess. Confirm
          </button>
        )}
      </div>
      {use === "unused" && note && <p class="hint">{note}</p>}
      <Rivals {...props} />
      <Columns {...props} />
    </li>
  );
}

export function Files(page: Page) {
  const { state, dispatch } = page;
  const reading = current(state, "reading");
  const { problem, notes = [], warnings = [] } = reading?.value?.input ?? {};
  const size =
    problem &&
    `${counted(problem.siteIds.length, "site")}, ${counted(problem.customerIds.length, "customer")}`;
  const samples = Object.keys(SAMPLES).map((name): [string, string] => [name, name]);
  const sample = [...state.arrivals, ...state.tables].some(({ isSample }) => isSample)
    ? state.sample
    : undefined;
  function upload(input: HTMLInputElement): void {
    if (input.files?.length) dispatch({ type: "drop", files: Array.from(input.files) });
    input.value = "";
  }
  return (
    <section class="card" aria-labelledby="input-heading">
      <div class="heading">
        <h2 id="input-heading">1 · Files</h2>
        <Choice
          id="sample"
          label="Sample"
          choices={sample ? samples : [["", "Your own files"], ...samples]}
          value={sample ?? ""}
          onPick={(name) => dispatch(sampleAction(name))}
        />
      </div>
      <label id="drop">
        <b>Drop your own files</b> or choose them: tables or map layers of sites, customers or costs, or a map
        of roads
        <input id="files" type="file" multiple onChange={({ currentTarget }) => upload(currentTarget)} />
      </label>
      <ul id="entries">
        {state.tables.map((table) => (
          <Row key={table.id} table={table} {...page} />
        ))}
      </ul>
      <Message id="error" text={reading?.error} state={state} />
      {reading?.error === STOPPED && (
        <button type="button" onClick={() => dispatch({ type: "again", slot: "reading" })}>
          Read again
        </button>
      )}
      {warnings
        // The lists of columns mark these themselves.
        .filter((text) => !/is taken for .* is a guess\./.test(text))
        .map((text) => (
          <Message key={text} text={text} state={state} />
        ))}
      <Fold
        summary={<span id="size">{size ? `${size} · Details` : "Details"}</span>}
        needsLook={SETTING_NAMES.some((name) => reading?.error?.includes(`\`${name}\``))}
      >
        <div class="pairs">
          {SETTING_NAMES.map((name) => (
            <Field key={name} name={name} {...page} />
          ))}
        </div>
        {notes.map((note) => (
          <p key={note} class="note">
            {note}
          </p>
        ))}
      </Fold>
    </section>
  );
}
