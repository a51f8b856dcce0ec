// The blurred picture, in the viewer's place for as long as there is no result.

/** @import { Entry } from "../state/store.js" */
import { loadAddress, loadImage } from "../state/links.js";
import { isUpload, successors } from "../state/store.js";
import { element, find } from "./dom.js";

const root = element("#pending");

/** @type {string | undefined} */
let shownId;

/** @param {Entry | undefined} entry */
export function showPending(entry) {
  root.hidden = !entry;

  // An upload that has become a job keeps its picture.
  if (entry && entry.id !== shownId && entry.id !== successors.get(shownId ?? "")) {
    void showPicture(entry);
  }

  shownId = entry?.id;
}

/** There is no preview yet, so a format that the browser cannot show leaves the placeholder. @param {Entry} entry */
async function showPicture(entry) {
  const image = Object.assign(new Image(), { alt: "The photograph as it was sent", hidden: true, draggable: false });
  find("img", HTMLImageElement, root).replaceWith(image);
  if (!isUpload(entry)) {
    image.hidden = !(await loadImage(image, entry, (job) => job.links.original));
  } else if (entry.file) {
    const address = URL.createObjectURL(entry.file);
    image.hidden = !(await loadAddress(image, address));
    URL.revokeObjectURL(address);
  }
}
