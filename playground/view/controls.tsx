// The parts that every card is made of.
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Markup } from "../../src/report/markup.js";
import { applies, fieldFault, lastInput, textOf } from "../state/asked.js";
import { FIELDS, type FieldName } from "../state/fields.js";
import type { Dispatch } from "../state/reduce.js";
import type { State } from "../state/state.js";

export interface Page {
  state: State;
  dispatch: Dispatch;
  stop(): void;
}

export const idOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

interface ChoiceProps {
  choices: Record<string, string> | [value: string, label: string][];
  value: string;
  onPick(value: string): void;
  id?: string;
  label?: string;
}

export function Choice({ choices, value, onPick, id, label }: ChoiceProps) {
  return (
    <select
      id={id}
      aria-label={label}
      value={value}
      onChange={({ currentTarget }) => onPick(currentTarget.value)}
    >
      {(Array.isArray(choices) ? choices : Object.entries(choices)).map(([own, text]) => (
        <option key={own} value={own}>
          {text}
        </option>
      ))}
    </select>
  );
}

/** A field with its label and any fault, where it applies. `children` go between, as a slider does. */
export function Field({
  name,
  state,
  dispatch,
  children,
}: Page & { name: FieldName; children?: ComponentChildren }) {
  if (!applies(state, name)) return null;
  const [{ label, choices, rule, empty, isLength }, id, fault] = [
    FIELDS[name],
    idOf(name),
    fieldFault(state, name),
  ];
  const type = (text: string) => dispatch({ type: "type", name, text });
  const unit = isLength && lastInput(state)?.problem.unit;
  return (
    <div class={children ? "field slider" : "field"}>
      <label for={id}>{unit ? `${label} (${unit})` : label}</label>
      {choices ? (
        <Choice id={id} choices={choices} value={textOf(state, name)} onPick={type} />
      ) : (
        <input
          id={id}
          inputMode={rule ? "decimal" : "text"}
          autocomplete="off"
          placeholder={empty}
          value={textOf(state, name)}
          aria-invalid={fault !== undefined}
          aria-describedby={fault && `${id}-fault`}
          onInput={({ currentTarget }) => type(currentTarget.value)}
        />
      )}
      {children}
      {fault && (
        <small id={`${id}-fault`} class="fault">
          {fault}
        </small>
      )}
    </div>
  );
}

/** Opens itself when it needs a look. Only the visitor closes it. */
export function Fold(props: {
  summary: ComponentChildren;
  needsLook?: boolean;
  children: ComponentChildren;
}) {
  const details = useRef<HTMLDetailsElement>(null);
  useLayoutEffect(() => {
    if (props.needsLook && details.current) details.current.open = true;
  }, [props.needsLook]);
  return (
    <details ref={details}>
      <summary>{props.summary}</summary>
      {props.children}
    </details>
  );
}

/** A drawing of the reports'. Markup is escaped as it is built, so users' text stays text. */
export function Drawn({ id, markup }: { id?: string; markup: Markup }) {
  return <div id={id} dangerouslySetInnerHTML={{ __html: markup.text }} />;
}
