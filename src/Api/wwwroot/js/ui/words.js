// Jobs in plain words.

/** @import { Job } from "../api/types.js" */
/** @import { Entry } from "../state/store.js" */
import { optionsOf } from "../state/options.js";
import { isUpload } from "../state/store.js";

/** @type {Record<string, string>} */
const STATUSES = {
  waiting: "Waiting to upload",
  sending: "Uploading",
  refused: "Not accepted",
  queued: "In the queue",
  failed: "Failed",
  cancelled: "Cancelled",
};

/** @type {Record<string, string>} */
const STAGES = { decoding: "Reading the picture", estimating: "Measuring the blur", restoring: "Restoring detail", measuring: "Finishing" };

/** @type {Record<string, string>} */
const KINDS = {
  shake: "Camera shake removed",
  line: "Motion blur removed",
  defocus: "Missed focus corrected",
  gaussian: "Softness removed",
};

/** @param {Entry} entry */
export function headline(entry) {
  if (isUpload(entry) || (entry.status !== "running" && entry.status !== "succeeded")) {
    return STATUSES[entry.status] ?? entry.status;
  }

  if (entry.status === "running") {
    return STAGES[entry.stage] ?? "Working";
  }

  if (entry.outcome === "deblurred") {
    return KINDS[entry.kernel?.kind ?? ""] ?? "Blur removed";
  }

  return entry.outcome === "alreadySharp" ? "Already sharp" : "Left unchanged";
}

/** What a person needs to know beyond the headline. Errors are in the API's own words. @param {Entry} entry */
export function explanation(entry) {
  if (isUpload(entry)) {
    return entry.status === "refused" ? (entry.refusal ?? "") : "";
  }

  if (entry.outcome === "alreadySharp") {
    return "If one part of it is blurred, choose that area and the blur will be measured there.";
  }

  if (entry.outcome === "uncertain") {
    return "A wrong guess would make the picture worse. Choose an area with clear edges, or see the best guess anyway.";
  }

  return entry.error?.detail ?? (entry.status === "cancelled" ? "The work was stopped before there was a result." : "");
}

/** Picks the colour of a status. @param {Entry} entry */
export function tone(entry) {
  if (entry.status === "succeeded") {
    return entry.outcome === "uncertain" ? "doubt" : "good";
  }

  return entry.status === "failed" || entry.status === "refused" ? "bad" : "plain";
}

/** What tells this run from others of the same picture. @param {Entry} entry */
export function variant(entry) {
  const { method = "auto", region, smoothing = "1", always, kernel } = optionsOf(entry);
  const parts = [
    kernel ? "known kernel" : method,
    region && "chosen area",
    always && "best guess",
    smoothing !== "1" && `smoothing ×${smoothing}`,
  ];
  return parts.filter(Boolean).join(" · ");
}

/** @param {Job} job */
export function timeTaken({ metrics }) {
  return metrics ? `${metrics.seconds.toFixed(metrics.seconds < 1 ? 2 : 1)} s` : "";
}

/** @param {{ width: number, height: number }} size */
export const dimensions = ({ width, height }) => `${width} × ${height}`;

/** @param {number} fraction */
export const percent = (fraction) => `${Math.round(fraction * 100)}%`;

const dates = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** @param {string} time */
export const when = (time) => dates.format(new Date(time));
