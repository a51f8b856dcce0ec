// Every call that the page makes, but for resumable uploads. Start here to write a client of your own.

/** @import { Sending } from "./http.js" */
/** @import { BlurSizes, Job, JobPage, Kernel, Method, Options } from "./types.js" */
import { send, sendBody } from "./http.js";

/** @returns {Promise<Method[]>} */
export const listMethods = () => send("GET", "/v1/methods").then(json);

/** Whose key it is. @param {string} [key] @returns {Promise<string>} */
export const getOwner = async (key) => (await send("GET", "/v1/owner", { key }).then(json)).owner;

/** @param {Record<string, string>} query @returns {Promise<JobPage>} */
export const listJobs = (query) => send("GET", `/v1/jobs?${new URLSearchParams(query)}`).then(json);

/** The job that a request made, if it arrived. @param {string} idempotencyKey */
export const findJob = async (idempotencyKey) => (await listJobs({ idempotencyKey })).items[0];

/** @param {string} id @returns {Promise<Job>} */
export const getJob = (id) => send("GET", `/v1/jobs/${id}`).then(json);

/** @param {string} id @returns {Promise<Job>} */
export const cancelJob = (id) => send("POST", `/v1/jobs/${id}/cancel`).then(json);

/** @param {string} id */
export const deleteJob = (id) => send("DELETE", `/v1/jobs/${id}`);

/** The mask that a job was given. @param {string} id */
export const getMask = async (id) => new File([(await send("GET", `/v1/jobs/${id}/mask`)).body], "mask");

/** The blur at one pixel of the upright picture. @param {string} id @param {number} x @param {number} y @returns {Promise<Kernel>} */
export const getKernelAt = (id, x, y) => send("GET", `/v1/jobs/${id}/kernel?at=${x},${y}`).then(json);

/** @param {string} id Of a job that has a check. @returns {Promise<BlurSizes>} */
export const getBlurSizes = (id) => send("GET", `/v1/jobs/${id}/map?format=json`).then(json);

/** A link to some jobs' results as one ZIP, which a browser saves as it arrives. @param {string[]} ids @returns {Promise<string>} */
export const getZipLink = async (ids) => (await send("GET", `/v1/results.link?jobs=${ids.join(",")}`).then(json)).zip;

/**
 * @param {Options} fields With the picture as `image`, `upload` or `imageFrom`.
 * @param {string} idempotencyKey A repeat with the same key gives the first job, so it is always safe to try again.
 * @param {Sending} sending
 * @returns {Promise<Job>}
 */
export async function createJob(fields, idempotencyKey, sending) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) {
    if (value) {
      body.append(name, value);
    }
  }

  const answer = await sendBody("POST", "/v1/jobs", { headers: { "Idempotency-Key": idempotencyKey }, body, ...sending });
  return JSON.parse(answer.responseText);
}

/** One of a job's links with more in its query. It may hold a token already. @param {string} link @param {Record<string, string>} query */
export function withQuery(link, query) {
  const url = new URL(link, location.href);
  Object.entries(query).forEach(([name, value]) => value && url.searchParams.set(name, value));
  return url.href;
}

/** @param {{ body: Blob }} answer */
const json = async ({ body }) => JSON.parse(await body.text());
