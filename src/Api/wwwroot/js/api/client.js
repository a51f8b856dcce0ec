// Every call that the page makes. Start here to write a client of your own.

/** @import { Job, JobPage, Kernel, Method, Options } from "./types.js" */
import { ApiError } from "./error.js";
import { currentKey } from "./key.js";

/** @returns {Promise<Method[]>} */
export const listMethods = () => send("GET", "/v1/methods").then(json);

/** @param {Record<string, string>} query @param {string} [key] @returns {Promise<JobPage>} */
export const listJobs = (query, key) => send("GET", `/v1/jobs?${new URLSearchParams(query)}`, key).then(json);

/** @param {string} id @returns {Promise<Job>} */
export const getJob = (id) => send("GET", `/v1/jobs/${id}`).then(json);

/** @param {string} id @returns {Promise<Job>} */
export const cancelJob = (id) => send("POST", `/v1/jobs/${id}/cancel`).then(json);

/** @param {string} id */
export const deleteJob = (id) => send("DELETE", `/v1/jobs/${id}`);

/** The file that was sent. @param {Job} job */
export const getOriginal = async (job) => new File([await send("GET", `/v1/jobs/${job.id}/original`)], job.image.name || "picture");

/** The mask that a job was given. @param {string} id */
export const getMask = async (id) => new File([await send("GET", `/v1/jobs/${id}/mask`)], "mask");

/** The blur at one pixel of the upright picture. @param {string} id @param {number} x @param {number} y @returns {Promise<Kernel>} */
export const getKernelAt = (id, x, y) => send("GET", `/v1/jobs/${id}/kernel?at=${x},${y}`).then(json);

/** A link to some jobs' results as one ZIP, which a browser saves as it arrives. @param {string[]} ids @returns {Promise<string>} */
export const getZipLink = async (ids) => (await send("GET", `/v1/results.link?jobs=${ids.join(",")}`).then(json)).zip;

/**
 * Makes a job. It uses XMLHttpRequest because fetch cannot report how much has been sent.
 * @param {File | undefined} image Nothing where `options.imageFrom` names a job whose picture is used again.
 * @param {Options} options
 * @param {{ idempotencyKey: string, signal: AbortSignal, onProgress: (fraction: number) => void }} sending
 *   A repeat with the same key gives the first job, so it is always safe to try again.
 * @returns {Promise<Job>}
 */
export function createJob(image, options, { idempotencyKey, signal, onProgress }) {
  const form = new FormData();
  for (const [name, value] of Object.entries({ ...options, image })) {
    if (value) {
      form.append(name, value);
    }
  }

  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const request = new XMLHttpRequest();
    request.open("POST", "/v1/jobs");
    for (const [name, value] of Object.entries({ ...authorization(currentKey()), "Idempotency-Key": idempotencyKey })) {
      request.setRequestHeader(name, value);
    }

    request.upload.onprogress = (event) => onProgress(event.loaded / event.total);
    request.onerror = () => reject(ApiError.noAnswer());
    request.onabort = () => reject(signal.reason);
    request.onload = () =>
      request.status === 202
        ? resolve(json(new Blob([request.responseText])))
        : reject(ApiError.fromAnswer(request.status, request.responseText, request.getResponseHeader("Retry-After")));
    signal.addEventListener("abort", () => request.abort());
    request.send(form);
  });
}

/** One of a job's links with more in its query. It may hold a token already. @param {string} link @param {Record<string, string>} query */
export function withQuery(link, query) {
  const url = new URL(link, location.href);
  Object.entries(query).forEach(([name, value]) => url.searchParams.set(name, value));
  return url.href;
}

/** @param {string} key @returns {Record<string, string>} */
const authorization = (key) => (key ? { Authorization: `Bearer ${key}` } : {});

/** @param {Blob} body */
const json = async (body) => JSON.parse(await body.text());

/** @param {string} method @param {string} path */
async function send(method, path, key = currentKey()) {
  let response, body;
  try {
    response = await fetch(path, { method, headers: authorization(key) });
    body = await response.blob();
  } catch {
    throw ApiError.noAnswer();
  }

  if (!response.ok) {
    throw ApiError.fromAnswer(response.status, await body.text(), response.headers.get("Retry-After"));
  }

  return body;
}
