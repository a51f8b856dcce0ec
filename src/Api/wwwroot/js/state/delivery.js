// Takes one upload to the service, through lost connections and reloads, so that it makes exactly one job.

/** @import { Sending } from "../api/http.js" */
/** @import { Job, Options } from "../api/types.js" */
/** @import { Upload } from "./store.js" */
import { createJob, findJob, listMethods } from "../api/client.js";
import { ApiError, codeOf, hasStatus } from "../api/error.js";
import { patiently } from "../api/patience.js";
import { beginUpload, bytesReceived, sendRest } from "../api/resumable.js";
import { addNote, hasBecomeJob, noteOn } from "./notes.js";
import { changed, pathOf } from "./store.js";

// A smaller file is sent again sooner than the requests of a resumable upload are made.
const LEAST_RESUMABLE_BYTES = 8 << 20;
const MOST_BREAKS = 3;

/**
 * @param {Upload} upload
 * @param {AbortSignal} signal
 * @returns {Promise<Job | undefined>} Undefined if another tab has made the job, and it has been deleted since.
 */
export async function deliver(upload, signal) {
  /** @param {number} fraction */
  const onProgress = (fraction) => {
    upload.progress = fraction;
    changed();
  };

  let [breaks, furthest] = [0, 0];
  const attempt = async () => {
    try {
      return await findOrCreate(upload, { signal, onProgress });
    } catch (error) {
      if (!isResumable(upload)) {
        onProgress(0);
      } else if (upload.progress > furthest) {
        [breaks, furthest] = [0, upload.progress];
      }

      // An unreadable file looks like a lost connection, and so can one that a proxy cuts off. But then other calls get through.
      if (hasStatus(error, 0) && (await listMethods()) && ++breaks === MOST_BREAKS) {
        throw new Error("The upload keeps breaking off. The file may have been moved, or be larger than the service accepts.");
      }

      throw error;
    }
  };

  // Tabs take turns, or each would send the same file. A page served over plain HTTP has no locks.
  return navigator.locks ? await navigator.locks.request(upload.id, { signal }, () => patiently(attempt)) : patiently(attempt);
}

/** @param {Upload} upload */
const isResumable = ({ file }) => (file?.size ?? 0) >= LEAST_RESUMABLE_BYTES;

/** @param {Upload} upload @param {Sending} sending */
async function findOrCreate(upload, sending) {
  const isDone = hasBecomeJob(upload.id);
  const earlier = isDone || upload.mayHaveArrived ? await findJob(upload.id) : undefined;
  if (isDone || earlier) {
    return earlier;
  }

  upload.mayHaveArrived = true;
  const picture = await pictureField(upload, sending);

  // A photograph that is still here takes the options that were ordered meanwhile, and so is run only once.
  const fields = { ...upload.options, ...(upload.file && noteOn(upload.id).order?.change), ...picture };
  const quietly = { ...sending, onProgress: () => sending.onProgress(1) };
  return createJob(fields, upload.id, picture.upload ? quietly : sending).catch((error) =>
    codeOf(error) === "idempotency_key_reused" ? findJob(upload.id) : Promise.reject(error),
  );
}

/** @param {Upload} upload @param {Sending} sending @returns {Promise<Options>} */
async function pictureField(upload, sending) {
  const { file } = upload;
  if (!file || !isResumable(upload)) {
    return { image: file && new File([file], pathOf(upload)) };
  }

  const begun = noteOn(upload.id).resumable;
  const received = begun ? await bytesReceived(begun) : undefined;
  const id = begun && received !== undefined ? begun : await beginUpload(file.size, pathOf(upload));
  addNote(upload.id, { resumable: id });

  // 409: the service is still taking in a piece that broke off. The next attempt asks again how much it has.
  await sendRest(id, file, received ?? 0, sending).catch((error) =>
    Promise.reject(hasStatus(error, 409) ? new ApiError(429, "The service is busy.") : error),
  );
  return { upload: id };
}
