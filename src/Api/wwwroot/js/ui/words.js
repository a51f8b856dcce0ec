// Jobs in plain words.

/** @import { Job } from "../api/types.js" */
/** @import { Entry } from "../state/store.js" */
/** @import { Verdict } from "../state/verdict.js" */
import { measurerOf } from "../state/lineage.js";
import { optionsOf } from "../state/options.js";
import { confidenceIn, isUnlikelyToHelp, verdictOn } from "../state/verdict.js";
import { whyFailed } from "./refusals.js";

/** @type {Record<Verdict, string>} */
export const VERDICTS = {
  improved: "Improved",
  doubtful: "Doubtful",
  leftAlone: "Left alone",
  failed: "Failed",
  cancelled: "Cancelled",
  working: "In progress",
};

/** @type {Record<string, string>} */
const STATUSES = { waiting: "Waiting to upload", sending: "Uploading", refused: "Not accepted", queued: "In the queue" };

/** @type {Record<string, string>} */
const STAGES = { decoding: "Reading the picture", estimating: "Measuring the blur", restoring: "Restoring detail", measuring: "Finishing" };

/** By the kind of the field, or else of the kernel. @type {Record<string, string>} */
const REMOVED = {
  camera: "The camera turned, so the blur differed across the picture. It was removed in each place.",
  local: "The blur was removed from one part of the picture, and the rest is as it was.",
  shake: "Camera shake was removed.",
  line: "Motion blur was removed.",
  defocus: "Missed focus was corrected.",
  gaussian: "Softness was removed.",
};

// A warning's sentences that tell a programmer which option to set. The page has buttons for that.
const ADVICE = /^(Try|Use|Give|Set) |(^|\s)'[\w=]+'|known kernel would|^It is unchanged/;

/** @param {Entry} entry */
export function headline(entry) {
  if (entry.status === "running") {
    return STAGES[entry.stage] ?? "Working";
  }

  const hasNothingToUpload = (entry.status === "waiting" || entry.status === "sending") && !entry.file;
  return hasNothingToUpload ? "Starting" : (STATUSES[entry.status] ?? VERDICTS[verdictOn(entry)]);
}

/** Why the headline is what it is. @param {Entry} entry */
export function reason(entry) {
  if (entry.status !== "succeeded") {
    const verdict = verdictOn(entry);
    return verdict === "failed" ? whyFailed(entry) : verdict === "cancelled" ? "The work was stopped before there was a result." : "";
  }

  switch (verdictOn(entry)) {
    case "improved":
      return REMOVED[entry.field?.kind ?? ""] ?? REMOVED[entry.kernel?.kind ?? ""] ?? "The blur was removed.";
    case "doubtful":
      return isUnlikelyToHelp(entry)
        ? `This ${confidenceIn(entry) < 0.5 ? "is probably" : "may be"} worse than your original.`
        : "This may be worse than your original. Deblur would have left it alone.";
    default:
      return plainWarnings(entry).join(" ") || "No blur was found that could be removed safely.";
  }
}

/** What there is to know besides. A picture that was left alone has its warnings for a reason. @param {Entry} entry */
export function remarks(entry) {
  const isRestored = entry.status === "succeeded" && entry.outcome === "deblurred";
  return isRestored ? plainWarnings(entry) : [];
}

/** @param {Job} job */
function plainWarnings(job) {
  /** @param {string} warning */
  const withoutAdvice = (warning) => warning.split(/(?<=\.) /).filter((sentence) => !ADVICE.test(sentence));
  return job.warnings.map((warning) => withoutAdvice(warning).join(" ")).filter(Boolean);
}

/** What tells this run from others of the same picture. @param {Entry} entry */
export function variant(entry) {
  const { method = "auto", region, mask, blur, smoothing = "1", finish, always, format } = optionsOf(entry);
  const parts = [
    optionsOf(measurerOf(entry)).kernel ? "known blur" : method,
    region && "chosen area",
    mask && "painted part",
    blur && `${blur} blur`,
    always && "best guess",
    smoothing !== "1" && `smoothing ×${smoothing}`,
    finish && `${finish} finish`,
    format?.toUpperCase(),
  ];
  return parts.filter(Boolean).join(" · ");
}

/** @param {Entry} version @param {Entry[]} versions */
export const versionName = (version, versions) => `${versions.indexOf(version) + 1}. ${variant(version)}`;

/** @param {number} number @param {string} noun */
export const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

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
