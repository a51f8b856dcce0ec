// What is happening to a photograph, or what came of it.

/** @import { Job } from "../api/types.js" */
/** @import { LinkOf } from "../state/links.js" */
/** @import { Photo } from "../state/photos.js" */
/** @import { Entry } from "../state/store.js" */
import { download } from "../state/downloads.js";
import { cancel } from "../state/erasing.js";
import { fieldLink, kernelLink, loadImage } from "../state/links.js";
import { isCheck } from "../state/options.js";
import { isActive } from "../state/store.js";
import { isBetter, isChanged, verdictOn } from "../state/verdict.js";
import { element, find, setText } from "./dom.js";
import { onPress } from "./notices.js";
import { confidenceIn, describeCheck, dimensions, headline, percent, reason, remarks, timeTaken, when } from "./words.js";

/** @type {Entry | undefined} */
let shown;

/** Tells the downloads of a later version from those of the first. */
let label = "";

/** @param {LinkOf} linkOf */
const save = (linkOf) => shown?.status === "succeeded" && download(shown, linkOf, label);

onPress(element("#cancel"), () => shown && cancel(shown));
onPress(element("#download"), () => save((job) => job.links.result));
onPress(element("#download-kernel"), () => save(kernelLink("csv")));
onPress(element("#download-field"), () => save(fieldLink));

/** @param {Entry} entry @param {Photo} photo */
export function showSummary(entry, { versions, checked }) {
  const number = versions.indexOf(entry) + 1;
  const isNews = entry.id !== shown?.id || entry.status !== shown.status;
  shown = entry;
  label = number > 1 ? `v${number}` : "";
  setText(element("#headline"), headline(entry));
  element("#headline").dataset.verdict = verdictOn(entry);
  setText(element("#explanation"), isActive(entry) && checked?.check ? describeCheck(checked.check) : reason(entry));
  setText(element("#confidence"), confidenceIn(entry));
  element("#download").classList.toggle("primary", isBetter(entry));

  element("#working").hidden = !isActive(entry);
  find("#working progress", HTMLProgressElement).value = entry.progress;
  setText(element("#working span"), percent(entry.progress));
  element("#result").hidden = entry.status !== "succeeded" || isCheck(entry);
  if (isNews) {
    element("#warnings").replaceChildren(
      ...remarks(entry).map((textContent) => Object.assign(document.createElement("li"), { textContent })),
    );
    if (entry.status === "succeeded") {
      showResult(entry);
    }
  }
}

/** @param {Job} job */
function showResult(job) {
  const varies = Boolean(job.field && job.field.kind !== "uniform");
  setText(element("#time"), timeTaken(job));
  setText(element("#expiry"), `Kept until ${when(job.expiresAt)}`);
  document.querySelectorAll("[data-with-kernel]").forEach((part) => part.toggleAttribute("hidden", !isChanged(job)));
  element("#download-kernel").hidden = varies;
  element("#download-field").hidden = element("#kernel-varies").hidden = !varies;
  if (job.kernel) {
    setText(element("#kernel-size"), dimensions(job.kernel));
    void loadImage(find("#kernel", HTMLImageElement), job, kernelLink("png"));
  }
}
