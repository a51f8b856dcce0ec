// What came of a run. The API calls every restored picture "deblurred", even one that is probably worse than its input.

/** @import { Check, Job } from "../api/types.js" */
/** @import { Entry } from "./store.js" */
import { measurerOf } from "./lineage.js";
import { isCheck, optionsOf } from "./options.js";
import { isActive } from "./store.js";

/** @typedef {"working" | "improved" | "leftAlone" | "doubtful" | "failed" | "cancelled" | Check["verdict"]} Verdict */

// Below this, a result is too often worse than its input to be called improved.
const LEAST_CONFIDENCE = 0.65;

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

  return isUnlikelyToHelp(entry) || wasForced(entry) ? "doubtful" : "improved";
}

/** The chance that a result is better than its input, however its blur was come by. @param {Entry} entry */
export const confidenceIn = (entry) => (entry.status === "succeeded" ? (entry.confidence ?? 0) : 0);

/** @param {Entry} entry */
export const isUnlikelyToHelp = (entry) => confidenceIn(entry) < LEAST_CONFIDENCE;

/** A forced run is "deblurred" even if it found no blur to remove. @param {Job} job */
export const isChanged = (job) => job.outcome === "deblurred" && !hasNotice(measurerOf(job), "nothing_removed");

/** @param {Entry} entry @param {string[]} codes */
export const hasNotice = (entry, ...codes) => entry.status === "succeeded" && entry.notices.some(({ code }) => codes.includes(code));

/** Whether no method and no steering could measure a blur in this picture. @param {Job} job */
export function isUnmeasurable(job) {
  const { region, mask } = optionsOf(job);
  return !region && !mask && (hasNotice(job, "too_small", "no_edges") || verdictOn(job) === "featureless");
}

/** Whether `always` overruled Deblur. The blur can be certain and yet be meant, as behind a portrait. @param {Entry} entry */
function wasForced(entry) {
  const measurer = measurerOf(entry);
  return Boolean(optionsOf(measurer).always) && hasNotice(measurer, "best_guess", "probably_worse");
}
