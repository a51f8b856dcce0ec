// The ways to try again when a result is not good enough. Each makes a new version, and the old one stays.

/** @import { Job, Options } from "../api/types.js" */
import { optionsOf } from "../state/options.js";
import { runAgain } from "../state/rerun.js";
import { go } from "../state/route.js";
import { chosenArea, paintedMask, useTool } from "../viewer/viewer.js";
import { fillAdvanced, readAdvanced } from "./advanced.js";
import { compareMethods } from "./compare-page.js";
import { element, find, setText } from "./dom.js";
import { onPress, onSubmit } from "./notices.js";

const slider = find("#smoothing", HTMLInputElement);
const onlyInside = find("#only-inside", HTMLInputElement);

// A new area or painting replaces the old one, and is judged afresh.
const UNSTEERED = { region: undefined, restore: undefined, mask: undefined, always: undefined };

/** @type {Job | undefined} */
let shown;

// The slider counts doublings, so that less and more lie equally far from 1.
const smoothing = () => String(Number((2 ** slider.valueAsNumber).toPrecision(2)));

slider.oninput = labelSlider;
onPress(element("#area-step"), () => useTool("area"));
onPress(element("#brush-step"), () => useTool("brush"));
onPress(element("#run-area"), () => run({ ...UNSTEERED, region: chosenArea(), restore: onlyInside.checked ? "region" : undefined }));
onPress(element("#run-brush"), async () => run({ ...UNSTEERED, mask: await paintedMask() }));
onSubmit(find("#smoothing-form", HTMLFormElement), () => run({ smoothing: smoothing() }));
onSubmit(find("#advanced form", HTMLFormElement), () => run(readAdvanced()));
onPress(element("#run-compare"), () => shown && compareMethods(shown));

/** @param {Job | undefined} job One that has ended. */
export function showRefinements(job) {
  element("#refine").hidden = !job;
  if (job && job.id !== shown?.id) {
    const options = optionsOf(job);
    element("#area-step").hidden = element("#brush-step").hidden = job.status !== "succeeded";
    onlyInside.checked = options.restore === "region";
    element("#smoothing-form").hidden = !job.kernel;
    slider.valueAsNumber = Math.log2(Number(options.smoothing ?? 1));
    labelSlider();
    void fillAdvanced(options);
  }

  shown = job;
}

function labelSlider() {
  setText(element("#smoothing-value"), `×${smoothing()}`);
  slider.setAttribute("aria-valuetext", `${smoothing()} times the usual`);
}

/** @param {Options} change */
const run = (change) => shown && runAndShow(shown, change);

/** @param {Parameters<typeof runAgain>} request */
export async function runAndShow(...request) {
  go({ page: "job", ids: [await runAgain(...request)] });
}
