// One photograph: its progress, and then its result.

/** @import { Entry } from "../state/store.js" */
import { isActive, isUpload, nameOf } from "../state/store.js";
import { hideViewer, showViewer } from "../viewer/viewer.js";
import { element, setText } from "./dom.js";
import { showNeighbours } from "./neighbours.js";
import { showPending } from "./pending.js";
import { showRefinements } from "./refine.js";
import { showSummary } from "./summary.js";
import { dimensions, variant } from "./words.js";

/** @param {Entry | undefined} entry Nothing while another page is on show. */
export function showJobPage(entry) {
  element("#job").hidden = !entry;
  showPending(entry?.status === "succeeded" ? undefined : entry);
  showRefinements(entry && !isUpload(entry) && !isActive(entry) ? entry : undefined);
  if (entry?.status === "succeeded") {
    showViewer(entry);
  } else {
    hideViewer();
  }

  if (entry) {
    const about = isUpload(entry) ? [] : [dimensions(entry.image), entry.image.format.toUpperCase()];
    setText(element("#job h1"), nameOf(entry));
    setText(element("#job-about"), [...about, variant(entry)].join(" · "));
    showNeighbours(entry);
    showSummary(entry);
  }
}
