// What is happening to a photograph, or what came of it.

/** @import { Job } from "../api/types.js" */
/** @import { Entry } from "../state/store.js" */
import { cancel, erase } from "../state/jobs.js";
import { download, kernelLink, loadImage } from "../state/links.js";
import { isActive } from "../state/store.js";
import { queueUpload } from "../state/uploads.js";
import { element, find, setText } from "./dom.js";
import { onPress } from "./notices.js";
import { dimensions, explanation, headline, percent, timeTaken, tone, when } from "./words.js";

/** @type {Entry | undefined} */
let shown;

onPress(element("#cancel"), () => shown && cancel(shown));
onPress(element("#discard"), () => shown && erase(shown));
onPress(element("#resend"), () => shown?.status === "refused" && queueUpload(shown));
onPress(element("#download"), () => shown?.status === "succeeded" && download(shown, (job) => job.links.result));
onPress(element("#download-kernel"), () => shown?.status === "succeeded" && download(shown, kernelLink("csv")));

/** @param {Entry} entry */
export function showSummary(entry) {
  const isNews = entry.id !== shown?.id || entry.status !== shown.status;
  shown = entry;
  setText(element("#headline"), headline(entry));
  element("#headline").dataset.tone = tone(entry);
  setText(element("#explanation"), explanation(entry));

  element("#working").hidden = !isActive(entry);
  find("#working progress", HTMLProgressElement).value = entry.progress;
  setText(element("#working span"), percent(entry.progress));
  element("#refused").hidden = entry.status !== "refused";
  element("#result").hidden = entry.status !== "succeeded";
  if (isNews) {
    const warnings = entry.status === "succeeded" ? entry.warnings : [];
    element("#warnings").replaceChildren(...warnings.map((textContent) => Object.assign(document.createElement("li"), { textContent })));
    element("#unchanged").hidden = entry.status !== "succeeded" || entry.outcome === "deblurred";
    if (entry.status === "succeeded") {
      showResult(entry);
    }
  }
}

/** @param {Job} job */
function showResult(job) {
  setText(element("#time"), timeTaken(job));
  setText(element("#confidence"), percent(job.confidence ?? 0));
  setText(element("#expiry"), `Kept until ${when(job.expiresAt)}`);
  element("#download").classList.toggle("primary", job.outcome === "deblurred");
  document.querySelectorAll("[data-with-kernel]").forEach((part) => part.toggleAttribute("hidden", !job.kernel));
  if (job.kernel) {
    setText(element("#kernel-size"), dimensions(job.kernel));
    void loadImage(find("#kernel", HTMLImageElement), job, kernelLink("png"));
  }
}
