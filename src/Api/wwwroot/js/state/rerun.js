// Another version of a photograph. The service has the picture, so none is uploaded; and the blur is measured again only if it must be.

/** @import { Job, Options } from "../api/types.js" */
/** @import { Entry } from "./store.js" */
import { getMask } from "../api/client.js";
import { patiently } from "../api/patience.js";
import { cancel } from "./jobs.js";
import { photoIdOf } from "./lineage.js";
import { renameInNotes } from "./notes.js";
import { asText, optionsOf } from "./options.js";
import { choose } from "./photos.js";
import { entryOf, isActive, isUpload, jobs, nameOf, successors } from "./store.js";
import { addUpload, dropUpload } from "./uploads.js";

// A change to any other option keeps the blur, so a new option of the restoration needs no word here.
const BEAR_ON_ESTIMATION = ["method", "parameters", "kernelSize", "region", "blur", "restore", "mask", "kernel", "light", "always"];

// These belong to one request.
const NOT_INHERITED = { kernel: undefined, kernelFrom: undefined, reference: undefined, referenceKernel: undefined, webhookUrl: undefined };

/**
 * @param {Job} job
 * @param {Options} change To its options. An undefined value takes one away.
 * @param {{ measure?: boolean }} [how] Whether to measure the blur even if no option asks for that.
 * @returns {Promise<string>} The upload's id.
 */
export async function runAgain(job, change, { measure = false } = {}) {
  /** @type {Options} */
  const before = { ...optionsOf(job), ...NOT_INHERITED };
  const options = { ...before, ...change };
  const isSameBlur = BEAR_ON_ESTIMATION.every((name) => !(options[name] instanceof File) && asText(options[name]) === before[name]);
  const mask = typeof options.mask === "string" ? await patiently(() => getMask(job.id)) : options.mask;
  const kernelFrom = job.kernel && isSameBlur && !measure ? job.id : undefined;
  return addUpload({ name: nameOf(job), options: { ...options, mask, kernelFrom, imageFrom: (jobs.get(photoIdOf(job)) ?? job).id } });
}

/** Gives a photograph other options, however far it has come. @param {Entry} version Its chosen one. @param {Options} change */
export async function redo(version, change) {
  const entry = entryOf(successors.get(version.id) ?? version.id);
  if (!entry || entry.status === "refused" || entry.status === "failed" || hasOptions(entry, change)) {
    return;
  }

  if (isUpload(entry)) {
    dropUpload(entry);
    renameInNotes(entry.id, addUpload({ file: entry.file, name: entry.name, options: { ...entry.options, ...change } }));
    return;
  }

  const id = await runAgain(entry, change);
  choose(entryOf(successors.get(id) ?? id) ?? entry);
  if (isActive(entry)) {
    await cancel(entry);
  }
}

/** @param {Entry} entry @param {Options} options */
const hasOptions = (entry, options) =>
  entry.status !== "cancelled" && Object.entries(options).every(([name, value]) => asText(value) === optionsOf(entry)[name]);
