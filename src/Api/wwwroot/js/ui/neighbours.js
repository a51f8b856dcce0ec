// Steps from one photograph to the next, so that a batch can be looked through without scrolling to the list.

/** @import { Photo } from "../state/photos.js" */
/** @import { Entry } from "../state/store.js" */
import { replaceAddress } from "../state/route.js";
import { changed } from "../state/store.js";
import { element, setText } from "./dom.js";

const root = element("#neighbours");

/** @param {Photo} photo The one on show. @param {Photo[]} photos */
export function showNeighbours(photo, photos) {
  const index = photos.indexOf(photo);
  root.hidden = photos.length < 2;
  setText(element("span", root), `${index + 1} of ${photos.length}`);
  element("#newer-job").onclick = () => stepTo(photos.at(index - 1)?.chosen);
  element("#older-job").onclick = () => stepTo(photos.at((index + 1) % photos.length)?.chosen);
}

/** It is not a move to another page, so the button keeps its focus. @param {Entry | undefined} entry */
function stepTo(entry) {
  if (entry) {
    replaceAddress({ page: "job", ids: [entry.id] });
    changed();
  }
}
