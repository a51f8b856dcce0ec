// Every method's result side by side. They share one view, so zooming into one zooms into all.

/** @import { Job } from "../api/types.js" */
/** @import { Entry } from "../state/store.js" */
import { cancel } from "../state/jobs.js";
import { kernelLink, loadImage } from "../state/links.js";
import { optionsOf } from "../state/options.js";
import { addressOf } from "../state/route.js";
import { isActive, nameOf } from "../state/store.js";
import { attachGestures } from "../viewer/gestures.js";
import { Surface } from "../viewer/surface.js";
import { View } from "../viewer/view.js";
import { attachZoomControls } from "../viewer/zoom-controls.js";
import { copyOf, element, find, keyedList, setText } from "./dom.js";
import { onPress } from "./notices.js";
import { dimensions, explanation, headline, timeTaken, tone } from "./words.js";

/** @typedef {{ id: string, side: "original" | "result", entry: Entry }} Tile */

const page = element("#compare");
const view = new View();
const showTiles = keyedList(element("ul", page), createTile);

/** @type {Entry[]} */
let shown = [];

attachZoomControls(element(".zoom-slot", page), view);
onPress(element("#cancel-all"), () => Promise.all(shown.filter(isActive).map(cancel)));

/** @param {Entry[]} entries None while another page is on show. */
export function showComparePage(entries) {
  shown = entries;
  const [first] = entries;
  const active = entries.filter(isActive).length;
  page.hidden = !first;
  element("#cancel-all").hidden = active === 0;
  if (!first) {
    showTiles([]);
    return;
  }

  const finished = entries.find((entry) => entry.status === "succeeded");
  setText(element("h1", page), nameOf(first));
  setText(
    element("#compare-about"),
    active > 0
      ? `${entries.length - active} of ${entries.length} methods done`
      : "Every method, side by side. Zoom into one and the others follow.",
  );
  showTiles([
    { id: `original of ${nameOf(first)}`, side: "original", entry: finished ?? first },
    ...entries.map((entry) => /** @type {Tile} */ ({ id: entry.id, side: "result", entry })),
  ]);
}

/** @param {Tile} tile */
function createTile({ side, entry: first }) {
  const root = copyOf("#compare-tile");
  const frame = element(".frame", root);
  const status = element(".finding", root);
  const progress = find("progress", HTMLProgressElement, root);
  const surface = new Surface(frame, view);
  const title = side === "original" ? "Original" : (optionsOf(first).method ?? "auto");
  const link = find("a", HTMLAnchorElement, root);

  setText(link, title);
  frame.setAttribute("aria-label", title);
  attachGestures(frame, view);
  status.hidden = progress.hidden = side === "original";
  if (side === "result") {
    link.href = addressOf({ page: "job", ids: [first.id] });
  }

  /** @param {Job} job */
  function showResult(job) {
    view.show(job.image);
    surface.show(job, [side]);
    if (side === "result" && job.kernel) {
      const kernel = find("img", HTMLImageElement, root);
      Object.assign(kernel, { hidden: false, alt: `The kernel that ${title} found` });
      void loadImage(kernel, job, kernelLink("png"));
    }
  }

  let hasResult = false;

  /** @param {Tile} tile */
  function update({ entry }) {
    if (entry.status === "succeeded" && !hasResult) {
      hasResult = true;
      showResult(entry);
    }

    if (side === "result") {
      // A published method always restores, well or badly, so its tile says what it found and leaves the verdict to the eye.
      const kernel = entry.status === "succeeded" && entry.kernel;
      setText(status, kernel ? `${kernel.kind}, ${dimensions(kernel)}` : headline(entry));
      status.classList.toggle("status", !kernel);
      setText(element(".time", root), entry.status === "succeeded" ? timeTaken(entry) : "");
      setText(element(".hint", root), entry.status === "succeeded" ? entry.warnings.join(" ") : explanation(entry));
      status.dataset.tone = tone(entry);
      progress.hidden = !isActive(entry);
      progress.value = entry.progress;
    }
  }

  return { root, update, dispose: () => surface.dispose() };
}
