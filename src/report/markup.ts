/** HTML or SVG that is safe to insert. Only `markup` makes it, so text cannot get in unescaped. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Insertable = Markup | string | number | false | undefined | Insertable[];

function render(value: Insertable): string {
  if (value instanceof Markup) return value.text;
  if (Array.isArray(value)) return value.map(render).join("");
  if (value === false || value === undefined) return "";
  if (typeof value === "number") return String(Math.round(value * 100) / 100);
  // XML forbids most control codes, even escaped.
  return value
    .replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`)
    .replace(/[\p{Cc}\ufffe\uffff]/gu, " ");
}

/** A template that escapes what it is given. Numbers are coordinates, and keep two decimals. */
export function markup(parts: TemplateStringsArray, ...values: Insertable[]): Markup {
  return new Markup(parts.map((part, index) => part + render(values[index])).join(""));
}

/** Okabe and Ito's colours, which colour-blind readers tell apart, and some more. */
const PALETTE = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#7b4fb5",
  "#8c6d31",
  "#5f6b7a",
  "#a3b01c",
];

export const COLOURS = PALETTE.length;

export function colourOf(index: number): string {
  return PALETTE[index % PALETTE.length];
}
