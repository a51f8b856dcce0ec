// The blurred picture, in the viewer's place for as long as there is no result. Once it is checked, its blurred parts are tinted.

/** @import { Job } from "../api/types.js" */
/** @import { Entry } from "../state/store.js" */
import { loadAddress, loadImage, previewLink } from "../state/links.js";
import { lastingId } from "../state/notes.js";
import { isUpload } from "../state/store.js";
import { tintOf } from "../viewer/tint.js";
import { element, find } from "./dom.js";
import { report } from "./notices.js";

const root = element("#pending");
const tint = find("canvas", HTMLCanvasElement, root);

// In pixels. The tint has the picture's shape, so that the browser fits the two alike.
const TINT_WIDTH = 512;

/** What the picture and the tint were last loaded for. */
let loaded = { picture: "", tint: "" };

/** @param {Entry | undefined} entry @param {Job} [checked] A run of the same photograph that has a check. */
export function showPending(entry, checked) {
  const decoded = checked ?? (entry && !isUpload(entry) && entry.hasPreview ? entry : undefined);
  const wanted = { picture: entry ? lastingId(entry.id) : "", tint: (entry && checked?.id) ?? "" };
  root.hidden = !entry;

  // An upload that has become a job keeps its picture, unless the browser could not show it.
  const awaitsPreview = "unshowable" in find("img", HTMLImageElement, root).dataset;
  if (entry && (wanted.picture !== loaded.picture || (decoded && awaitsPreview))) {
    void showPicture(entry, decoded);
  }

  if (wanted.tint !== loaded.tint) {
    root.classList.remove("tinted");
    if (entry && checked) {
      showTint(checked).catch(report);
    }
  }

  loaded = wanted;
}

/** A format that the browser cannot show leaves the placeholder until there is a preview. @param {Entry} entry @param {Job} [decoded] */
async function showPicture(entry, decoded) {
  const image = Object.assign(new Image(), { alt: "The photograph as it was sent", hidden: true, draggable: false });
  find("img", HTMLImageElement, root).replaceWith(image);
  if (decoded) {
    image.hidden = !(await loadImage(image, decoded, previewLink("original")));
    return;
  }

  if (!isUpload(entry)) {
    image.hidden = !(await loadImage(image, entry, (job) => job.links.original));
  } else if (entry.file) {
    const address = URL.createObjectURL(entry.file);
    image.hidden = !(await loadAddress(image, address));
    URL.revokeObjectURL(address);
  }

  image.toggleAttribute("data-unshowable", image.hidden);
}

/** @param {Job} job */
async function showTint({ id, image }) {
  const colours = await tintOf(id);
  if (loaded.tint === id) {
    Object.assign(tint, { width: TINT_WIDTH, height: Math.ceil((TINT_WIDTH * image.height) / image.width) });
    tint.getContext("2d")?.drawImage(colours, 0, 0, tint.width, tint.height);
    root.classList.add("tinted");
  }
}
