// Sends photographs a few at a time, and keeps trying until the service takes or refuses each.

/** @import { Options } from "../api/types.js" */
/** @import { Upload } from "./store.js" */
import { createJob, deleteJob, listMethods } from "../api/client.js";
import { codeOf, hasStatus, messageOf } from "../api/error.js";
import { patiently } from "../api/patience.js";
import { renameInNotes } from "./notes.js";
import * as outbox from "./outbox.js";
import { changed, forget, putJob, successors, uploads } from "./store.js";

// A browser opens six connections to a host, and progress and pictures need some of them.
const MOST_AT_ONCE = 2;
const MOST_BREAKS = 3;

/** @type {Map<string, AbortController>} */
const sending = new Map();
let lastOrder = 0;

/** @param {Pick<Upload, "file" | "name" | "options">} request @returns {string} The upload's id. */
export function addUpload(request) {
  lastOrder = Math.max(Date.now(), lastOrder + 1);
  const id = newId();
  queueUpload({ id, status: "waiting", progress: 0, order: lastOrder, ...request });
  return id;
}

/** @param {Upload} upload A new one, or one that was refused. */
export function queueUpload(upload) {
  upload.status = "waiting";
  uploads.set(upload.id, upload);
  void outbox.save(upload);
  sendNext();
}

/** Takes up what an earlier visit left unsent. */
export async function resumeUploads() {
  for (const upload of (await outbox.load()).sort((a, b) => a.order - b.order)) {
    if (!uploads.has(upload.id)) {
      uploads.set(upload.id, { ...upload, status: upload.status === "refused" ? "refused" : "waiting", progress: 0 });
    }
  }

  sendNext();
}

/** @param {Upload} upload */
export function dropUpload(upload) {
  // Once it is all sent, a job may exist. The answer will say which one to delete.
  if (upload.progress < 1) {
    sending.get(upload.id)?.abort();
  }

  forget(upload.id);
  void outbox.remove(upload.id);
}

// crypto.randomUUID is missing from pages served over plain HTTP.
export const newId = () => Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");

function sendNext() {
  for (const upload of uploads.values()) {
    if (upload.status === "waiting" && sending.size < MOST_AT_ONCE) {
      void send(upload);
    }
  }

  changed();
}

/** @param {Upload} upload */
async function send(upload) {
  const controller = new AbortController();
  sending.set(upload.id, controller);
  upload.status = "sending";
  try {
    const job = await deliver(upload, controller.signal);
    if (!uploads.has(upload.id)) {
      await patiently(() => deleteJob(job.id));
    } else {
      renameInNotes(upload.id, job.id);
      successors.set(upload.id, job.id);
      uploads.delete(upload.id);
      putJob(job);
      void outbox.remove(upload.id);
    }
  } catch (error) {
    if (uploads.has(upload.id)) {
      upload.status = "refused";
      upload.refusal = messageOf(error);
      upload.refusalCode = codeOf(error);
      void outbox.save(upload);
    }
  } finally {
    sending.delete(upload.id);
    sendNext();
  }
}

/** @param {Upload} upload @param {AbortSignal} signal */
function deliver(upload, signal) {
  /** @param {number} fraction */
  const onProgress = (fraction) => {
    upload.progress = fraction;
    changed();
  };

  let breaks = 0;
  return patiently(async () => {
    try {
      return await createJob(upload.file, upload.options, { idempotencyKey: upload.id, signal, onProgress });
    } catch (error) {
      onProgress(0);

      // An unreadable file looks like a lost connection, and so can one that a proxy cuts off. But then other calls get through.
      if (hasStatus(error, 0) && (await listMethods()) && ++breaks === MOST_BREAKS) {
        throw new Error("The upload keeps breaking off. The file may have been moved, or be larger than the service accepts.");
      }

      throw error;
    }
  });
}
