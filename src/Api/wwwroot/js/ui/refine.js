// The ways to try again when a result is not good enough. Each makes a new version, and the old one stays.

/** @import { Job, Options } from "../api/types.js" */
import { photoIdOf } from "../state/lineage.js";
import { isCheck, optionsOf } from "../state/options.js";
import { runAgain } from "../state/rerun.js";
import { go } from "../state/route.js";
import { isChanged, isSharpAtPoint, isUnmeasurable } from "../state/verdict.js";
import { hasRoomForArea } from "../viewer/area.js";
import { takeArea, takeMask, takePoint, takeShape, useTool } from "../viewer/viewer.js";
import { advancedEdits, fillAdvanced, readAdvanced } from "./advanced.js";
import { compareMethods } from "./compare-page.js";
import { element, find, setText } from "./dom.js";
import { onPress, onSubmit } from "./notices.js";

const slider = find("#smoothing", HTMLInputElement);
const onlyInside = find("#only-inside", HTMLInputElement);

/** A change that takes these options away. @param {string[]} names @returns {Options} */
const without = (...names) => Object.fromEntries(names.map((name) => [name, undefined]));

// A new area, painting or point replaces the old one, and its blur is measured and judged afresh.
const UNSTEERED = without("region", "restore", "mask", "focusAt", "focus", "shape", "always");

// A blur that is set by eye replaces every other way to come by one.
const UNMEASURED = without("method", "parameters", "kernelSize", "blur", "focus", "kernel", "always");

/** @type {Job | undefined} */
let shown;
let lastPhotoId = "";

/** Undefined until the slider is moved, since a job's own smoothing may lie between its steps. @type {string | undefined} */
let newSmoothing;

const smoothing = () => newSmoothing ?? (shown && optionsOf(shown).smoothing) ?? "1";

slider.oninput = () => {
  // The slider counts doublings, so that less and more lie equally far from 1.
  newSmoothing = String(Number((2 ** slider.valueAsNumber).toPrecision(2)));
  labelSlider();
};
onPress(element("#area-step"), () => useTool("area"));
onPress(element("#brush-step"), () => useTool("brush"));
onPress(element("#shape-step"), () => useTool("shape"));
onPress(element("#run-point"), () => shown && steer({ focusAt: takePoint() }));
onPress(element("#run-shape"), () => shown && runShape(shown));
onPress(element("#run-area"), () => steer({ region: takeArea(), restore: onlyInside.checked ? "region" : undefined }));
onPress(element("#run-brush"), async () => {
  const mask = await takeMask();
  return mask && steer({ mask });
});
onSubmit(find("#smoothing-form", HTMLFormElement), () => shown && runAndShow(shown, { smoothing: smoothing() }));
onSubmit(find("#advanced form", HTMLFormElement), () => shown && runAndShow(shown, readAdvanced()));
onPress(element("#run-compare"), () => shown && compareMethods(shown, { ...edits(), kernel: undefined }));

/** @param {Job | undefined} job One that has ended. */
export function showRefinements(job) {
  const isNews = job?.id !== shown?.id;
  shown = job;
  element("#refine").hidden = !job;
  if (job && isNews) {
    const options = optionsOf(job);
    const canSteer = job.status === "succeeded" && !isUnmeasurable(job);
    setText(element("#refine h2"), isCheck(job) ? "Other ways to restore it" : "Not good enough?");
    element("#brush-step").hidden = element("#shape-step").hidden = !canSteer;
    element("#area-step").hidden = !canSteer || !hasRoomForArea(job.image);
    element("#run-compare").hidden = isUnmeasurable(job);
    element("#smoothing-form").hidden = !isChanged(job);
    if (options.region || photoIdOf(job) !== lastPhotoId) {
      onlyInside.checked = options.restore === "region";
    }

    lastPhotoId = photoIdOf(job);
    newSmoothing = undefined;
    slider.valueAsNumber = Math.log2(Number(smoothing()));
    labelSlider();
    void fillAdvanced(options);
  }
}

function labelSlider() {
  setText(element("#smoothing-value"), `×${smoothing()}`);
  slider.setAttribute("aria-valuetext", `${smoothing()} times the usual`);
}

/** All that the user has changed in the panel. Whichever button starts the next run, it takes them. @returns {Options} */
const edits = () => (shown ? { ...advancedEdits(), ...(newSmoothing && { smoothing: newSmoothing }) } : {});

/** @param {Options} change */
const steer = (change) => shown && runAndShow(shown, { ...UNSTEERED, always: edits().always, ...change });

export const sharpenEverything = () => steer({ focus: "all" });

/** It keeps to the part that the user chose, unless that was a point with no blur. @param {Job} job The one on show. */
const runShape = (job) => runAndShow(job, { ...UNMEASURED, ...(isSharpAtPoint(job) && without("focusAt")), shape: takeShape() });

/** @param {Job} job The one on show. @param {Options} change @param {{ measure?: boolean }} [how] */
export async function runAndShow(job, change, how) {
  go({ page: "job", ids: [await runAgain(job, { ...edits(), ...change }, how)] });
}
