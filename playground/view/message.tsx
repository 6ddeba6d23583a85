import { applies } from "../state/asked.js";
import type { State } from "../state/state.js";
import { idOf } from "./controls.js";
import { partsOf } from "./wording.js";

function goTo(control: string): void {
  const targets = document.querySelectorAll<HTMLElement>(
    control === "columns" ? "#entries summary" : `#${idOf(control)}`,
  );
  for (const target of targets) target.closest("details")?.setAttribute("open", "");
  targets[0]?.focus();
}

export function ControlLink({ control, text }: { control: string; text: string }) {
  return (
    <button type="button" class="link" onClick={() => goTo(control)}>
      {text}
    </button>
  );
}

/** An error if it has an `id`, and else a warning. */
export function Message({ text, state, id }: { text: string | undefined; state: State; id?: string }) {
  if (text === undefined) return null;
  return (
    <p id={id} class={id ? "error" : "warning"} role={id ? "alert" : undefined}>
      {partsOf(text, applies(state, "count")).map((part) =>
        typeof part === "string" ? part : <ControlLink {...part} />,
      )}
    </p>
  );
}
