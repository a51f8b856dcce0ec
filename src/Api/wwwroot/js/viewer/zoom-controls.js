/** @import { View } from "./view.js" */
import { copyOf, element, setText } from "../ui/dom.js";
import { percent } from "../ui/words.js";
import { ZOOM_STEP } from "./gestures.js";

/** @param {HTMLElement} slot The element that the controls replace. @param {View} view */
export function attachZoomControls(slot, view) {
  const controls = copyOf("#zoom-controls");
  element(".out", controls).onclick = () => view.zoomTo(view.scale / ZOOM_STEP);
  element(".in", controls).onclick = () => view.zoomTo(view.scale * ZOOM_STEP);
  element(".fit", controls).onclick = () => view.fit();
  element(".actual", controls).onclick = () => view.zoomTo(1);
  view.addEventListener("change", () => setText(element(".level", controls), percent(view.scale)));
  slot.replaceWith(controls);
}
