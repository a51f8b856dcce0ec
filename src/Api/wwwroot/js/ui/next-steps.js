// The buttons under a verdict: what is worth trying next, the likeliest first.

/** @import { Job } from "../api/types.js" */
/** @import { Photo } from "../state/photos.js" */
/** @import { Entry } from "../state/store.js" */
import { erase } from "../state/jobs.js";
import { measurerOf } from "../state/lineage.js";
import { optionsOf } from "../state/options.js";
import { go } from "../state/route.js";
import { isUpload } from "../state/store.js";
import { queueUpload } from "../state/uploads.js";
import { verdictOn } from "../state/verdict.js";
import { lookAtBiggestChange, useTool } from "../viewer/viewer.js";
import { element, keyedList } from "./dom.js";
import { onPress } from "./notices.js";
import { runAndShow } from "./refine.js";
import { isFaultOfTheFile, mayWorkNextTime } from "./refusals.js";

/** @typedef {{ id: string, act: () => unknown, isPrimary?: boolean }} Step Its id is its label. */

const AUTOMATIC = { method: undefined, parameters: undefined, kernelSize: undefined, always: undefined };

const LOOK = { id: "See the biggest change", act: lookAtBiggestChange };
const AREA = { id: "Choose an area", act: () => useTool("area") };
const PAINT = { id: "Paint the blurred part", act: () => useTool("brush") };
const OTHER_FILE = { id: "Choose another file", act: () => element("#picker").click() };

const showButtons = keyedList(element("#next-steps"), (/** @type {Step} */ step) => {
  const root = Object.assign(document.createElement("button"), { textContent: step.id });
  onPress(root, () => step.act());
  return { root, update: (latest) => root.classList.toggle("primary", Boolean((step = latest).isPrimary)) };
});

/** @param {Entry} entry @param {Photo} photo */
export function showNextSteps(entry, photo) {
  // An improved picture's first button is Download.
  const urges = verdictOn(entry) !== "improved";
  const steps = entry.status === "succeeded" ? afterResult(entry) : withoutResult(entry, photo);
  showButtons(steps.map((step, index) => ({ ...step, isPrimary: urges && index === 0 })));
}

/** @param {Job} job @returns {Step[]} */
function afterResult(job) {
  const { method, kernel, always, region, mask } = optionsOf(measurerOf(job));
  const anyway = always ? [] : [{ id: "Deblur anyway", act: () => runAndShow(job, { always: "true" }) }];
  const automatic = { id: "Use the automatic method", act: () => runAndShow(job, AUTOMATIC, { measure: true }) };
  const steer = mask || job.outcome === "alreadySharp" ? PAINT : AREA;
  switch (verdictOn(job)) {
    case "improved":
      return [LOOK];
    case "doubtful":
      return method || kernel ? [automatic, LOOK] : [AREA, LOOK];
    default:
      return region || mask ? [...anyway, steer] : [steer, ...anyway];
  }
}

/** @param {Entry} entry @param {Photo} photo @returns {Step[]} */
function withoutResult(entry, photo) {
  const again = { id: "Try again", act: () => (isUpload(entry) ? queueUpload(entry) : runAndShow(entry, {})) };
  const remove = { id: "Remove", act: () => removeVersion(entry, photo) };
  switch (verdictOn(entry)) {
    case "cancelled":
      return [again];
    case "failed":
      return isFaultOfTheFile(entry) ? [OTHER_FILE, remove] : mayWorkNextTime(entry) ? [again, remove] : [remove];
    default:
      return [];
  }
}

/** @param {Entry} entry @param {Photo} photo */
async function removeVersion(entry, { versions }) {
  const other = versions.findLast((version) => version !== entry);
  if (other) {
    go({ page: "job", ids: [other.id] });
  }

  await erase(entry);
}
