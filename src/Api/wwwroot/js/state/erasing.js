// Stops and erases. A deletion is noted first and carried out from the note, so that it reaches an upload that has become a job
// meanwhile, one that another tab is sending, and whatever a reload interrupted.

/** @import { Photo } from "./photos.js" */
/** @import { Entry } from "./store.js" */
import { cancelOnService, eraseOnService } from "./jobs.js";
import { photoIdOf } from "./lineage.js";
import { addNote, noteOn } from "./notes.js";
import { allEntries, isUpload } from "./store.js";
import { dropUpload } from "./uploads.js";

/** By the entry's id. @type {Map<string, Promise<void>>} */
const underWay = new Map();

/** Jobs go one at a time, which leaves the browser's other connections free. @type {Promise<void>} */
let lastJob = Promise.resolve();

/** @param {Entry} entry */
export function cancel(entry) {
  addNote(photoIdOf(entry), { order: undefined });
  return isUpload(entry) ? dropUpload(entry) : cancelOnService(entry.id);
}

/** One version. @param {Entry} entry */
export const erase = (entry) => (isUpload(entry) ? dropUpload(entry) : eraseOnService(entry.id));

/** With every version. @param {Photo[]} photos */
export async function erasePhotos(photos) {
  photos.forEach(({ id }) => addNote(id, { erase: true, order: undefined }));
  await eraseWhatIsNoted();
}

/** Newest first: uploads before they can become jobs, and a version before the one that it came from. */
export function eraseWhatIsNoted() {
  const doomed = allEntries().filter((entry) => !underWay.has(entry.id) && (noteOn(entry.id).erase || noteOn(photoIdOf(entry)).erase));
  for (const entry of doomed) {
    const erasure = isUpload(entry) ? dropUpload(entry) : (lastJob = lastJob.catch(() => undefined).then(() => erase(entry)));
    underWay.set(
      entry.id,
      erasure.catch((error) => giveUp(entry, error)).finally(() => underWay.delete(entry.id)),
    );
  }

  return Promise.all(underWay.values());
}

/** The user is told, and can ask again. @param {Entry} entry @param {unknown} error */
function giveUp(entry, error) {
  [entry.id, photoIdOf(entry)].forEach((id) => addNote(id, { erase: undefined }));
  throw error;
}
