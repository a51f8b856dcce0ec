// The ways to try again when a result is not good enough. Each makes a new job, and the old one stays.

/** @import { Job, Options } from "../api/types.js" */
import { runAgain } from "../state/jobs.js";
import { optionsOf } from "../state/options.js";
import { go } from "../state/route.js";
import { chooseArea, chosenArea } from "../viewer/viewer.js";
import { fillAdvanced, readAdvanced } from "./advanced.js";
import { compareMethods } from "./compare-page.js";
import { element, find, setText } from "./dom.js";
import { onPress, onSubmit } from "./notices.js";

const slider = find("#smoothing", HTMLInputElement);

/** @type {Job | undefined} */
let shown;

// The slider counts doublings, so that less and more lie equally far from 1.
const smoothing = () => String(Number((2 ** slider.valueAsNumber).toPrecision(2)));

slider.oninput = labelSlider;
document.querySelectorAll("[data-choose-area]").forEach((button) => button.addEventListener("click", chooseArea));
onPress(element("#run-area"), () => run({ region: chosenArea() }));
onPress(element("#run-always"), () => run({ always: "true" }));
onPress(element("#run-same"), () => run({}));
onSubmit(find("#smoothing-form", HTMLFormElement), () => run({ kernelFrom: shown?.id, smoothing: smoothing() }));
onSubmit(find("#advanced form", HTMLFormElement), () => run(readAdvanced()));
onPress(element("#run-compare"), () => shown && compareMethods(shown));

/** @param {Job | undefined} job One that has ended. */
export function showRefinements(job) {
  element("#refine").hidden = !job;
  element("#stopped").hidden = !job || job.status === "succeeded";
  if (job && job.id !== shown?.id) {
    const options = optionsOf(job);
    element("#area-step").hidden = job.outcome !== "deblurred";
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
async function run(change) {
  if (shown) {
    go({ page: "job", ids: await runAgain(shown, [change]) });
  }
}
