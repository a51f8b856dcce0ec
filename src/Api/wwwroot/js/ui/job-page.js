// One version of a photograph: its progress, and then its result.

/** @import { Job } from "../api/types.js" */
/** @import { Photo } from "../state/photos.js" */
/** @import { Entry } from "../state/store.js" */
import { checkEarly } from "../state/early-check.js";
import { withResults } from "../state/options.js";
import { choose } from "../state/photos.js";
import { isActive, isUpload, nameOf, pathOf } from "../state/store.js";
import { hideViewer, showViewer, viewedId } from "../viewer/viewer.js";
import { element, setText } from "./dom.js";
import { showNeighbours } from "./neighbours.js";
import { showNextSteps } from "./next-steps.js";
import { showPending } from "./pending.js";
import { showRefinements } from "./refine.js";
import { fileAtFault } from "./refusals.js";
import { showSummary } from "./summary.js";
import { showVersions } from "./versions.js";
import { dimensions, variant, versionName } from "./words.js";

/** The version that this tab last chose. It is chosen once, or two tabs with different versions open would take turns for ever. */
let chosenId = "";

/**
 * @param {Photo | undefined} photo Nothing while another page is on show.
 * @param {Entry[]} entries The version to show, and perhaps one to set against it.
 * @param {Photo[]} neighbours
 */
export function showJobPage(photo, [entry, other], neighbours) {
  element("#job").hidden = !photo;
  if (!photo || !entry) {
    chosenId = "";
    showPending(undefined);
    showRefinements(undefined);
    hideViewer();
    return;
  }

  const against = other?.status === "succeeded" && other !== entry && photo.versions.includes(other) ? other : undefined;
  const about = isUpload(entry) ? [] : [dimensions(entry.image), entry.image.format.toUpperCase()];
  const folders = pathOf(entry).split("/").slice(0, -1).join("/");
  if (photo.versions.length > 1 && photo.versions.includes(entry) && entry.id !== chosenId) {
    chosenId = entry.id;
    choose(entry);
  }

  checkEarly(photo);
  setText(element("#job h1"), nameOf(entry));
  setText(element("#job-about"), [folders, ...about, variant(entry)].filter(Boolean).join(" · "));
  showPicture(photo, entry, against);
  showVersions(photo, entry, against);
  showNeighbours(photo, neighbours);
  showSummary(entry, photo);
  showNextSteps(entry, photo);
  showRefinements(isUpload(entry) || isActive(entry) || fileAtFault(entry) === "image" ? undefined : entry);
}

/** While another version is being made, the last one stays in view. @param {Photo} photo @param {Entry} entry @param {Job} [against] */
function showPicture({ versions, checked }, entry, against) {
  const results = withResults(versions);
  const standIn = isActive(entry) ? (results.find(({ id }) => id === viewedId()) ?? results.at(-1)) : undefined;
  const job = entry.status === "succeeded" ? entry : standIn;
  showPending(job ? undefined : entry, isActive(entry) ? checked : undefined);
  if (job) {
    const after = against || standIn ? versionName(job, versions) : "After";
    showViewer(job, against, { before: against ? versionName(against, versions) : "Before", after }, checked);
  } else {
    hideViewer();
  }
}
