// What came of a run, by its outcome and its notices' codes. The API calls every restored picture "deblurred", even one of which only a
// part was restored, or that is probably no better than its input.

/** @import { Check, Job } from "../api/types.js" */
/** @import { Entry } from "./store.js" */
import { measurerOf } from "./lineage.js";
import { isCheck, optionsOf } from "./options.js";
import { isActive } from "./store.js";

/** @typedef {"working" | "improved" | "partlyRestored" | "leftAlone" | "doubtful" | "failed" | "cancelled" | Check["verdict"]} Verdict */

/** @param {Entry} entry @returns {Verdict} */
export function verdictOn(entry) {
  if (entry.status !== "succeeded") {
    return isActive(entry) ? "working" : entry.status === "cancelled" ? "cancelled" : "failed";
  }

  if (isCheck(entry) && entry.check) {
    return entry.check.verdict;
  }

  if (!isChanged(entry)) {
    return "leftAlone";
  }

  if (hasNotice(entry, "probably_worse") || wasForced(entry)) {
    return "doubtful";
  }

  // Only the run that found a blur says that it covers a part.
  return hasNotice(entry, "partly_restored") || hasNotice(measurerOf(entry), "partly_restored") ? "partlyRestored" : "improved";
}

/** Whether all of it or a part is better than the original. @param {Entry} entry */
export const isBetter = (entry) => ["improved", "partlyRestored"].includes(verdictOn(entry));

/** Whether the place that the user pointed at had no blur to remove. @param {Job} job */
export const isSharpAtPoint = (job) => Boolean(optionsOf(job).focusAt) && hasNotice(job, "already_sharp");

/** The options that its notices say are worth trying, and those of the run that found its blur. @param {Job} job */
export const worthTrying = (job) =>
  [job, measurerOf(job)].flatMap((run) => (run.status === "succeeded" ? run.notices : [])).flatMap((notice) => notice.try);

/** A run that was forced, or given its blur, is "deblurred" even if it removed nothing. @param {Job} job */
export const isChanged = (job) => job.outcome === "deblurred" && ![job, measurerOf(job)].some((run) => hasNotice(run, "nothing_removed"));

/** @param {Entry} entry @param {string[]} codes */
export const hasNotice = (entry, ...codes) => entry.status === "succeeded" && entry.notices.some(({ code }) => codes.includes(code));

/** Whether no method and no steering could measure a blur in this picture. @param {Job} job */
export function isUnmeasurable(job) {
  const { region, mask, focusAt } = optionsOf(job);
  return !region && !mask && !focusAt && (hasNotice(job, "too_small", "no_edges") || verdictOn(job) === "featureless");
}

/** Whether `always` overruled Deblur. The blur can be certain and yet be meant, as behind a portrait. @param {Entry} entry */
function wasForced(entry) {
  const measurer = measurerOf(entry);
  return Boolean(optionsOf(measurer).always) && hasNotice(measurer, "best_guess", "probably_worse");
}
