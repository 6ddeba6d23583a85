import { type Insertable, type Markup, markup } from "../markup.js";
import type { Basemap } from "./coasts.js";
import type { Scene } from "./scene.js";

export const MAP_STYLE = markup`
.map{position:relative;border:1px solid #dfe3e8;border-radius:8px;overflow:hidden;break-inside:avoid}
.map>svg{display:block;width:100%;height:auto;font-family:system-ui,sans-serif;touch-action:pan-y;user-select:none}
.map.zoomed>svg{cursor:grab;touch-action:none}
.map .zoom{position:absolute;bottom:8px;right:8px;display:none;gap:4px}.map.live .zoom{display:flex}
.map .zoom button{width:30px;height:30px;padding:0;font:18px/1 system-ui,sans-serif;color:#1b2430;background:#fff;border:1px solid #c5ccd6;border-radius:6px;cursor:pointer}
.map .tip{position:absolute;max-width:45%;padding:5px 9px;font-size:13px;line-height:1.35;white-space:pre-line;color:#fff;background:#1b2430;border-radius:6px;pointer-events:none}
.map .tip::first-line{font-weight:600}
@media print{.map.live .zoom,.map .tip{display:none}}`;

/** The coasts, borders and roads, once for all the maps of a page. */
export function basemapDefinition(basemap: Basemap | undefined, roads?: string): Markup {
  return markup`<svg width="0" height="0" style="position:absolute" aria-hidden="true"><defs><g id="basemap" stroke-linejoin="round">${
    basemap &&
    markup`<path d="${basemap.land}" fill="#fbfaf6" stroke="#a9bccc"/><path d="${basemap.borders}" fill="none" stroke="#cfc8bb"/>`
  }${roads && markup`<path class="roads" d="${roads}" fill="none" stroke="#c4bdb0"/>`}</g></defs></svg>`;
}

/** What `MapView` brings to life. Without a script, it is a picture. */
export function mapFrame(
  { width, height }: Scene,
  label: string,
  picture: Insertable,
  overlay?: Insertable,
): Markup {
  return markup`<div class="map"><svg viewBox="0 0 ${width} ${height}" role="${overlay ? "group" : "img"}" aria-label="${label}" fill="none"><g>${picture}</g>${overlay}</svg>
<div class="zoom"><button type="button" aria-label="Zoom in">+</button><button type="button" aria-label="Zoom out">−</button><button type="button" aria-label="Show all">⌂</button></div><div class="tip" hidden></div></div>`;
}
