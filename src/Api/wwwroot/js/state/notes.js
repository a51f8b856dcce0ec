// What the service does not know about photographs and batches, and this browser notes for all its tabs. A note is written at
// once, so no reload can come between a press and its record; and each is an item of its own, so tabs do not overwrite each other.

/** @import { TextOptions } from "./options.js" */
import { namesAfter, onWriteElsewhere, read, write } from "../api/storage.js";
import { changed } from "./store.js";

/** @typedef {{ id: string, change: TextOptions }} Order Options that a photograph is yet to get. The id is for the run that has them. */

/**
 * @typedef {object} Note
 * @property {string} [batch] Of a photograph: the batch that it belongs to.
 * @property {string} [chosen] Of a photograph: the version that stands for it.
 * @property {Order} [order] Of a photograph.
 * @property {string[]} [replaced] Of a photograph: the jobs that an order cancelled, to run another in their place.
 * @property {boolean} [isTicked] Of a photograph: whether it is to be restored, if the user has said.
 * @property {boolean} [erase] Of a photograph or an upload: it is to be erased, with whatever job it becomes.
 * @property {string} [resumable] Of an upload: the service's id for what it has received so far.
 * @property {string} [upload] Of a job: the upload that made it, under whose id its note is kept.
 * @property {TextOptions} [options] Of a batch.
 * @property {boolean} [isSorted] Of a batch: whether the most blurred come first.
 * @property {number} [at] When it was last written.
 */

const PREFIX = "note.";
const MOST_NOTES = 10_000;

/** @param {string} id @returns {Note} */
const stored = (id) => JSON.parse(read("localStorage", PREFIX + id) ?? "{}");

const notes = new Map(namesAfter(PREFIX).map((id) => [id, stored(id)]));

takeOverListOfNotes();
dropOldest();
onNoteElsewhere((id) => {
  notes.set(id, stored(id));
  changed();
});

/** @param {(id: string) => void} listener */
export function onNoteElsewhere(listener) {
  onWriteElsewhere(PREFIX, listener);
}

/** An upload and the job that it becomes have the same. @param {string} id */
export const lastingId = (id) => notes.get(id)?.upload ?? id;

/** @param {string} id @returns {Note} */
export const noteOn = (id) => notes.get(lastingId(id)) ?? {};

/** @param {string} id @param {Note} addition An undefined value takes one away. */
export function addNote(id, addition) {
  put(lastingId(id), { ...noteOn(id), ...addition });
  changed();
}

/** @param {string} uploadId @param {string} jobId */
export const noteJob = (uploadId, jobId) => put(jobId, { upload: uploadId });

/** In any tab. @param {string} uploadId */
export const hasBecomeJob = (uploadId) => [...notes.values()].some((note) => note.upload === uploadId);

/** The ids of its uploads, and of the jobs that they have become. @param {string} batch */
export const idsInBatch = (batch) => [...notes.keys()].filter((id) => noteOn(id).batch === batch);

/** @param {string} id @param {Note} note */
function put(id, note) {
  notes.set(id, { ...note, at: Date.now() });
  write("localStorage", PREFIX + id, JSON.stringify(notes.get(id)));
}

/** Version 1.0 kept all its notes in one item. */
function takeOverListOfNotes() {
  /** @type {[string, Note][]} */
  const list = JSON.parse(read("localStorage", "photos") ?? "[]");
  list.forEach(([id, note]) => put(id, note));
  write("localStorage", "photos", "");
}

function dropOldest() {
  const newestFirst = [...notes].sort(([, a], [, b]) => (b.at ?? 0) - (a.at ?? 0));
  for (const [id] of newestFirst.slice(MOST_NOTES)) {
    notes.delete(id);
    write("localStorage", PREFIX + id, "");
  }
}
