// What the page knows: uploads on their way, and the jobs that they become.

/** @import { Job, Options } from "../api/types.js" */

/**
 * @typedef {object} Upload
 * @property {string} id Also its idempotency key.
 * @property {"waiting" | "sending" | "refused"} status
 * @property {number} progress
 * @property {number} order
 * @property {File} [file] Nothing where its options name a job with the picture.
 * @property {string} [name] The picture's, with its folders.
 * @property {Options} options
 * @property {string} [replaces] A job to cancel once this one is made.
 * @property {boolean} [mayHaveArrived] Whether an earlier attempt may have made its job.
 * @property {string} [refusal]
 * @property {string} [refusalCode]
 */

/** @typedef {Upload | Job} Entry */

/** @type {Map<string, Upload>} */
export const uploads = new Map();

/** @type {Map<string, Job>} */
export const jobs = new Map();

/** The job that each finished upload made. @type {Map<string, string>} */
export const successors = new Map();

/** Ids that were deleted, so that an answer that was already on its way cannot bring one back. @type {Set<string>} */
export const gone = new Set();

/** @type {(() => void)[]} */
const listeners = [];
let announcing = false;

/** @param {() => void} listener */
export const onChange = (listener) => listeners.push(listener);

/** Tells the listeners, once for any number of changes made together. */
export function changed() {
  if (!announcing) {
    announcing = true;
    queueMicrotask(() => {
      announcing = false;
      listeners.forEach((listener) => listener());
    });
  }
}

/** @param {Entry} entry @returns {entry is Upload} */
export const isUpload = (entry) => "order" in entry;

/** @param {Entry} entry */
export const isActive = (entry) => ["waiting", "sending", "queued", "running"].includes(entry.status);

/** An upload's id has no hyphens. @param {string} id */
export const isJobId = (id) => id.includes("-");

/** The picture's name, with the folders that it was found in. @param {Entry} entry */
export const pathOf = (entry) => (isUpload(entry) ? (entry.name ?? entry.file?.name ?? "") : entry.image.name);

/** @param {Entry} entry */
export const nameOf = (entry) => pathOf(entry).split("/").at(-1) || "Untitled";

/** @param {string} id @returns {Entry | undefined} */
export const entryOf = (id) => uploads.get(id) ?? jobs.get(id);

/** Newest first. Jobs' ids sort by age. @returns {Entry[]} */
export const allEntries = () => [
  ...[...uploads.values()].sort((a, b) => b.order - a.order),
  ...[...jobs.values()].sort((a, b) => (a.id < b.id ? 1 : -1)),
];

/** @param {Job} job */
export function putJob(job) {
  const known = jobs.get(job.id);
  const isStale = known && !isActive(known) && isActive(job);
  if (!isStale && !gone.has(job.id)) {
    jobs.set(job.id, job);
    changed();
  }
}

/** @param {string} id */
export function forget(id) {
  uploads.delete(id);
  jobs.delete(id);
  gone.add(id);
  changed();
}
