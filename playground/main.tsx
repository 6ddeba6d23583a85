import { render } from "preact";
import { App } from "./view/app.js";
import { SAMPLES, sampleAction } from "./work/samples.js";
import { Store } from "./work/store.js";

const store: Store = new Store((state) =>
  render(<App state={state} dispatch={store.dispatch} stop={store.stop} />, document.body),
);

function showView(): void {
  store.dispatch({ type: "set", to: { view: location.hash === "#race" ? "race" : "plan" } });
}

function onDrag(event: DragEvent): void {
  event.preventDefault();
  document.body.classList.toggle("dragging", event.type === "dragover");
  const files = Array.from(event.type === "drop" ? (event.dataTransfer?.files ?? []) : []);
  if (files.length > 0) store.dispatch({ type: "drop", files });
}

for (const type of ["dragover", "dragleave", "drop"] as const) document.addEventListener(type, onDrag);
window.onhashchange = showView;
store.dispatch(sampleAction(Object.keys(SAMPLES)[0]));
showView();
