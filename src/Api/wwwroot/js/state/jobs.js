// Keeps the store's jobs in step with the service.

import { cancelJob, deleteJob, getJob, listJobs } from "../api/client.js";
import { hasStatus } from "../api/error.js";
import { patiently } from "../api/patience.js";
import { changed, forget, jobs, putJob } from "./store.js";

const PAGE_SIZE = 200;

// So many jobs are read unasked, so that the counts are whole. A program's key may own far more than a page should hold.
const MOST_PAGES_UNASKED = 5;

/** How far back the list has been read. The cursor is undefined before the first page, and null after the last. */
let listing = { cursor: /** @type {string | null | undefined} */ (undefined), oldestId: "" };

/** Pages are read one after another, since each needs the last one's cursor. @type {Promise<unknown>} */
let reading = Promise.resolve();

export const hasOlderJobs = () => Boolean(listing.cursor);

/** Whether every job since this one is known. Jobs' ids sort by age. @param {string} id */
export const isListedBackTo = (id) => listing.cursor === null || (listing.cursor !== undefined && listing.oldestId <= id);

export const loadMoreJobs = () => inTurn(loadPage);

export async function loadFirstJobs() {
  for (let page = 0; page < MOST_PAGES_UNASKED; page++) {
    await loadMoreJobs();
  }
}

/** Reads the list as far back as a job. @param {string} id Left out, to its end. */
export function loadBackTo(id = "") {
  return inTurn(async () => {
    while (!isListedBackTo(id)) {
      await loadPage();
    }
  });
}

/** Reads the list again, to learn what was made or deleted elsewhere. @param {string} [oldestId] Left out, only its first page. */
export async function relist(oldestId) {
  const unseen = new Set(jobs.keys());
  let page, reached;
  do {
    page = await pageAfter(page?.next);
    page.items.forEach((job) => unseen.delete(job.id));
    page.items.forEach(putJob);
    reached = page.next ? (page.items.at(-1)?.id ?? "") : "";
  } while (oldestId !== undefined && reached > oldestId);

  [...unseen].filter((id) => id > reached).forEach(forget);
}

/** @param {() => Promise<void>} read */
const inTurn = (read) => (reading = reading.then(read, read));

/** @param {string | null | undefined} cursor */
const pageAfter = (cursor) => patiently(() => listJobs({ limit: String(PAGE_SIZE), ...(cursor && { cursor }) }));

async function loadPage() {
  if (listing.cursor !== null) {
    const page = await pageAfter(listing.cursor);
    listing = { cursor: page.next, oldestId: page.items.at(-1)?.id ?? "" };
    page.items.forEach(putJob);
    changed();
  }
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

/** @param {string} id */
export async function cancelOnService(id) {
  // 409: it ended first.
  putJob(await cancelJob(id).catch((error) => (hasStatus(error, 409) ? getJob(id) : Promise.reject(error))));
}

/** @param {string} id */
export async function eraseOnService(id) {
  await patiently(() => deleteJob(id)).catch((error) => hasStatus(error, 404) || Promise.reject(error));
  forget(id);
}
