// The entry of a report's script. scripts/build.js bundles it into viewer.generated.ts.
import type { Layer } from "./layer.js";
import { MapView } from "./map-view.js";
import type { Scene } from "./scene.js";

/** What a report holds for its script. Each map shows a layer, with marks of a size. */
export interface ViewerData {
  scene: Scene;
  layers: Layer[];
  maps: { layer: number; size: number }[];
}

const { scene, layers, maps }: ViewerData = JSON.parse(document.getElementById("maps")?.textContent ?? "");
const frames = document.querySelectorAll<HTMLElement>(".map");
const views = maps.map(({ layer, size }, index) => new MapView(frames[index], scene, layers[layer], size));

// In a sweep, whatever has `data-layer` picks that plan for the first map.
const picker = document.querySelector("select");
const choices = document.querySelectorAll<HTMLElement>("[data-layer]");
function pick(layer: string): void {
  views[0].show(layers[Number(layer)]);
  if (picker) picker.value = layer;
  for (const choice of choices) choice.classList.toggle("picked", choice.dataset.layer === layer);
}
for (const choice of choices) choice.onclick = () => pick(choice.dataset.layer as string);
if (picker) {
  picker.disabled = false;
  picker.onchange = () => pick(picker.value);
  pick(picker.value);
}
