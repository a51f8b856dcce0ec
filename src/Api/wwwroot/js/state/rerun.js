// Another version of a photograph. The service has the picture, so none is uploaded; and the blur is measured again only if it must be.

/** @import { Job, Options } from "../api/types.js" */
import { getMask } from "../api/client.js";
import { patiently } from "../api/patience.js";
import { photoIdOf } from "./lineage.js";
import { asText, optionsOf } from "./options.js";
import { jobs, pathOf } from "./store.js";
import { addUpload } from "./uploads.js";

// These say how the blur is to be found, so a change to one ends a blur that was set by eye.
const REPLACE_A_SHAPE = ["method", "parameters", "kernelSize", "blur", "focus", "kernel", "task"];

// A change to any other option keeps the blur, so a new option of the restoration needs no word here.
const BEAR_ON_ESTIMATION = [...REPLACE_A_SHAPE, "shape", "region", "restore", "mask", "focusAt", "light", "always"];

// These belong to one request.
const NOT_INHERITED = ["task", "upload", "kernel", "kernelFrom", "reference", "referenceKernel", "webhookUrl"];

/**
 * @param {Job} job
 * @param {Options} change To its options. An undefined value takes one away.
 * @param {{ measure?: boolean, id?: string, replaces?: string }} [how]
 *   Whether to measure the blur even if no option asks for that; and the upload's `id` and `replaces`.
 * @returns {Promise<string>} The upload's id.
 */
export async function runAgain(job, change, { measure = false, id, replaces } = {}) {
  const before = Object.fromEntries(Object.entries(optionsOf(job)).filter(([name]) => !NOT_INHERITED.includes(name)));

  /** @type {Options} */
  const options = { ...before, ...change };

  /** @param {string[]} names */
  const keeps = (names) => !measure && names.every((name) => !(options[name] instanceof File) && asText(options[name]) === before[name]);
  const shape = change.shape ?? (keeps(REPLACE_A_SHAPE) ? options.shape : undefined);
  const mask = typeof options.mask === "string" ? await patiently(() => getMask(job.id)) : options.mask;

  // The API refuses a shape beside `kernelFrom`. Sending the shape again costs no more, and keeps its numbers with the version.
  const kernelFrom = job.kernel && !shape && keeps(BEAR_ON_ESTIMATION) ? job.id : undefined;

  // A run that names no finish takes that of the job whose blur it uses.
  const finish = options.finish || (kernelFrom && before.finish ? "auto" : undefined);
  const imageFrom = (jobs.get(photoIdOf(job)) ?? job).id;
  return addUpload({ name: pathOf(job), options: { ...options, mask, finish, shape, kernelFrom, imageFrom }, replaces }, id);
}
