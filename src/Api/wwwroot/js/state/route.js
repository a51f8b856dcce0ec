// The address says what is on show, so that reload, Back and bookmarks work: #job/ID, #job/ID,ID for one version against
// another, #compare/ID,ID,... or #batch/ID.

import { changed, gone, successors } from "./store.js";

/** @typedef {{ page: "welcome" | "job" | "compare" | "batch", ids: string[] }} Route */

/** @param {Route} route */
export const addressOf = ({ page, ids }) => (page === "welcome" ? "#" : `#${page}/${ids.join(",")}`);

/** @param {Route} route */
export function go(route) {
  location.hash = addressOf(route);
  changed();
}

/** The route in the address, with uploads that have become jobs under their new ids, and without what has been deleted. @returns {Route} */
export function currentRoute() {
  const [, page, list = ""] = /^#(job|compare|batch)\/([0-9a-f,-]+)$/.exec(location.hash) ?? [];
  const ids = list
    .split(",")
    .map((id) => successors.get(id) ?? id)
    .filter((id) => id && !gone.has(id));
  return (page === "job" || page === "compare" || page === "batch") && ids.length > 0 ? { page, ids } : { page: "welcome", ids: [] };
}

/** Changes the address without a new step in the browser's history. @param {Route} route */
export function replaceAddress(route) {
  if (location.hash && location.hash !== addressOf(route)) {
    history.replaceState(null, "", addressOf(route));
  }
}
