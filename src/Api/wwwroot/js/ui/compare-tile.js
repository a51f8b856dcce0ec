// One picture of a comparison, with its method, verdict, confidence, time and kernel.

/** @import { Job } from "../api/types.js" */
/** @import { Entry } from "../state/store.js" */
/** @import { View } from "../viewer/view.js" */
import { kernelLink, loadImage } from "../state/links.js";
import { optionsOf } from "../state/options.js";
import { addressOf } from "../state/route.js";
import { isActive } from "../state/store.js";
import { isChanged, verdictOn } from "../state/verdict.js";
import { attachGestures } from "../viewer/gestures.js";
import { Surface } from "../viewer/surface.js";
import { copyOf, element, find, setText } from "./dom.js";
import { confidenceIn, headline, reason, remarks, timeTaken } from "./words.js";

/** @typedef {{ id: string, side: "original" | "result", entry: Entry }} Tile */

/** @param {Tile} tile @param {View} view */
export function createTile({ side, entry: first }, view) {
  const root = copyOf("#compare-tile");
  const frame = element(".frame", root);
  const status = element(".finding", root);
  const progress = find("progress", HTMLProgressElement, root);
  const surface = new Surface(frame, view);
  const title = side === "original" ? "Original" : (optionsOf(first).method ?? "auto");
  const link = find("a", HTMLAnchorElement, root);

  setText(link, title);
  frame.setAttribute("aria-label", title);
  attachGestures(frame, view);
  status.hidden = progress.hidden = side === "original";
  if (side === "result") {
    link.href = addressOf({ page: "job", ids: [first.id] });
  }

  /** @param {Job} job */
  function showResult(job) {
    view.show(job.image);
    surface.show([{ job, side }]);
    if (side === "result" && isChanged(job)) {
      const kernel = find("img", HTMLImageElement, root);
      Object.assign(kernel, { hidden: false, alt: `The kernel that ${title} found` });
      void loadImage(kernel, job, kernelLink("png"));
    }
  }

  let hasResult = false;

  /** @param {Tile} tile */
  function update({ entry }) {
    if (entry.status === "succeeded" && !hasResult) {
      hasResult = true;
      showResult(entry);
    }

    if (side === "result") {
      const confidence = confidenceIn(entry);
      setText(status, headline(entry));
      setText(element(".confidence", root), confidence && `Confidence ${confidence}`);
      setText(element(".time", root), entry.status === "succeeded" ? timeTaken(entry) : "");
      setText(element(".hint", root), [reason(entry), ...remarks(entry)].join(" "));
      status.dataset.verdict = verdictOn(entry);
      progress.hidden = !isActive(entry);
      progress.value = entry.progress;
    }
  }

  return { root, update, dispose: () => surface.dispose() };
}
