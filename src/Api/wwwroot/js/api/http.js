// Requests with the user's key, whose failures become an ApiError.

import { ApiError } from "./error.js";
import { currentKey } from "./key.js";

/** @typedef {{ signal: AbortSignal, onProgress: (fraction: number) => void }} Sending */

/** @param {string} method @param {string} path @param {{ key?: string, headers?: Record<string, string> }} [request] */
export async function send(method, path, { key = currentKey(), headers = {} } = {}) {
  let response, body;
  try {
    response = await fetch(path, { method, headers: { ...authorization(key), ...headers } });
    body = await response.blob();
  } catch {
    throw ApiError.noAnswer();
  }

  if (!response.ok) {
    throw ApiError.fromAnswer(response.status, await body.text(), response.headers.get("Retry-After"));
  }

  return { body, headers: response.headers };
}

/**
 * Sends a body. It uses XMLHttpRequest because fetch cannot report how much has been sent.
 * @param {string} method
 * @param {string} path
 * @param {{ headers: Record<string, string>, body: FormData | Blob } & Sending} request
 * @returns {Promise<XMLHttpRequest>} Once it has succeeded.
 */
export function sendBody(method, path, { headers, body, signal, onProgress }) {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const request = new XMLHttpRequest();
    request.open(method, path);
    for (const [name, value] of Object.entries({ ...authorization(currentKey()), ...headers })) {
      request.setRequestHeader(name, value);
    }

    request.upload.onprogress = (event) => onProgress(event.loaded / event.total);
    request.onerror = () => reject(ApiError.noAnswer());
    request.onabort = () => reject(signal.reason);
    request.onload = () =>
      request.status < 300
        ? resolve(request)
        : reject(ApiError.fromAnswer(request.status, request.responseText, request.getResponseHeader("Retry-After")));
    signal.addEventListener("abort", () => request.abort());
    request.send(body);
  });
}

/** @param {string} key @returns {Record<string, string>} */
const authorization = (key) => (key ? { Authorization: `Bearer ${key}` } : {});
