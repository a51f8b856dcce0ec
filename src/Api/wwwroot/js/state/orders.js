// Gives photographs other options, however far each has come. An order is noted first and carried out from the note, by any tab
// and after any reload. Its id is the new run's idempotency key, so that it still makes only one.

/** @import { Order } from "./notes.js" */
/** @import { TextOptions } from "./options.js" */
/** @import { Photo } from "./photos.js" */
/** @import { Entry } from "./store.js" */
import { isListedBackTo } from "./jobs.js";
import { addNote, noteOn } from "./notes.js";
import { asText, isCheck, optionsOf } from "./options.js";
import { runAgain } from "./rerun.js";
import { gone, isActive, isUpload, successors, uploads } from "./store.js";
import { newId } from "./uploads.js";

/** Ids of orders whose runs are being prepared. @type {Set<string>} */
const starting = new Set();

/** @param {string} photoId @param {TextOptions} change An undefined value takes an option away. */
export function order(photoId, change) {
  // JSON would lose an undefined value, and an empty one means the same.
  const written = Object.fromEntries(Object.entries(change).map(([name, value]) => [name, value ?? ""]));
  addNote(photoId, { order: { id: newId(), change: { ...noteOn(photoId).order?.change, ...written } } });
}

/** @param {Photo[]} photos Newest first. */
export function carryOutOrders(photos) {
  return Promise.all(
    photos.toReversed().map((photo) => {
      const { order } = noteOn(photo.id);
      const isSettled = isListedBackTo(photo.id) && !photo.entries.some((entry) => isUpload(entry) && (entry.file || isActive(entry)));
      return order && isSettled && !starting.has(order.id) ? carryOut(order, photo) : undefined;
    }),
  );
}

/** @param {Order} order @param {Photo} photo */
async function carryOut({ id, change }, photo) {
  const { chosen, checked } = photo;

  // A restoration brings a check of its own, so one that has begun is not thrown away for it.
  const wanted = change.task === "check" && (checked || chosen.status === "running") ? { ...change, task: undefined } : change;
  const staysOnlyChecked = isCheck(chosen) && change.task !== "deblur";
  const wasRun = successors.has(id) || uploads.has(id) || gone.has(id);
  const hasStopped = chosen.status === "failed" || chosen.status === "cancelled";
  if (wasRun || hasStopped || staysOnlyChecked || isUpload(chosen) || hasOptions(chosen, wanted)) {
    addNote(photo.id, { order: undefined });
    return;
  }

  starting.add(id);
  try {
    const replaces = isActive(chosen) ? chosen.id : undefined;
    await runAgain(chosen, wanted, { id, replaces });
    const { replaced = [] } = noteOn(photo.id);
    addNote(photo.id, { replaced: replaced.concat(replaces ?? []), ...(wanted.task !== "check" && { chosen: id }) });
  } catch (error) {
    addNote(photo.id, { order: undefined });
    throw error;
  } finally {
    starting.delete(id);
  }
}

/** @param {Entry} entry @param {TextOptions} options */
const hasOptions = (entry, options) => Object.entries(options).every(([name, value]) => asText(value) === optionsOf(entry)[name]);
