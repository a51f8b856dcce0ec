// What came of a run. The API calls every restored picture "deblurred", even one that is probably worse than its input.

/** @import { Entry } from "./store.js" */
import { measurerOf } from "./lineage.js";
import { optionsOf } from "./options.js";
import { isActive } from "./store.js";

/** @typedef {"working" | "improved" | "leftAlone" | "doubtful" | "failed" | "cancelled"} Verdict */

// Below this, a result is too often worse than its input to be called improved.
const LEAST_CONFIDENCE = 0.65;

/** @param {Entry} entry @returns {Verdict} */
export function verdictOn(entry) {
  if (entry.status !== "succeeded") {
    return isActive(entry) ? "working" : entry.status === "cancelled" ? "cancelled" : "failed";
  }

  if (entry.outcome !== "deblurred") {
    return "leftAlone";
  }

  return isUnlikelyToHelp(entry) || wasForced(entry) ? "doubtful" : "improved";
}

/** The chance that a result is better than its input, however its blur was come by. @param {Entry} entry */
export const confidenceIn = (entry) => (entry.status === "succeeded" ? (entry.confidence ?? 0) : 0);

/** @param {Entry} entry */
export const isUnlikelyToHelp = (entry) => confidenceIn(entry) < LEAST_CONFIDENCE;

/** Whether `always` overruled a warning. The blur can be certain and yet be meant, as behind a portrait. @param {Entry} entry */
export function wasForced(entry) {
  const measurer = measurerOf(entry);
  return Boolean(optionsOf(measurer).always) && measurer.status === "succeeded" && measurer.warnings.length > 0;
}
