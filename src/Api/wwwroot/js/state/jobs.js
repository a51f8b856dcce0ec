// What can be done with jobs, keeping the store in step with the service.

/** @import { Job, Options } from "../api/types.js" */
/** @import { Entry } from "./store.js" */
import { cancelJob, deleteJob, getJob, getOriginal, listJobs } from "../api/client.js";
import { hasStatus } from "../api/error.js";
import { patiently } from "../api/patience.js";
import { optionsOf } from "./options.js";
import { changed, forget, gone, isUpload, jobs, putJob } from "./store.js";
import { addUpload, dropUpload } from "./uploads.js";

const PAGE_SIZE = "18";

/** @type {string | null} */
let cursor = null;

export const hasOlderJobs = () => cursor !== null;

export async function loadMoreJobs() {
  const page = await patiently(() => listJobs(cursor ? { limit: PAGE_SIZE, cursor } : { limit: PAGE_SIZE }));
  cursor = page.next;
  page.items.forEach(putJob);
  changed();
}

/** Another key may be another owner's. */
export function startAfresh() {
  cursor = null;
  jobs.clear();
  gone.clear();
  changed();
  return loadMoreJobs();
}

/** Gets a job again, and so with new links. @param {string} id */
export async function refresh(id) {
  try {
    const job = await getJob(id);
    putJob(job);
    return job;
  } catch (error) {
    if (hasStatus(error, 404)) {
      forget(id);
    }

    throw error;
  }
}

/** @param {Entry} entry */
export async function cancel(entry) {
  if (isUpload(entry)) {
    dropUpload(entry);
  } else {
    // 409: it ended first.
    putJob(await cancelJob(entry.id).catch((error) => (hasStatus(error, 409) ? getJob(entry.id) : Promise.reject(error))));
  }
}

/** @param {Entry} entry */
export async function erase(entry) {
  if (isUpload(entry)) {
    dropUpload(entry);
  } else {
    await deleteJob(entry.id).catch((error) => hasStatus(error, 404) || Promise.reject(error));
    forget(entry.id);
  }
}

/**
 * Sends a job's picture again, once for each set of changes to its options.
 * @param {Job} job
 * @param {Options[]} changes An undefined value takes an option away.
 * @returns {Promise<string[]>} The uploads' ids.
 */
export async function runAgain(job, changes) {
  const file = await getOriginal(job);
  return changes.map((change) => addUpload(file, { ...optionsOf(job), kernel: undefined, kernelFrom: undefined, ...change }));
}
