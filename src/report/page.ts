import { type Insertable, type Markup, markup } from "./markup.js";

const STYLE = markup`
body{font:15px/1.5 system-ui,sans-serif;color:#1b2430;background:#f5f6f8;margin:0}
main{max-width:1120px;margin:0 auto;padding:24px 16px}main.wide{max-width:1400px}
h1{font-size:28px;margin:0 0 4px}h2{font-size:18px;margin:0 0 8px}h3{font-size:15px;margin:0 0 4px}
section{background:#fff;border:1px solid #dfe3e8;border-radius:10px;padding:18px;margin:16px 0}
p{margin:6px 0;overflow-wrap:anywhere}.note{color:#566170}.warning{color:#8a4b00}.lead{font-size:20px;font-weight:600;margin:0 0 12px}
.figures{display:flex;flex-wrap:wrap;gap:12px 36px}.figures b{display:block;font-size:22px}
.split{display:flex;height:10px;border-radius:5px;overflow:hidden;margin:14px 0 8px}
.legend{display:flex;flex-wrap:wrap;gap:2px 20px;font-size:13px}
.scroll{overflow:auto;max-height:560px}.charts,.pair{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(440px,100%),1fr));gap:12px;align-items:center}
svg{max-width:100%;height:auto;display:block;margin:auto}select{font:inherit}
table{border-collapse:collapse;width:100%;font-size:13px;font-variant-numeric:tabular-nums}
th,td{padding:5px 7px;border-bottom:1px solid #e8ebef;text-align:right}
th{position:sticky;top:0;background:#fff;vertical-align:bottom}
tr>:first-child,.prose tr>:last-child{text-align:left}.prose tr>:last-child{padding-left:20px}
.wide table{font-size:12px}.wide th,.wide td{padding:4px 5px}.wide td:nth-child(-n+2){overflow-wrap:anywhere;min-width:7em}
[data-layer]{cursor:pointer}tr.picked{background:#e7f1f9}circle.picked{stroke:#1b2430;stroke-width:3}
@page{margin:14mm}
@media print{body{background:#fff;font-size:12px;print-color-adjust:exact}main{padding:0}.screen{display:none}
section{border:0;padding:0}h2,h3{break-after:avoid}tr,.charts,.pair{break-inside:avoid}.figures b,.lead{font-size:16px}.figures{gap:8px 24px}
.scroll{max-height:none;overflow:visible}th{position:static}table,.legend{font-size:10px}.charts,.pair{grid-template-columns:repeat(auto-fit,minmax(40%,1fr))}
section>svg,.charts>svg:only-child{max-height:80mm}select{border:0;appearance:none;color:inherit;background:none}}`;

/** A whole document that loads nothing. It runs only the script with this hash, if any. */
export function page(
  title: string,
  body: Insertable,
  { script, isWide }: { script?: string; isWide?: boolean } = {},
): string {
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'${script && markup`; script-src '${script}'`}">
<title>${title}</title><style>${STYLE}</style></head>
<body><main${isWide && markup` class="wide"`}><h1>${title}</h1>${body}</main></body></html>
`.text;
}

export function section(heading: string, ...content: Insertable[]): Markup {
  return markup`<section><h2>${heading}</h2>${content}</section>\n`;
}

export function note(text: string): Markup {
  return markup`<p class="note">${text}</p>`;
}

/** A row of large figures, each under its label. */
export function figures(entries: (readonly [label: string, value: string] | false | undefined)[]): Markup {
  const shown = entries.map(
    (entry) => entry && markup`<div><span class="note">${entry[0]}</span><b>${entry[1]}</b></div>`,
  );
  return markup`<div class="figures">${shown}</div>`;
}

/** `picks` are further attributes of each row. */
export function htmlTable(
  headings: string[],
  rows: Insertable[][],
  { picks = [], endsInText }: { picks?: Insertable[]; endsInText?: boolean } = {},
): Markup {
  const body = rows.map(
    (cells, row) => markup`<tr${picks[row]}>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`,
  );
  return markup`<div class="scroll${endsInText && " prose"}" tabindex="0"><table><thead><tr>${headings.map((text) => markup`<th>${text}</th>`)}</tr></thead>
<tbody>${body}</tbody></table></div>`;
}

/** A message has the names of options in backticks. */
export function warning(message: string): Markup {
  const parts = message
    .split(/`(\w+)`/)
    .map((part, place) => (place % 2 ? markup`<code>${part}</code>` : part));
  return markup`<p class="warning">${parts}</p>`;
}
