// A photograph is an upload and every run that took its picture by `imageFrom`. Those are its versions.

/** @import { Entry } from "./store.js" */
import { erase, loadBackTo } from "./jobs.js";
import { photoIdOf } from "./lineage.js";
import { addNote, chosenOf } from "./notes.js";
import { allEntries, changed, isActive, uploads } from "./store.js";
import { verdictOn } from "./verdict.js";

/**
 * @typedef {object} Photo
 * @property {string} id That of its first run, which may have expired.
 * @property {Entry[]} versions Oldest first.
 * @property {Entry} chosen The one that stands for it on its card, in the counts and in a ZIP.
 */

/** Newest first. A new version does not move a photograph. @returns {Photo[]} */
export function allPhotos() {
  /** @type {Map<string, [Entry, ...Entry[]]>} */
  const groups = new Map();
  for (const entry of allEntries().reverse()) {
    const id = photoIdOf(entry);
    groups.set(id, [...(groups.get(id) ?? []), entry]);
  }

  return [...groups].map(([id, versions]) => ({ id, versions, chosen: chosenAmong(versions, chosenOf(id)) })).reverse();
}

/** @param {Entry} version */
export function choose(version) {
  const id = photoIdOf(version);
  if (chosenOf(id) !== version.id) {
    addNote([id], { chosen: version.id });
    changed();
  }
}

/** Some photographs with every version that they have, also those beyond the pages of jobs read so far. @param {Photo[]} photos */
export async function inFull(photos) {
  const ids = new Set(photos.map((photo) => photo.id));
  const [oldest] = [...ids].filter((id) => !uploads.has(id)).sort();
  if (oldest) {
    await loadBackTo(oldest);
  }

  return allPhotos().filter((photo) => ids.has(photo.id));
}

/** Uploads go first, before they can become jobs, and a version before the one that it came from. @param {Photo[]} photos */
export async function erasePhotos(photos) {
  const ids = new Set(photos.map((photo) => photo.id));
  const doomed = () => allEntries().find((entry) => ids.has(photoIdOf(entry)));
  for (let entry = doomed(); entry; entry = doomed()) {
    await erase(entry);
  }
}

/** @param {[Entry, ...Entry[]]} versions @param {string | undefined} chosenId */
function chosenAmong(versions, chosenId) {
  const usable = versions.filter((version) => version.status === "succeeded" || isActive(version));
  return (
    usable.find((version) => version.id === chosenId) ??
    usable.findLast((version) => verdictOn(version) === "improved") ??
    usable[0] ??
    versions.at(-1) ??
    versions[0]
  );
}
