import { quantity } from "../../formats/figures.js";
import { colourOf, type Markup, markup } from "../markup.js";
import type { Layer } from "./layer.js";
import type { Scene } from "./scene.js";

/** A point of the drawing is shown at zoom × itself + (x, y). Marks are `size` times their usual size. */
export interface View {
  x: number;
  y: number;
  zoom: number;
  size: number;
}

export const WHOLE_VIEW: View = { x: 0, y: 0, zoom: 1, size: 1 };
export const INK = {
  dark: "#1b2430",
  faint: "#7b8594",
  beyond: "#a7afba",
  unserved: "#b3261e",
  opens: "#0a7d33",
};

/** Past these counts in view a map is no clearer, only slower. */
const MAX_LINES = 3000;
const MAX_LABELS = 60;
const MAX_CLOSED = 1200;
const MAX_RINGS = 150;

type Point = [x: number, y: number];

/** Paths that are gathered by their look, so that a large map has few elements. */
class Paths {
  private readonly paths = new Map<string, { look: Markup; steps: string }>();

  add(look: Markup, steps: string): void {
    const path = this.paths.get(look.text) ?? { look, steps: "" };
    path.steps += steps;
    this.paths.set(look.text, path);
  }

  draw(): Markup[] {
    return [...this.paths.values()].map(({ look, steps }) => markup`<path ${look} d="${steps}"/>`);
  }
}

const text = ([x, y]: Point): string => `${Math.round(10 * x) / 10} ${Math.round(10 * y) / 10}`;
const square = ([x, y]: Point, side: number): string =>
  `M${text([x - side / 2, y - side / 2])}h${side}v${side}h${-side}z`;

/** One drawing of a layer. */
class Drawing {
  constructor(
    private readonly scene: Scene,
    private readonly layer: Layer,
    private readonly view: View,
  ) {}

  private at(positions: number[], index: number): Point {
    const { x, y, zoom } = this.view;
    return [x + zoom * positions[2 * index], y + zoom * positions[2 * index + 1]];
  }

  private siteAt(site: number): Point {
    return this.at(this.scene.sites.positions, site);
  }

  private isInView([x, y]: Point): boolean {
    return x > -20 && x < this.scene.width + 20 && y > -20 && y < this.scene.height + 20;
  }

  /** Dots with an area by their demand, the largest underneath, and lines to their sites. */
  customers(): Markup {
    const { layer, view } = this;
    const { positions, demands } = this.scene.dots;
    const shown = [...demands.keys()]
      .filter((dot) => this.isInView(this.at(positions, dot)))
      .sort((a, b) => demands[b] - demands[a]);
    const mean = shown.reduce((sum, dot) => sum + demands[dot], 0) / shown.length;
    const usual = view.size * Math.min(11, Math.max(3.4, 150 / Math.sqrt(shown.length)));
    const [dots, lines] = [new Paths(), new Paths()];
    const link = (dot: number, place: number) =>
      lines.add(
        markup`stroke="${colourOf(layer.colours[place])}"`,
        `M${text(this.at(positions, dot))}L${text(this.siteAt(layer.open[place]))}`,
      );
    for (const dot of shown) {
      const place = layer.served[dot];
      const isBeyond = (layer.distances[dot] ?? 0) > (layer.within ?? Infinity) * (1 + 1e-5);
      const colour =
        place === -1 ? INK.unserved : place < 0 || isBeyond ? INK.beyond : colourOf(layer.colours[place]);
      const width = usual * Math.min(3.5, Math.max(0.4, Math.sqrt(mean > 0 ? demands[dot] / mean : 1)));
      const [x, y] = this.at(positions, dot);
      // Whoever is unserved is a cross, which shows in any colour of print.
      const [arm, rounded] = [Math.round(5 * width) / 10, Number(width.toPrecision(width < 10 ? 1 : 2))];
      if (place === -1)
        dots.add(
          markup`stroke="${colour}" stroke-width="${usual / 5}"`,
          `M${text([x - arm, y - arm])}l${2 * arm} ${2 * arm}m0 ${-2 * arm}l${-2 * arm} ${2 * arm}`,
        );
      else dots.add(markup`stroke="${colour}" stroke-width="${rounded}"`, `M${text([x, y])}h0`);
      if (place >= 0 && !isBeyond && shown.length <= MAX_LINES) link(dot, place);
    }
    for (let index = 0; index < layer.splits.length; index += 2)
      link(layer.splits[index], layer.splits[index + 1]);
    return markup`<g opacity="${shown.length > 400 ? 0.22 : 0.5}" stroke-width="${view.size}">${lines.draw()}</g><g stroke-linecap="round" stroke-opacity=".8">${dots.draw()}</g>`;
  }

  rings(): Markup[] {
    const { open, colours, reach } = this.layer;
    if (reach === undefined || open.length > MAX_RINGS) return [];
    return open.map((site, place) => {
      const [[x, y], colour] = [this.siteAt(site), colourOf(colours[place])];
      return markup`<circle cx="${x}" cy="${y}" r="${reach * this.view.zoom}" fill="${colour}" fill-opacity=".07" stroke="${colour}" stroke-opacity=".5"/>`;
    });
  }

