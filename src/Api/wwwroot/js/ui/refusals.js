// Why a file was refused or a run failed, for a person who has never seen the API.

/** @import { Entry } from "../state/store.js" */
import { QUOTAS } from "../api/error.js";
import { optionsOf } from "../state/options.js";
import { isUpload } from "../state/store.js";

/** In place of messages that speak of fields, routes or workers. @type {Record<string, string>} */
const REWORDED = {
  not_found: "That photograph is no longer here. It was deleted, or its time ran out.",
  upload_too_large: "The file is larger than this service accepts. Export a smaller one.",
  invalid_region: "The chosen area is too small for so large a blur. Choose a larger one.",
  kernel_too_large: "That blur is too large for this picture, or for this method.",
  out_of_memory: "The picture is too large for this service's memory. Crop or reduce it.",
  time_limit_exceeded: "It took longer than this service allows. A smaller picture, or the automatic method, is quicker.",
  worker_lost: "The service broke down while it worked on this picture.",
  internal_error: "Something went wrong in the service. It is not the picture's fault.",
  database_unavailable: "The service is away for the moment.",
  too_many_jobs: "The service has all the photographs that it can queue.",
  storage_quota: "Your photographs fill the space that this service gives you. Delete some, and try again.",
  daily_quota: "You have used what this service allows in a day. Try again tomorrow.",
  too_many_requests: "The service is busy.",
  too_many_uploads: "The service is busy.",
};

// Only another file can cure these.
const FAULTS_OF_A_PICTURE = ["unsupported_format", "damaged_picture", "too_many_pixels", "upload_too_large", "mask_shape_mismatch"];
const FAULTS_OF_A_KERNEL = ["invalid_kernel", "kernel_too_large", "invalid_field", "field_size_mismatch"];

// An upload that broke off has no code.
const MISHAPS = ["", "worker_lost", "internal_error", ...QUOTAS];

/** @param {string} code @param {string} detail */
export const plainRefusal = (code, detail) => REWORDED[code] ?? detail;

/** @param {Entry} entry */
const codeOf = (entry) => (isUpload(entry) ? entry.refusalCode : entry.error?.code) ?? "";

/** @param {Entry} entry One that was refused or failed. */
export const whyFailed = (entry) => plainRefusal(codeOf(entry), (isUpload(entry) ? entry.refusal : entry.error?.detail) ?? "");

/** The field whose file must be replaced, if any. @param {Entry} entry @returns {"image" | "mask" | "kernel" | undefined} */
export function fileAtFault(entry) {
  const code = codeOf(entry);
  const { imageFrom, mask, kernel } = optionsOf(entry);
  if (FAULTS_OF_A_PICTURE.includes(code)) {
    // A further run's picture has been read before, so the fault is in what came with it.
    return imageFrom && mask ? "mask" : imageFrom && kernel ? "kernel" : "image";
  }

  return kernel && FAULTS_OF_A_KERNEL.includes(code) ? "kernel" : code === "out_of_memory" && !imageFrom ? "image" : undefined;
}

/** @param {Entry} entry One that was refused or failed. */
export const mayWorkNextTime = (entry) => MISHAPS.includes(codeOf(entry));
