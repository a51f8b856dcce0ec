// Photographs that were added together: their options, and finding the blurred ones among them.

/** @import { TextOptions } from "./options.js" */
/** @import { Photo } from "./photos.js" */
import { addNote, idsInBatch, lastingId, noteOn } from "./notes.js";
import { isCheck } from "./options.js";
import { order } from "./orders.js";
import { allPhotos, loadVersionsOf } from "./photos.js";
import { newId } from "./uploads.js";

const LEAST_BLURRED_FIRST = [undefined, "featureless", "sharp", "partlyBlurred", "blurred"];

/** @param {string[]} photoIds @param {TextOptions} options @returns {string} The batch's id. */
export function addBatch(photoIds, options) {
  const batch = newId();
  addNote(batch, { options });
  photoIds.forEach((id) => addNote(id, { batch }));
  return batch;
}

/** @param {string} batch @param {Photo[]} photos All. */
export function photosOf(batch, photos = allPhotos()) {
  const members = photos.filter(({ id }) => noteOn(id).batch === batch);
  return noteOn(batch).isSorted ? members.sort(mostBlurredFirst) : members;
}

/** Also those beyond the pages of jobs read so far. @param {string} batch */
export async function everyPhotoOf(batch) {
  await loadVersionsOf(idsInBatch(batch));
  return photosOf(batch);
}

/** What was cancelled or only checked stays so. @param {string} batch @param {TextOptions} options */
export function applyOptions(batch, options) {
  addNote(batch, { options });
  orderAll(batch, options);
}

/** Checks in place of restoring, wherever that has not begun. @param {string} batch */
export function findBlurred(batch) {
  addNote(batch, { isSorted: true });
  orderAll(batch, { task: "check" });
}

/** Whether it has been checked, and awaits the user's choice. @param {Photo} photo */
export const canBeTicked = ({ id, chosen }) => isCheck(chosen) && chosen.status === "succeeded" && !noteOn(id).order;

/** @param {Photo} photo */
export const isTicked = (photo) => canBeTicked(photo) && (noteOn(photo.id).isTicked ?? photo.checked?.check?.verdict === "blurred");

/** @param {string} batch */
export function restoreTicked(batch) {
  for (const { id } of photosOf(batch).filter(isTicked)) {
    order(id, { ...noteOn(batch).options, task: "deblur" });
  }
}

/**
 * It goes by the notes, and so reaches photographs that are not listed yet, or that another tab is still to send.
 * @param {string} batch
 * @param {TextOptions} change
 */
const orderAll = (batch, change) => new Set(idsInBatch(batch).map(lastingId)).forEach((id) => order(id, change));

/** @param {Photo} first @param {Photo} second */
function mostBlurredFirst(first, second) {
  const [a, b] = [first.checked?.check, second.checked?.check];
  const byVerdict = LEAST_BLURRED_FIRST.indexOf(b?.verdict) - LEAST_BLURRED_FIRST.indexOf(a?.verdict);
  return byVerdict || (b?.size ?? 0) - (a?.size ?? 0) || (b?.blurred ?? 0) - (a?.blurred ?? 0);
}