  closedSites(): Markup | false {
    const isOpen = new Set(this.layer.open);
    const closed = [...this.scene.sites.names.keys()]
      .filter((site) => !isOpen.has(site))
      .map((site) => this.siteAt(site))
      .filter((point) => this.isInView(point));
    const side = Math.round(this.view.size * (closed.length > 200 ? 4 : 9));
    return (
      closed.length <= MAX_CLOSED &&
      markup`<path stroke="${INK.faint}" stroke-width="${this.view.size}" d="${closed.map((point) => square(point, side))}"/>`
    );
  }

  sites(): Markup {
    const { open, colours, opens = [], closes = [] } = this.layer;
    const { size } = this.view;
    const isShown = (site: number) => this.isInView(this.siteAt(site));
    const count = open.filter(isShown).length;
    const side = Math.round(size * (count > 600 ? 5 : count > MAX_LABELS ? 9 : 15));
    const paths = new Paths();
    for (const site of closes)
      paths.add(
        markup`stroke="${INK.unserved}" stroke-width="${2.5 * size}" fill="#fff"`,
        square(this.siteAt(site), side),
      );
    for (const site of opens)
      paths.add(
        markup`stroke="${INK.opens}" stroke-width="${2.5 * size}" fill="#fff"`,
        square(this.siteAt(site), Math.round(1.65 * side)),
      );
    for (const [place, site] of open.entries())
      if (isShown(site))
        paths.add(
          markup`stroke="${INK.dark}" fill="${colourOf(colours[place])}"`,
          square(this.siteAt(site), side),
        );
    return markup`<g stroke-linejoin="round" stroke-width="${size}">${paths.draw()}</g>${count <= MAX_LABELS && this.labels([...open, ...closes].filter(isShown))}`;
  }

  /** Each name goes above, below or beside its site, wherever it covers no other; failing that it is left out. */
  private labels(sites: number[]): Markup {
    const font = 13 * this.view.size;
    const taken = sites.map((site) => ({ middle: this.siteAt(site), half: [0.6 * font, 0.6 * font] }));
    const labels = sites.map((site) => {
      const [name, [x, y]] = [this.scene.sites.names[site], this.siteAt(site)];
      const half = [0.32 * font * name.length, 0.55 * font];
      const inside = Math.max(half[0], Math.min(this.scene.width - half[0], x));
      const spots: Point[] = [
        [inside, y - 1.5 * font],
        [inside, y + 1.5 * font],
        [x + half[0] + font, y],
        [x - half[0] - font, y],
      ];
      const middle = spots.find((spot) =>
        taken.every((box) =>
          [0, 1].some((axis) => Math.abs(spot[axis] - box.middle[axis]) >= half[axis] + box.half[axis]),
        ),
      );
      if (!middle) return false;
      taken.push({ middle, half });
      return markup`<text x="${middle[0]}" y="${middle[1] + 0.35 * font}"${this.layer.closes?.includes(site) && markup` fill="${INK.unserved}"`}>${name}</text>`;
    });
    return markup`<g font-size="${font}" font-weight="600" text-anchor="middle" fill="${INK.dark}" stroke="#fff" stroke-width="${font / 4}" stroke-linejoin="round" paint-order="stroke">${labels}</g>`;
  }

  scaleBar(): Markup {
    const { height, unit, scaleUnit, minutes } = this.scene;
    const { zoom, size } = this.view;
    const most = (180 * unit) / zoom;
    const power = 10 ** Math.floor(Math.log10(most));
    const distance = ([5, 2].find((factor) => factor * power <= most) ?? 1) * power;
    const [left, bottom] = [18 * size, height - 16 * size];
    const label =
      `${quantity(distance)} ${scaleUnit}`.trim() + (minutes ? ` (${quantity(distance * minutes)} min)` : "");
    const bar = `M${left} ${bottom - 6 * size}V${bottom}h${((distance * zoom) / unit).toFixed(1)}v${-6 * size}`;
    return markup`<path d="${bar}" stroke="#fff" stroke-width="${4 * size}"/><path d="${bar}" stroke="${INK.dark}" stroke-width="${1.5 * size}"/>
<text x="${left + 6 * size}" y="${bottom - 7 * size}" font-size="${12 * size}" fill="${INK.dark}" stroke="#fff" stroke-width="${3 * size}" paint-order="stroke">${label}</text>`;
  }
}

/** The content of a map's SVG. The page may have a basemap under that id. A page that draws its own sites says so. */
export function drawMap(scene: Scene, layer: Layer, view: View, hasOwnSites = false): Markup {
  const drawing = new Drawing(scene, layer, view);
  const sea = scene.isGlobe
    ? markup`<rect width="100%" height="100%" fill="#e3edf5"/>`
    : markup`<rect width="100%" height="100%" fill="#fafbfc"/>`;
  const ground = markup`${sea}<use href="#basemap" transform="translate(${view.x} ${view.y}) scale(${String(view.zoom)})" stroke-width="${String(view.size / view.zoom)}"/>`;
  return markup`${ground}${drawing.rings()}${!hasOwnSites && drawing.closedSites()}${drawing.customers()}${!hasOwnSites && drawing.sites()}${scene.unit > 0 && drawing.scaleBar()}`;
}
