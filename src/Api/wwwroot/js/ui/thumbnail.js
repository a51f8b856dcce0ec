// The small picture of a run: its result's, or until there is one, the user's own file reduced here.

/** @import { Entry } from "../state/store.js" */
import { loadImage, thumbnailLink } from "../state/links.js";
import { entryOf, isActive, isUpload, successors } from "../state/store.js";

const WIDTH = 256;

/** Reduced files, by their upload's id. @type {Map<string, Promise<Blob | undefined>>} */
const reduced = new Map();

/** One file is decoded at a time: fifty at once would take gigabytes. @type {Promise<unknown>} */
let queue = Promise.resolve();

/** @param {HTMLImageElement} image @returns {(entry: Entry) => void} Keeps it showing an entry. */
export function thumbnailIn(image) {
  let shownId = "";
  let hasAskedForFile = false;

  /** @param {Entry} entry */
  async function showFile(entry) {
    const blob = await reducedFileOf(entry);
    if (blob && !shownId) {
      const address = URL.createObjectURL(blob);
      Object.assign(image, { loading: "eager", hidden: false, src: address });
      await image.decode().catch(() => undefined);
      URL.revokeObjectURL(address);
    }
  }

  return (entry) => {
    if (entry.status === "succeeded" && entry.id !== shownId) {
      shownId = entry.id;
      Object.assign(image, { loading: "lazy", hidden: false });
      void loadImage(image, entry, thumbnailLink);
    } else if (isActive(entry) && !hasAskedForFile) {
      hasAskedForFile = true;
      void showFile(entry);
    }
  };
}

/** @param {Entry} entry */
function reducedFileOf(entry) {
  if (!isUpload(entry)) {
    const [uploadId = ""] = [...successors].find(([, jobId]) => jobId === entry.id) ?? [];
    const blob = reduced.get(uploadId);
    reduced.delete(uploadId);
    return blob;
  }

  const { id, file } = entry;
  const blob = queue.then(() => {
    const latest = entryOf(successors.get(id) ?? id);
    return file && latest && isActive(latest) ? reduce(file) : undefined;
  });
  reduced.set(id, (queue = blob));
  return blob;
}

/** @param {File} file */
async function reduce(file) {
  try {
    const bitmap = await createImageBitmap(file, { resizeWidth: WIDTH, resizeQuality: "medium" });
    const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
    canvas.getContext("bitmaprenderer")?.transferFromImageBitmap(bitmap);
    return await canvas.convertToBlob({ type: "image/jpeg" });
  } catch {
    // The browser cannot read this format, so the placeholder stays.
    return undefined;
  }
}
