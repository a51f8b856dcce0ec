// What can be done with jobs, keeping the store in step with the service.

/** @import { Entry } from "./store.js" */
import { cancelJob, deleteJob, getJob, listJobs } from "../api/client.js";
import { hasStatus } from "../api/error.js";
import { patiently } from "../api/patience.js";
import { changed, forget, gone, isUpload, jobs, putJob } from "./store.js";
import { dropUpload } from "./uploads.js";

const PAGE_SIZE = 48;
const LARGEST_PAGE = 200;

/** How far back the list has been read. The cursor is undefined before the first page, and null after the last. */
let listing = { cursor: /** @type {string | null | undefined} */ (undefined), oldestId: "" };

/** Pages are read one after another, since each needs the last one's cursor. @type {Promise<unknown>} */
let reading = Promise.resolve();

export const hasOlderJobs = () => Boolean(listing.cursor);

/** Whether every job since this one is known. Jobs' ids sort by age. @param {string} id */
export const isListedBackTo = (id) => listing.cursor === null || (listing.cursor !== undefined && listing.oldestId <= id);

export const loadFirstJobs = () => inTurn(async () => (listing.cursor === undefined ? loadPage(PAGE_SIZE) : undefined));

export const loadMoreJobs = () => inTurn(() => loadPage(PAGE_SIZE));

/** Reads the list as far back as a job. @param {string} id Left out, to its end. */
export function loadBackTo(id = "") {
  return inTurn(async () => {
    while (!isListedBackTo(id)) {
      await loadPage(LARGEST_PAGE);
    }
  });
}

/** @param {() => Promise<void>} read */
const inTurn = (read) => (reading = reading.then(read, read));

/** @param {number} size */
async function loadPage(size) {
  if (listing.cursor !== null) {
    const page = await patiently(() => listJobs({ limit: String(size), ...(listing.cursor && { cursor: listing.cursor }) }));
    listing = { cursor: page.next, oldestId: page.items.at(-1)?.id ?? "" };
    page.items.forEach(putJob);
    changed();
  }
}

/** Another key may be another owner's. */
export function startAfresh() {
  listing = { cursor: undefined, oldestId: "" };
  jobs.clear();
  gone.clear();
  changed();
  return loadFirstJobs();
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
    await patiently(() => deleteJob(entry.id)).catch((error) => hasStatus(error, 404) || Promise.reject(error));
    forget(entry.id);
  }
}
