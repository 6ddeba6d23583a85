import { byId } from "./dom.js";

/** What the steps of a slider stand for. Undefined is an empty field. */
export interface Scale {
  steps: number;
  valueAt(step: number): number | undefined;
  /** Where an empty field puts it. */
  rest: number;
}

export const roughly = (value: number): number => Number(value.toPrecision(2));

/** From `least` to `most`, by equal ratios. */
export function ratios(least: number, most: number): Scale {
  const steps = 60;
  return { steps, valueAt: (step) => roughly(least * (most / least) ** (step / steps)), rest: steps / 2 };
}

/** Ties a field for a number to the slider beside it. The field may hold any number, on the scale or off it. */
export function tieSlider(id: string, { steps, valueAt, rest }: Scale): void {
  const [field, slider] = [byId(id), byId(`${id}-slider`)];
  const apart = (step: number) => Math.abs((valueAt(step) ?? Infinity) - field.valueAsNumber);
  const describe = () => slider.setAttribute("aria-valuetext", field.value || field.placeholder);
  slider.max = String(steps);
  slider.oninput = () => {
    field.value = String(valueAt(slider.valueAsNumber) ?? "");
    describe();
  };
  field.oninput = () => {
    const nearest = Array.from({ length: steps + 1 }, (_, step) => step).sort(
      (a, b) => apart(a) - apart(b),
    )[0];
    slider.valueAsNumber = field.value === "" ? rest : nearest;
    describe();
  };
  field.dispatchEvent(new Event("input"));
}
