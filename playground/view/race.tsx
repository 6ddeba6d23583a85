import { useLayoutEffect, useRef } from "preact/hooks";
import { type AlgorithmInfo, algorithms } from "../../src/facility/algorithms.js";
import { amount, duration, percent, quantity } from "../../src/formats/figures.js";
import { goalLabel } from "../../src/formats/plans/proof.js";
import { lineChart, type Pair, stepped } from "../../src/report/chart.js";
import { colourOf } from "../../src/report/markup.js";
import { current, isHybridAlone, questionOf } from "../state/asked.js";
import { namesOf, RACE } from "../state/fields.js";
import { bestOf, ranked, standingOf } from "../state/shown.js";
import type { Lane } from "../state/state.js";
import { Drawn, Field, Fold, type Page } from "./controls.js";
import { isBusy, StopButton } from "./verdict.js";

const OURS = "swarmloc";
const MOST = { rows: 100, columns: 4000 };

const PAPERS = new Map<string, AlgorithmInfo[]>();
for (const info of algorithms()) PAPERS.set(info.source, [...(PAPERS.get(info.source) ?? []), info]);
const sourceOf = (name: string): string =>
  [...PAPERS].find(([, own]) => own.some((info) => info.name === name))?.[0] ?? "";

function Algorithms({ state: { algorithms: chosen }, dispatch }: Page) {
  const toggle = (name: string) =>
    dispatch({
      type: "set",
      to: { algorithms: chosen.includes(name) ? chosen.filter((own) => own !== name) : [...chosen, name] },
    });
  return (
    <div id="algorithms">
      {[...PAPERS].map(([source, own]) => (
        <fieldset key={source}>
          <legend>{source === OURS ? "Ours, from no paper" : source}</legend>
          {own.map(({ name, description }) => (
            <label key={name}>
              <input
                type="checkbox"
                aria-label={name}
                checked={chosen.includes(name)}
                onChange={() => toggle(name)}
              />
              <span>
                <b>{name}</b> {description}
              </span>
            </label>
          ))}
        </fieldset>
      ))}
    </div>
  );
}

function Standings({ lanes, watched, dispatch }: Page & { lanes: Lane[]; watched: Lane | undefined }) {
  const order = ranked(lanes);
  const best = bestOf(order[0]);
  const goal = lanes[0].plan?.goal ?? lanes[0].progress?.goal;
  const label = goal ? goalLabel(goal) : "Cost";
  const spent = ({ plan, progress }: Lane) => (plan ?? progress)?.evaluations ?? 0;
  const end = Math.max(10, ...lanes.map(spent));
  // A lane that is over holds its value to the end, so that one with a single point has a line too.
  const series = lanes.map((lane) => ({
    name: lane.algorithm,
    points: stepped(
      bestOf(lane) < Infinity ? [...lane.curve, [lane.plan ? end : spent(lane), bestOf(lane)] as Pair] : [],
    ),
    marks: bestOf(lane) < Infinity ? [`${lane.algorithm}: its first plan`] : [],
  }));
  return (
    <>
      <table>
        <thead>
          <tr>
            <th>Algorithm</th>
            <th>{label}</th>
            <th>Behind</th>
            <th>Time</th>
          </tr>
        </thead>
        <tbody id="standings">
          {order.map((lane, place) => {
            const [{ algorithm, plan, progress, refusal }, value] = [lane, bestOf(lane)];
            const source = sourceOf(algorithm);
            return (
              <tr key={algorithm}>
                <td>
                  <label>
                    <input
                      type="radio"
                      name="lane"
                      aria-label={algorithm}
                      checked={lane === watched}
                      onClick={() => dispatch({ type: "set", to: { watched: algorithm } })}
                    />
                    <span>
                      {value < Infinity && `${place + 1}. `}
                      <span style={{ color: colourOf(lanes.indexOf(lane)) }}>■</span> <b>{algorithm}</b>
                      <small>{source === OURS ? "ours" : source}</small>
                    </span>
                  </label>
                </td>
                <td>
                  {value < Infinity ? (goal ? quantity : amount)(value) : refusal ? "no plan" : "none yet"}
                </td>
                <td>
                  {value < Infinity &&
                    percent(Math.max(0, Math.round((1e6 * (value - best)) / Math.abs(best)) / 1e6 || 0))}
                </td>
                <td>{duration((plan ?? progress)?.elapsedMs ?? 0)}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
      <Drawn
        id="convergence"
        markup={lineChart("The best plan so far", { label: "Evaluations", isLog: true }, label, series)}
      />
    </>
  );
}

function Bits({ particles = [], colour }: { particles: Uint8Array[] | undefined; colour: string }) {
  const ref = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const [canvas, rows] = [ref.current as HTMLCanvasElement, particles.slice(0, MOST.rows)];
    canvas.width = Math.min(rows[0]?.length || 1, MOST.columns);
    canvas.height = rows.length || 1;
    const context = canvas.getContext("2d") as CanvasRenderingContext2D;
    const image = context.createImageData(canvas.width, canvas.height);
    const filled = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16)).concat(255);
    for (const [row, bits] of rows.entries())
      for (let site = 0; site < canvas.width; site++)
        if (bits[site]) image.data.set(filled, 4 * (row * canvas.width + site));
    context.putImageData(image, 0, 0);
  }, [particles, colour]);
  return (
    <canvas id="bits" ref={ref} role="img" aria-label="A row for each particle and a column for each site" />
  );
}

function remarkOf({ state }: Page, lanes: Lane[]): string {
  const question = questionOf(state, "race");
  if (state.typed.asked === "sweep")
    return "A race is over one question, and “What does one more site buy?” is many. Pick another.";
  if (question && isHybridAlone(question.options))
    return "Only hybrid has a rule for a goal, capacities or a number of sites, so it runs alone.";
  if (state.algorithms.length === 0) return "Choose at least one algorithm.";
  if (
    !isBusy(state) &&
    question &&
    (lanes.length === 0 || lanes.some(({ plan }) => plan?.stopReason === "aborted"))
  )
    return "The race was stopped. Press Race to run it again.";
  return "Each gets the same number of evaluations. A tie goes to the one that got there in fewer.";
}

export function Race(page: Page) {
  const { state, dispatch } = page;
  const result = current(state, "race");
  const [lanes, watched] = [result?.value?.lanes ?? [], standingOf(state, result)?.lane];
  return (
    <section id="lanes" class="card" aria-labelledby="race-heading">
      <div class="heading">
        <h2 id="race-heading">A race of particle swarms</h2>
        <div class="buttons">
          <StopButton {...page} />
          <button
            id="start"
            class="primary"
            type="button"
            disabled={!questionOf(state, "race")}
            onClick={() => dispatch({ type: "set", to: { races: state.races + 1 } })}
          >
            Race
          </button>
        </div>
      </div>
      <div class="triples">
        {namesOf(RACE).map((name) => (
          <Field key={name} name={name} {...page} />
        ))}
      </div>
      <p id="race-remark" class="hint">
        {remarkOf(page, lanes)}
      </p>
      <div id="course">
        <div>
          {lanes.length > 0 && <Standings lanes={lanes} watched={watched} {...page} />}
          {watched && (
            <>
              <h2>The bits of {watched.algorithm}</h2>
              <Bits particles={watched.progress?.particles} colour={colourOf(lanes.indexOf(watched))} />
              <p class="hint">A row for each particle, a column for each site, filled where it is open.</p>
            </>
          )}
        </div>
        <Fold summary="Algorithms, by their papers" needsLook>
          <Algorithms {...page} />
        </Fold>
      </div>
    </section>
  );
}
