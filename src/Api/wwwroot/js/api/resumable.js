// Uploads by the tus protocol, which go on from where they broke off.

/** @import { Sending } from "./http.js" */
import { hasStatus } from "./error.js";
import { send, sendBody } from "./http.js";

const TUS = { "Tus-Resumable": "1.0.0" };

// A proxy that buffers requests passes on nothing of a broken one, so this is the most that a break can cost.
const PIECE_BYTES = 4 << 20;

/** @param {number} bytes @param {string} name The file's. @returns {Promise<string>} The upload's id. */
export async function beginUpload(bytes, name) {
  const filename = btoa(String.fromCharCode(...new TextEncoder().encode(name)));
  const { headers } = await send("POST", "/v1/uploads", {
    headers: { ...TUS, "Upload-Length": String(bytes), "Upload-Metadata": `filename ${filename}` },
  });
  return headers.get("Location")?.split("/").at(-1) ?? "";
}

/** @param {string} id @returns {Promise<number | undefined>} Undefined if the upload has expired. */
export const bytesReceived = (id) =>
  send("HEAD", `/v1/uploads/${id}`, { headers: TUS }).then(({ headers }) => Number(headers.get("Upload-Offset")), unlessGone);

/** @param {string} id @param {File} file @param {number} offset How many bytes the service has. @param {Sending} sending */
export async function sendRest(id, file, offset, { signal, onProgress }) {
  while (offset < file.size) {
    const body = file.slice(offset, offset + PIECE_BYTES);
    const answer = await sendBody("PATCH", `/v1/uploads/${id}`, {
      headers: { ...TUS, "Upload-Offset": String(offset), "Content-Type": "application/offset+octet-stream" },
      body,
      signal,
      onProgress: (fraction) => onProgress((offset + fraction * body.size) / file.size),
    });
    offset = Number(answer.getResponseHeader("Upload-Offset"));
  }
}

/** @param {string} id */
export const deleteUpload = (id) => send("DELETE", `/v1/uploads/${id}`, { headers: TUS }).catch(unlessGone);

/** @param {unknown} error */
const unlessGone = (error) => (hasStatus(error, 404) || hasStatus(error, 410) ? undefined : Promise.reject(error));
