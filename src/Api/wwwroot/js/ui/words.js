// Jobs in plain words.

/** @import { Check, Job } from "../api/types.js" */
/** @import { Entry } from "../state/store.js" */
/** @import { Verdict } from "../state/verdict.js" */
import { isWaitingForKey } from "../api/patience.js";
import { measurerOf } from "../state/lineage.js";
import { isCheck, optionsOf } from "../state/options.js";
import { parseShape } from "../state/shape.js";
import { hasNotice, isChanged, isSharpAtPoint, verdictOn } from "../state/verdict.js";
import { whyFailed } from "./refusals.js";

/** @type {Record<Verdict, string>} */
export const VERDICTS = {
  improved: "Improved",
  partlyRestored: "Partly restored",
  doubtful: "Doubtful",
  leftAlone: "Left alone",
  blurred: "Blurred",
  partlyBlurred: "Partly blurred",
  sharp: "Sharp",
  featureless: "Featureless",
  failed: "Failed",
  cancelled: "Cancelled",
  working: "In progress",
};

/** @type {Record<string, string>} */
const STATUSES = { waiting: "Waiting to upload", sending: "Uploading", refused: "Not accepted", queued: "In the queue" };

/** @type {Record<string, string>} */
const STAGES = { decoding: "Reading the picture", estimating: "Measuring the blur", restoring: "Restoring detail", measuring: "Finishing" };

const ONE_PART = "The blur was removed from one part of the picture, and the rest is as it was.";

/** By the kind of the field, or else of the kernel. @type {Record<string, string>} */
const REMOVED = {
  camera: "The camera turned, so the blur differed across the picture. It was removed in each place.",
  local: ONE_PART,
  layers: "The blur differed from place to place, and was removed wherever it was found.",
  shake: "Camera shake was removed.",
  line: "Motion blur was removed.",
  defocus: "Missed focus was corrected.",
  gaussian: "Softness was removed.",
};

const SHARP_AT_POINT =
  "Nothing is blurred where you tapped, so the picture is unchanged. Tap an edge of the blurred thing, or paint over it.";

const BLURS = { motion: "Motion blur", shake: "Camera shake", defocus: "Missed focus" };

/**
 * By code, in place of messages that tell a programmer which option to set: the page has buttons for that. An empty one is said by
 * the verdict already, and any other notice is shown in the service's words.
 * @type {Record<string, string>}
 */
const NOTICES = {
  already_sharp: "It is already sharp.",
  soft_part: "A part is out of focus, and the rest is sharp. That is often meant, so nothing was changed.",
  partly_restored: "",
  blur_not_found: "No blur was found that could be removed safely.",
  camera_path_not_found: "The blur differs across the picture, and no movement of the camera explains it well enough.",
  partly_sharp: "Parts of the picture are sharp, and removing the blur of the rest would harm them.",
  interlaced: "It is a frame of interlaced video, which must be deinterlaced before its blur can be removed.",
  too_small: "No blur can be measured in so few pixels.",
  no_edges: "No blur can be measured where there are no edges.",
  nothing_removed: "Nothing changed: no blur was found there to remove.",
  best_guess: "",
  probably_worse: "",
  streaked_background: "The background was streaked, as when the camera follows a subject. If that was meant, keep the original.",
  kernel_limited_by_method: "The blur seems longer than this method can measure.",
  pages_left_out: "The file has several frames or pages, and only the first was used.",
};

/** @param {Entry} entry */
export function headline(entry) {
  if (entry.status === "running") {
    return STAGES[entry.stage] ?? "Working";
  }

  const isUnsent = entry.status === "waiting" || entry.status === "sending";
  if (isUnsent && isWaitingForKey()) {
    return "Waiting for a key";
  }

  return isUnsent && !entry.file ? "Starting" : (STATUSES[entry.status] ?? VERDICTS[verdictOn(entry)]);
}

/** Why the headline is what it is. @param {Entry} entry */
export function reason(entry) {
  if (entry.status !== "succeeded") {
    const verdict = verdictOn(entry);
    return verdict === "failed" ? whyFailed(entry) : verdict === "cancelled" ? "The work was stopped before there was a result." : "";
  }

  switch (verdictOn(entry)) {
    case "improved":
      return whatWasRemoved(entry);
    case "partlyRestored":
      return "Only a part of the picture was restored, and the rest is as it was.";
    case "doubtful":
      return hasNotice(entry, "probably_worse")
        ? "This is probably no better than your original, and may be worse."
        : "This may be worse than your original. Deblur would have left it alone.";
    case "leftAlone":
      return plainNotices(entry).join(" ") || "No blur was found that could be removed safely.";
    default:
      return entry.check ? describeCheck(entry.check) : "";
  }
}

