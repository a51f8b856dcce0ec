// Why a file was refused or a run failed, for a person who has never seen the API.

/** @import { Entry } from "../state/store.js" */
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
  too_many_requests: "The service is busy.",
  too_many_uploads: "The service is busy.",
};

// No option and no second try can cure these.
const FAULTS_OF_THE_FILE = ["unsupported_format", "damaged_picture", "too_many_pixels", "upload_too_large", "out_of_memory"];

// An upload that broke off has no code.
const MISHAPS = ["", "worker_lost", "internal_error"];

/** @param {string} code @param {string} detail */
export const plainRefusal = (code, detail) => REWORDED[code] ?? detail;

/** @param {Entry} entry */
const codeOf = (entry) => (isUpload(entry) ? entry.refusalCode : entry.error?.code) ?? "";

/** @param {Entry} entry One that was refused or failed. */
export const whyFailed = (entry) => plainRefusal(codeOf(entry), (isUpload(entry) ? entry.refusal : entry.error?.detail) ?? "");

/** @param {Entry} entry */
export const isFaultOfTheFile = (entry) => FAULTS_OF_THE_FILE.includes(codeOf(entry));

/** @param {Entry} entry One that was refused or failed. */
export const mayWorkNextTime = (entry) => MISHAPS.includes(codeOf(entry));
