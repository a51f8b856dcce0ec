// The buttons under a verdict: what is worth trying next, the likeliest first.

/** @import { Job } from "../api/types.js" */
/** @import { Photo } from "../state/photos.js" */
/** @import { Entry } from "../state/store.js" */
import { erase } from "../state/erasing.js";
import { measurerOf } from "../state/lineage.js";
import { noteOn } from "../state/notes.js";
import { isCheck, optionsOf } from "../state/options.js";
import { go } from "../state/route.js";
import { isUpload } from "../state/store.js";
import { addUpload, queueUpload } from "../state/uploads.js";
import { hasNotice, isBetter, isSharpAtPoint, isUnmeasurable, verdictOn, worthTrying } from "../state/verdict.js";
import { hasRoomForArea } from "../viewer/area.js";
import { lookAtBiggestChange, useTool } from "../viewer/viewer.js";
import { element, find, keyedList } from "./dom.js";
import { onPress, report } from "./notices.js";
import { runAndShow, sharpenEverything } from "./refine.js";
import { fileAtFault, mayWorkNextTime } from "./refusals.js";

/** @typedef {{ id: string, act: () => unknown, isPrimary?: boolean }} Step Its id is its label. */

const AUTOMATIC = { method: undefined, parameters: undefined, kernelSize: undefined, always: undefined };

const LOOK = { id: "See the biggest change", act: lookAtBiggestChange };
const AREA = { id: "Choose an area", act: () => useTool("area") };
const PAINT = { id: "Paint the blurred part", act: () => useTool("brush") };
const TAP = { id: "Tap what should be sharp", act: () => useTool("point") };
const ADJUST = { id: "Adjust the blur", act: () => useTool("shape") };
const OTHER_FILE = { id: "Choose another file", act: () => element("#picker").click() };

const showButtons = keyedList(element("#next-steps"), (/** @type {Step} */ step) => {
  const root = Object.assign(document.createElement("button"), { textContent: step.id });
  onPress(root, () => step.act());
  return { root, update: (latest) => root.classList.toggle("primary", Boolean((step = latest).isPrimary)) };
});

/** @param {Entry} entry @param {Photo} photo */
export function showNextSteps(entry, photo) {
  // An improved picture's first button is Download.
  const urges = !isBetter(entry);
  const steps = entry.status === "succeeded" ? (isCheck(entry) ? afterCheck : afterResult)(entry, photo) : withoutResult(entry, photo);
  showButtons([...new Set(steps)].map((step, index) => ({ ...step, isPrimary: urges && index === 0 })));
}

/** @param {Job} job @param {Photo} photo @returns {Step[]} */
function afterCheck(job, photo) {
  const restore = { id: "Restore it", act: () => runAndShow(job, noteOn(noteOn(photo.id).batch ?? "").options ?? {}) };
  switch (verdictOn(job)) {
    case "blurred":
      return [restore];
    case "partlyBlurred":
      return [restore, TAP, PAINT];
    case "sharp":
      return [PAINT];
    default:
      return [];
  }
}

/** @param {Job} job @param {Photo} photo @returns {Step[]} */
function afterResult(job, { checked }) {
  // The advice of its notice is for a whole picture, and "Deblur anyway" would find nothing at that point.
  if (isSharpAtPoint(job)) {
    return [TAP, PAINT];
  }

  const { method, kernel, shape, always, region, mask, focusAt } = optionsOf(measurerOf(job));
  const paints = mask || job.outcome === "alreadySharp" || !hasRoomForArea(job.image);
  const steer = paints ? PAINT : AREA;
  const automatic = { id: "Use the automatic method", act: () => runAndShow(job, AUTOMATIC, { measure: true }) };

  /** For each option that a notice may say is worth trying. @type {Record<string, Step | undefined>} */
  const offers = {
    region: steer,
    mask: PAINT,
    focusAt: TAP,
    focus: { id: "Sharpen everything", act: sharpenEverything },
    method: automatic,
    always: always ? undefined : { id: "Deblur anyway", act: () => runAndShow(job, { always: "true" }) },
  };
  const isPartlySoft = (job.check ?? checked?.check)?.verdict === "partlyBlurred" || worthTrying(job).includes("focusAt");
  const tap = isPartlySoft || focusAt ? [TAP] : [];
  const adjust = shape ? [ADJUST] : [];
  const advised = [...worthTrying(job).flatMap((option) => offers[option] ?? []), ...tap];
  switch (verdictOn(job)) {
    case "improved":
    case "partlyRestored":
      return [LOOK, ...adjust, ...advised];
    case "doubtful":
      return [...adjust, method || kernel || shape ? automatic : steer, LOOK, ...tap];
    default:
      if (isUnmeasurable(job)) {
        return [OTHER_FILE];
      }

      // The user has already said where the blur is, so doing that again comes last.
      return (region || mask || always) && !hasNotice(job, "interlaced") ? [...advised.filter((step) => step !== steer), steer] : advised;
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
      return [...(mayWorkNextTime(entry) ? [again] : anotherFileFor(entry)), remove];
    default:
      return [];
  }
}

/** @param {Entry} entry @returns {Step[]} */
function anotherFileFor(entry) {
  const field = fileAtFault(entry);
  if (field === "mask" || field === "kernel") {
    return [{ id: field === "mask" ? "Choose another mask" : "Choose another known blur", act: () => pickInPlaceOf(field, entry) }];
  }

  return field ? [OTHER_FILE] : [];
}

/** @param {"mask" | "kernel"} field @param {Entry} entry */
function pickInPlaceOf(field, entry) {
  const picker = find("#option-picker", HTMLInputElement);
  picker.onchange = () => {
    const change = { [field]: picker.files?.[0] };
    picker.value = "";
    if (isUpload(entry)) {
      go({ page: "job", ids: [addUpload({ name: entry.name, options: { ...entry.options, ...change } })] });
      erase(entry).catch(report);
    } else {
      runAndShow(entry, change).catch(report);
    }
  };
  picker.click();
}

/** @param {Entry} entry @param {Photo} photo */
async function removeVersion(entry, { entries }) {
  const other = entries.findLast((version) => version !== entry);
  if (other) {
    go({ page: "job", ids: [other.id] });
  }

  await erase(entry);
}
