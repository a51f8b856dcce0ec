// A photograph is an upload and every run that took its picture by `imageFrom`. Those are its versions.

/** @import { Job } from "../api/types.js" */
/** @import { Entry } from "./store.js" */
import { loadBackTo } from "./jobs.js";
import { photoIdOf } from "./lineage.js";
import { addNote, lastingId, noteOn } from "./notes.js";
import { isCheck } from "./options.js";
import { allEntries, isActive, isJobId, isUpload } from "./store.js";
import { isBetter } from "./verdict.js";

/**
 * @typedef {object} Photo
 * @property {string} id That of its first run, which may have expired.
 * @property {Entry[]} entries Oldest first.
 * @property {Entry[]} versions The same without those that only check it, or that the page replaced before they ended.
 * @property {Entry} chosen The one that stands for it on its card, in the counts and in a ZIP.
 * @property {Job | undefined} checked The first that says how blurred it is, and where.
 */

/** Newest first. A new version does not move a photograph. @returns {Photo[]} */
export function allPhotos() {
  /** @type {Map<string, [Entry, ...Entry[]]>} */
  const groups = new Map();
  for (const entry of allEntries().reverse()) {
    const id = photoIdOf(entry);
    groups.set(id, [...(groups.get(id) ?? []), entry]);
  }

  return [...groups].map(([id, entries]) => photoOf(id, entries)).reverse();
}

/** @param {Entry} version */
export const choose = (version) => addNote(photoIdOf(version), { chosen: version.id });

/** The oldest job's id, or else undefined. @param {string[]} ids */
export const oldestJobOf = (ids) => ids.filter(isJobId).sort()[0];

/** Reads the list of jobs far enough back to hold every version of some photographs. @param {string[]} ids */
export async function loadVersionsOf(ids) {
  const oldest = oldestJobOf(ids);
  if (oldest) {
    await loadBackTo(oldest);
  }
}

/** @param {string} id @param {[Entry, ...Entry[]]} entries @returns {Photo} */
function photoOf(id, entries) {
  const { replaced = [], chosen: lastOpened = "" } = noteOn(id);
  const versions = entries.filter((entry) => !isCheck(entry) && !(entry.status === "cancelled" && replaced.includes(entry.id)));
  const usable = versions.filter(isUsable);
  const chosenId = lastingId(lastOpened);
  const chosen =
    usable.find((version) => lastingId(version.id) === chosenId) ??
    usable.findLast(isBetter) ??
    usable[0] ??
    // A restoration that failed says more than the check before it, and one that was cancelled says less.
    versions.findLast((version) => version.status !== "cancelled") ??
    entries.findLast(isUsable) ??
    entries.at(-1) ??
    entries[0];
  const [checked] = entries.flatMap((entry) => (!isUpload(entry) && entry.check ? [entry] : []));
  return { id, entries, versions, chosen, checked };
}

/** @param {Entry} entry */
const isUsable = (entry) => entry.status === "succeeded" || isActive(entry);
