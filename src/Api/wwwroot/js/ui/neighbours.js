// Steps from one photograph to the next, so that a batch can be looked through without scrolling to the list.

/** @import { Entry } from "../state/store.js" */
import { replaceAddress } from "../state/route.js";
import { allEntries, changed } from "../state/store.js";
import { element, setText } from "./dom.js";

const root = element("#neighbours");

/** @param {Entry} entry The one on show. */
export function showNeighbours(entry) {
  const entries = allEntries();
  const index = entries.indexOf(entry);
  root.hidden = entries.length < 2;
  setText(element("span", root), `${index + 1} of ${entries.length}`);
  element("#newer-job").onclick = () => stepTo(entries.at(index - 1));
  element("#older-job").onclick = () => stepTo(entries.at((index + 1) % entries.length));
}

/** It is not a move to another page, so the button keeps its focus. @param {Entry | undefined} entry */
function stepTo(entry) {
  if (entry) {
    replaceAddress({ page: "job", ids: [entry.id] });
    changed();
  }
}
