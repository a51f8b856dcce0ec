// A restoration reports its check only when it ends. So that the user need not wait to see where a large picture is blurred, the one
// on show gets a check of its own, which the service starts at once.

/** @import { Photo } from "./photos.js" */
import { isCheck } from "./options.js";
import { gone, isActive, isUpload, jobs, pathOf, successors } from "./store.js";
import { addUpload } from "./uploads.js";

// A smaller picture is restored about as soon as it would be checked.
const LEAST_PIXELS = 2e6;

/** @param {Photo} photo The one on show. */
export function checkEarly({ id: photoId, chosen, entries, checked }) {
  const hasCheck = checked || entries.some(isCheck);
  if (hasCheck || isUpload(chosen) || !isActive(chosen) || chosen.image.width * chosen.image.height < LEAST_PIXELS) {
    return;
  }

  // Every tab makes the same id, and so there is one check.
  const id = `c${chosen.id.replaceAll("-", "")}`;
  if (!gone.has(id) && !successors.has(id)) {
    addUpload({ name: pathOf(chosen), options: { task: "check", imageFrom: (jobs.get(photoId) ?? chosen).id } }, id);
  }
}
