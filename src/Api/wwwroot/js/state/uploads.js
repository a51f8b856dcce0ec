// The queue of uploads. It sends a few at a time, until the service has taken or refused each, or the user drops it.

/** @import { Job } from "../api/types.js" */
/** @import { Upload } from "./store.js" */
import { findJob } from "../api/client.js";
import { codeOf, messageOf } from "../api/error.js";
import { patiently } from "../api/patience.js";
import { deleteUpload } from "../api/resumable.js";
import { deliver } from "./delivery.js";
import { cancelOnService, eraseOnService } from "./jobs.js";
import { addNote, noteJob, noteOn } from "./notes.js";
import * as outbox from "./outbox.js";
import { changed, forget, gone, putJob, successors, uploads } from "./store.js";

// A browser opens six connections to a host, and progress and pictures need some of them. A further run of a picture that the
// service has is small, and does not wait behind the files.
const MOST_FILES_AT_ONCE = 2;
const MOST_RERUNS_AT_ONCE = 1;

// The service may still make a job of a request that was broken off this long ago.
const SETTLING_MILLISECONDS = 1000;

/** @type {Map<Upload, { controller: AbortController, ended: Promise<void> }>} */
const sending = new Map();
let lastOrder = 0;

/** @param {Pick<Upload, "file" | "name" | "options" | "replaces">} request @returns {string} The upload's id. */
export function addUpload(request, id = newId()) {
  lastOrder = Math.max(Date.now(), lastOrder + 1);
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

/** Takes up what this owner has left unsent, in an earlier visit or in another tab. */
export async function resumeUploads() {
  for (const upload of (await outbox.load()).sort((a, b) => a.order - b.order)) {
    if (!uploads.has(upload.id) && !successors.has(upload.id) && !gone.has(upload.id)) {
      uploads.set(upload.id, { ...upload, status: upload.status === "refused" ? "refused" : "waiting", progress: 0, mayHaveArrived: true });
    }
  }

  sendNext();
}

/** It leaves the page at once, and the outbox when the service is known to hold nothing of it. @param {Upload} upload */
export async function dropUpload(upload) {
  addNote(upload.id, { erase: true });
  forget(upload.id);

  // Once it is all sent, only the answer shows that the service has finished with it.
  const attempt = sending.get(upload);
  if (attempt && upload.progress < 1) {
    attempt.controller.abort();
    await new Promise((resolve) => setTimeout(resolve, SETTLING_MILLISECONDS));
  }

  await attempt?.ended;
  const job = await patiently(() => findJob(upload.id));
  const { resumable } = noteOn(upload.id);
  if (job) {
    await eraseOnService(job.id);
  } else if (resumable) {
    await patiently(() => deleteUpload(resumable));
  }

  await outbox.remove(upload.id);
}

// crypto.randomUUID is missing from pages served over plain HTTP.
export const newId = () => Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");

function sendNext() {
  for (const upload of uploads.values()) {
    const alike = [...sending.keys()].filter(({ file }) => Boolean(file) === Boolean(upload.file));
    const hasRoom = alike.length < (upload.file ? MOST_FILES_AT_ONCE : MOST_RERUNS_AT_ONCE);
    if (upload.status === "waiting" && hasRoom && !noteOn(upload.id).erase) {
      const controller = new AbortController();
      sending.set(upload, { controller, ended: send(upload, controller.signal) });
    }
  }

  changed();
}

/** @param {Upload} upload @param {AbortSignal} signal */
async function send(upload, signal) {
  upload.status = "sending";
  try {
    const job = await deliver(upload, signal);
    if (uploads.has(upload.id)) {
      await succeed(upload, job);
    }
  } catch (error) {
    if (uploads.has(upload.id)) {
      upload.status = "refused";
      upload.refusal = messageOf(error);
      upload.refusalCode = codeOf(error);
      void outbox.save(upload);
    }
  } finally {
    sending.delete(upload);
    sendNext();
  }
}

/** @param {Upload} upload @param {Job | undefined} job */
async function succeed({ id, replaces }, job) {
  if (job) {
    noteJob(id, job.id);
    successors.set(id, job.id);
    uploads.delete(id);
    putJob(job);
  } else {
    forget(id);
  }

  if (replaces) {
    // It may have been deleted meanwhile. At worst it runs to its end, as one more version.
    await patiently(() => cancelOnService(replaces)).catch(() => undefined);
  }

  void outbox.remove(id);
}
