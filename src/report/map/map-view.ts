import { drawMap, type View, WHOLE_VIEW } from "./draw.js";
import type { Layer } from "./layer.js";
import type { Scene } from "./scene.js";
import { tipAt } from "./tips.js";

const MAX_ZOOM = 256;
/** In pixels: a press that moves further is a drag, and a tip is for what lies this near. */
const DRAG = 4;
const TIP_REACH = 12;

/** Gives a `mapFrame` in a page its zoom, pan and tips. */
export class MapView {
  view: View;
  /** For a page that draws its own sites: is called after each drawing. */
  onDraw: (() => void) | undefined;
  private readonly svg: SVGSVGElement;
  private readonly tip: HTMLElement;
  /** Where each pointer that is down was last seen. */
  private readonly pointers = new Map<number, DOMPoint>();
  private isDue = false;
  private explained: PointerEvent | undefined;

  constructor(
    private readonly frame: HTMLElement,
    private readonly scene: Scene,
    private layer: Layer,
    size = 1,
  ) {
    this.view = { ...WHOLE_VIEW, size };
    this.svg = frame.querySelector("svg") as SVGSVGElement;
    this.tip = frame.querySelector(".tip") as HTMLElement;
    const middle = new DOMPoint(scene.width / 2, scene.height / 2);
    for (const [index, button] of frame.querySelectorAll("button").entries())
      button.onclick = () => this.zoomBy([2, 1 / 2, 0][index], middle);
    this.svg.ondblclick = (event) => this.onDraw || this.zoomBy(2, this.pointOf(event));
    this.svg.onwheel = (event) => {
      // Until the map is zoomed, the wheel alone scrolls the page past it.
      if (!event.ctrlKey && !event.metaKey && this.view.zoom === 1) return;
      event.preventDefault();
      this.zoomBy(
        2 ** Math.max(-0.5, Math.min(0.5, -event.deltaY / (event.deltaMode ? 6 : 100))),
        this.pointOf(event),
      );
    };
    this.svg.onpointerdown = (event) => {
      this.pointers.set(event.pointerId, this.pointOf(event));
      this.explain(event);
    };
    this.svg.onpointermove = (event) =>
      event.buttons && this.pointers.has(event.pointerId) ? this.drag(event) : this.explain(event);
    this.svg.onpointerup = this.svg.onpointercancel = ({ pointerId }) => this.pointers.delete(pointerId);
    this.svg.onmouseleave = () => {
      this.tip.hidden = true;
    };
    frame.classList.add("live");
  }

  show(layer: Layer): void {
    this.layer = layer;
    this.draw();
    if (this.explained && !this.tip.hidden) this.explain(this.explained);
  }

  private draw(): void {
    this.isDue = false;
    (this.svg.firstElementChild as Element).innerHTML = drawMap(
      this.scene,
      this.layer,
      this.view,
      Boolean(this.onDraw),
    ).text;
    this.frame.classList.toggle("zoomed", this.view.zoom > 1);
    this.onDraw?.();
  }

  private pointOf({ clientX, clientY }: MouseEvent): DOMPoint {
    return new DOMPoint(clientX, clientY).matrixTransform(this.svg.getScreenCTM()?.inverse());
  }

  private get pixel(): number {
    return this.scene.width / this.svg.getBoundingClientRect().width;
  }

  /** Zooms about one point of the frame, and moves that to another. The map always fills its frame. */
  private zoomBy(factor: number, from: DOMPoint, to = from): void {
    const { view, scene } = this;
    const zoom = Math.max(1, Math.min(MAX_ZOOM, view.zoom * factor));
    const shift = (axis: "x" | "y", length: number) =>
      Math.min(0, Math.max(length * (1 - zoom), to[axis] - ((from[axis] - view[axis]) * zoom) / view.zoom));
    this.view = { ...view, zoom, x: shift("x", scene.width), y: shift("y", scene.height) };
    this.tip.hidden = true;
    if (!this.isDue) requestAnimationFrame(() => this.draw());
    this.isDue = true;
  }

  /** One pointer pans, and two pinch. */
  private drag(event: PointerEvent): void {
    const { pointerId } = event;
    const [from, to] = [this.pointers.get(pointerId) as DOMPoint, this.pointOf(event)];
    const apart = (a: DOMPoint, b: DOMPoint) => Math.hypot(a.x - b.x, a.y - b.y);
    if (!this.svg.hasPointerCapture(pointerId) && apart(from, to) < DRAG * this.pixel) return;
    this.svg.setPointerCapture(pointerId);
    const other = [...this.pointers].find(([id]) => id !== pointerId)?.[1];
    this.pointers.set(pointerId, to);
    if (other) this.zoomBy(apart(to, other) / apart(from, other) || 1, other);
    else this.zoomBy(1, from, to);
  }

  private explain(event: PointerEvent): void {
    const { view, scene, tip } = this;
    this.explained = event;
    const { x, y } = this.pointOf(event);
    const lines = tipAt(
      scene,
      this.layer,
      (x - view.x) / view.zoom,
      (y - view.y) / view.zoom,
      (TIP_REACH * this.pixel) / view.zoom,
    );
    tip.hidden = !lines;
    tip.textContent = lines?.join("\n") ?? "";
    // The tip goes on the side of the pointer that has more room.
    const sides = (share: number) =>
      share < 0.5 ? [`calc(${100 * share}% + 12px)`, ""] : ["", `calc(${100 - 100 * share}% + 12px)`];
    [tip.style.left, tip.style.right] = sides(x / scene.width);
    [tip.style.top, tip.style.bottom] = sides(y / scene.height);
  }
}