/** @param {Job} job */
function whatWasRemoved(job) {
  const { focusAt, mask, region, restore } = optionsOf(job);
  if (focusAt) {
    return "What you tapped was sharpened, and the rest is as it was.";
  }

  // A field of layers keeps its kind when it is confined to a part.
  if (job.field?.kind === "layers" && (mask || restore === "region" || (region && job.kernel?.kind === "defocus"))) {
    return ONE_PART;
  }

  if (job.field?.kind === "layers" && job.kernel?.kind === "defocus") {
    return "Missed focus was corrected, in each place by as much as it needed.";
  }

  return REMOVED[job.field?.kind ?? ""] ?? REMOVED[job.kernel?.kind ?? ""] ?? "The blur was removed.";
}

/** Empty unless the picture was restored: a low chance that restoring would help does not say that it is sharp. @param {Entry} entry */
export const confidenceIn = (entry) =>
  entry.status === "succeeded" && isChanged(entry) && entry.confidence !== null ? percent(entry.confidence) : "";

/** What there is to know besides. A picture that was left alone has its notices for a reason. @param {Entry} entry */
export const remarks = (entry) => (entry.status === "succeeded" && isChanged(entry) ? plainNotices(entry) : []);

/** @param {Job} job */
const plainNotices = (job) =>
  job.notices
    .map(({ code, message }) => (code === "already_sharp" && isSharpAtPoint(job) ? SHARP_AT_POINT : (NOTICES[code] ?? message)))
    .filter(Boolean);

/** @param {Check} check */
export function describeCheck({ verdict, kind, size, share }) {
  const blur = `${kind ? BLURS[kind] : "A blur"} of about ${count(Math.round(size), "pixel")}`;
  return {
    blurred: `${blur} was found, and nothing is sharp.`,
    partlyBlurred: `${blur} covers ${percent(share)} of the detail. The rest is sharp.`,
    sharp: "No blur was found that is worth removing.",
    featureless: "There is too little detail to tell a blur by.",
  }[verdict];
}

/** For a card. @param {Check} check */
export const blurInBrief = ({ verdict, kind, size }) =>
  verdict === "sharp" || verdict === "featureless" ? "No blur found" : `${kind ? BLURS[kind] : "Blur"}, ${Math.round(size)} px`;

/** What tells this run from others of the same picture: every option that the page can set. @param {Entry} entry */
export function variant(entry) {
  const { method = "auto", parameters = "{}", kernelSize, region, restore, mask, blur, light, always } = optionsOf(entry);
  const { focus, focusAt, smoothing = "1", finish, format, quality, metadata } = optionsOf(entry);
  const { kernel, shape } = optionsOf(measurerOf(entry));
  const parts = [
    isCheck(entry) ? "check" : kernel ? "known blur" : (describeShape(shape) ?? method),
    ...Object.entries(JSON.parse(parameters)).map(([name, value]) => `${name} ${value}`),
    kernelSize && `up to ${kernelSize} px`,
    region && describeRegion(region),
    restore && (restore === "all" ? "everywhere" : "only inside"),
    mask && "painted part",
    focusAt && `tapped at ${focusAt.replace(",", ", ")}`,
    focus && (focus === "all" ? "everything sharpened" : "softness kept"),
    blur && `${blur} blur`,
    light && `${light} light`,
    always && "best guess",
    smoothing !== "1" && `smoothing ×${smoothing}`,
    finish && `${finish} finish`,
    format?.toUpperCase(),
    quality && `quality ${quality}`,
    metadata && (metadata === "none" ? "no metadata" : "all metadata"),
  ];
  return parts.filter(Boolean).join(" · ");
}

/** @param {string | undefined} text */
function describeShape(text) {
  const shape = parseShape(text);
  return (
    shape &&
    {
      disc: `missed focus, radius ${shape.size} px`,
      gaussian: `softness, sigma ${shape.size} px`,
      line: `motion, ${shape.size} px at ${shape.degrees}°`,
    }[shape.kind]
  );
}

/** @param {string} region */
function describeRegion(region) {
  const [x, y, width, height] = region.split(",");
  return `area ${width} × ${height} at ${x}, ${y}`;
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
