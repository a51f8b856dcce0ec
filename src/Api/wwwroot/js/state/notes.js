// What the service does not know about a photograph, and this browser notes: its batch, and which version the user has chosen.

import { read, write } from "../api/storage.js";

/** @typedef {{ batch?: string, chosen?: string }} Note */

const MOST_NOTES = 5000;

/** @returns {[string, Note][]} */
const stored = () => JSON.parse(read("localStorage", "photos") ?? "[]");

/** By the photograph's id. */
let notes = new Map(stored());

/** @param {string} photoId */
export const batchOf = (photoId) => notes.get(photoId)?.batch;

/** @param {string} photoId */
export const chosenOf = (photoId) => notes.get(photoId)?.chosen;

/** @param {string} batch */
export const photosInBatch = (batch) => [...notes.keys()].filter((id) => batchOf(id) === batch);

/** @param {string[]} photoIds @param {Note} note */
export const addNote = (photoIds, note) => edit(() => photoIds.forEach((id) => notes.set(id, { ...notes.get(id), ...note })));

/** An upload has become a job, or been replaced. @param {string} oldId @param {string} newId */
export function renameInNotes(oldId, newId) {
  edit(() => {
    /** @param {string} id */
    const renamed = (id) => (id === oldId ? newId : id);
    notes = new Map([...notes].map(([id, note]) => [renamed(id), { ...note, chosen: note.chosen && renamed(note.chosen) }]));
  });
}

/** @param {() => void} change */
function edit(change) {
  // Another tab may have added notes of its own.
  notes = new Map([...notes, ...stored()]);
  change();
  write("localStorage", "photos", JSON.stringify([...notes].slice(-MOST_NOTES)));
}
