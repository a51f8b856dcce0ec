// Every method's result side by side. They share one view, so zooming into one zooms into all.

/** @import { Job, Options } from "../api/types.js" */
/** @import { Photo } from "../state/photos.js" */
/** @import { Entry } from "../state/store.js" */
/** @import { Tile } from "./compare-tile.js" */
import { cancel } from "../state/erasing.js";
import { choose } from "../state/photos.js";
import { runAgain } from "../state/rerun.js";
import { go } from "../state/route.js";
import { isActive, nameOf } from "../state/store.js";
import { clamp, View } from "../viewer/view.js";
import { attachZoomControls } from "../viewer/zoom-controls.js";
import { methods } from "./advanced.js";
import { createTile } from "./compare-tile.js";
import { element, keyedList, setText } from "./dom.js";
import { onPress } from "./notices.js";

// Tiles take the picture's shape, as width over height, within these limits.
const TALLEST = 3 / 4;
const WIDEST = 3 / 2;

const page = element("#compare");
const view = new View();
const showTiles = keyedList(element("ul", page), (/** @type {Tile} */ tile) => createTile(tile, view));

/** @type {Entry[]} */
let shown = [];

attachZoomControls(element(".zoom-slot", page), view);
onPress(element("#cancel-all"), () => Promise.all(shown.filter(isActive).map(cancel)));

/** @param {Job} job @param {Options} change For every method. */
export async function compareMethods(job, change) {
  const ids = [];
  for (const { name } of await methods) {
    ids.push(await runAgain(job, { ...change, method: name, parameters: undefined, kernelSize: undefined }, { measure: true }));
  }

  // Or the photograph's card would pass to whichever method is last.
  choose(job);
  go({ page: "compare", ids });
}

/** @param {Photo | undefined} photo Nothing while another page is on show. @param {Entry[]} entries Its versions to compare. */
export function showComparePage(photo, entries) {
  shown = photo ? entries : [];
  const [first] = shown;
  page.hidden = !first;
  if (!first) {
    showTiles([]);
    return;
  }

  const active = entries.filter(isActive).length;
  const progress = `${entries.length - active} of ${entries.length} methods done`;
  element("#cancel-all").hidden = active === 0;
  setText(element("h1", page), nameOf(first));
  setText(element("#compare-about"), active > 0 ? progress : "Every method, side by side. Zoom into one and the others follow.");

  const original = photo?.versions.find((entry) => entry.status === "succeeded") ?? first;
  showTiles([
    { id: `original of ${original.id}`, side: "original", entry: original },
    ...entries.map((entry) => /** @type {Tile} */ ({ id: entry.id, side: "result", entry })),
  ]);
  page.style.setProperty("--shape", String(clamp(view.picture.width / view.picture.height, TALLEST, WIDEST)));
}
