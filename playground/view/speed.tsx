import { counted } from "../../src/problem/phrases.js";
import { current, keyOf } from "../state/asked.js";
import type { Page } from "./controls.js";
import { Message } from "./message.js";

const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

export function Speed({ state, dispatch }: Page) {
  const [result, problem] = [current(state, "rates"), current(state, "reading")?.value?.input?.problem];
  const { sites = 0, customers = 0, rates = [] } = result?.value ?? {};
  const most = Math.max(...rates.map(({ speedUp }) => speedUp));
  const isPart = sites !== problem?.siteIds.length || customers !== problem.customerIds.length;
  const size = `${isPart ? "the first" : "its"} ${counted(sites, "site")} and ${counted(customers, "customer")}`;
  return (
    <section class="card" aria-labelledby="speed-heading">
      <div class="heading">
        <h2 id="speed-heading">Speed on this machine</h2>
        <button
          id="measure"
          type="button"
          disabled={!problem || (keyOf(state, "rates") !== undefined && !result?.isOver)}
          onClick={() =>
            dispatch({
              type: "set",
              to: { measured: { key: keyOf(state, "reading"), times: (state.measured?.times ?? 0) + 1 } },
            })
          }
        >
          Measure
        </button>
      </div>
      <div id="rates" role="status" class="hint">
        The WebAssembly kernels against the same work in plain JavaScript, on the chosen problem
        {sites > 0 && `: ${size}`}.
        {rates.map(({ name, unit, wasm, speedUp }) => (
          <div key={name} class="rate">
            {name}
            <i style={{ width: `${(100 * speedUp) / most}%` }} />
            <span>
              {Number(speedUp.toPrecision(2))}× JavaScript, {COMPACT.format(wasm.perSecond)} {unit}/s
            </span>
          </div>
        ))}
      </div>
      <Message text={result?.error} state={state} />
    </section>
  );
}
