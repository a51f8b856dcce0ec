// A job's links need no headers, so <img> and <a> can use them. But they expire, and getting the job again gives new ones.

/** @import { Job } from "../api/types.js" */
import { withQuery } from "../api/client.js";
import { patiently } from "../api/patience.js";
import { refresh } from "./jobs.js";
import { isCheck } from "./options.js";
import { jobs } from "./store.js";

/** @typedef {(job: Job) => string} LinkOf */

/** A version that every browser shows, even of HEIC or TIFF. @param {"original" | "result"} side @returns {LinkOf} */
export const previewLink = (side) => (job) => withQuery(job.links[side], { preview: "true" });

/** @type {LinkOf} */
export const thumbnailLink = (job) => withQuery(isCheck(job) ? job.links.original : job.links.result, { thumbnail: "true" });

/** @param {"png" | "csv"} format @returns {LinkOf} */
export const kernelLink = (format) => (job) => withQuery(job.links.kernel, { format });

/** The blur everywhere, as a file that the option `kernel` takes back. @type {LinkOf} */
export const fieldLink = (job) => job.links.field;

/** The latest request for each element, which outranks any that is still being renewed. @type {WeakMap<HTMLImageElement, symbol>} */
const requests = new WeakMap();

/**
 * Loads one of a job's pictures, with a second try through a new link once the service can be reached.
 * @param {HTMLImageElement} image
 * @param {Job} job
 * @param {LinkOf} linkOf
 * @returns {Promise<boolean>} False if the browser cannot show it, or the job is gone.
 */
export async function loadImage(image, job, linkOf) {
  const request = Symbol();
  requests.set(image, request);
  if (await loadAddress(image, linkOf(jobs.get(job.id) ?? job))) {
    return true;
  }

  const renewed = await patiently(() => refresh(job.id)).catch(() => undefined);
  return renewed !== undefined && requests.get(image) === request && loadAddress(image, linkOf(renewed));
}

/** @param {HTMLImageElement} image @param {string} address @returns {Promise<boolean>} */
export function loadAddress(image, address) {
  return new Promise((resolve) => {
    image.onload = () => resolve(true);
    image.onerror = () => resolve(false);
    image.src = address;
  });
}
