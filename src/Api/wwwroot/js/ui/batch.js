// What is done with many photographs at once: count them, give them options, download them, delete them.

/** @import { Photo } from "../state/photos.js" */
/** @import { Route } from "../state/route.js" */
import { downloadZip } from "../state/downloads.js";
import { loadBackTo } from "../state/jobs.js";
import { allPhotos, erasePhotos, inFull } from "../state/photos.js";
import { redo } from "../state/rerun.js";
import { addressOf, go } from "../state/route.js";
import { isActive, withResults } from "../state/store.js";
import { verdictOn } from "../state/verdict.js";
import { sharedOptions } from "./batch-options.js";
import { confirmDeletion } from "./delete-dialog.js";
import { element, find, setAttribute, setText } from "./dom.js";
import { onPress, onSubmit, tell } from "./notices.js";
import { count, VERDICTS } from "./words.js";

const progress = find("#batch-progress", HTMLProgressElement);
const tallies = Object.entries(VERDICTS).map(([verdict, name]) => {
  const item = Object.assign(document.createElement("li"), { className: "status" });
  item.dataset.verdict = verdict;
  element("#tally").append(item);
  return { verdict, item, name: name.toLowerCase() };
});

let shown = { photos: /** @type {Photo[]} */ ([]), isBatch: false };

onPress(element("#download-all"), downloadAll);
onPress(element("#delete-all"), deleteAll);
onSubmit(find("#shared form", HTMLFormElement), applyOptions);

/** @param {Photo[]} photos Those listed. @param {string | undefined} batch Theirs, if they are one. @param {Route["page"]} page */
export function showBatch(photos, batch, page) {
  shown = { photos, isBatch: Boolean(batch) };
  element("#batch").hidden = page !== "batch";
  element("#shared").hidden = page !== "batch" && page !== "welcome";
  element("#apply-to-all").hidden = page !== "batch";
  element("#to-batch").hidden = !batch;
  element("#for-all").hidden = photos.length < (page === "batch" ? 1 : 2);
  setAttribute(element("#to-batch"), "href", addressOf({ page: "batch", ids: [batch ?? ""] }));
  setText(element("#batch h1"), `A batch of ${count(photos.length, "photograph")}`);

  const verdicts = photos.map((photo) => verdictOn(photo.chosen));
  for (const { verdict, item, name } of tallies) {
    const number = verdicts.filter((each) => each === verdict).length;
    item.hidden = number === 0;
    setText(item, `${number} ${name}`);
  }

  progress.hidden = !batch || !verdicts.includes("working");
  progress.value = photos.reduce((sum, photo) => sum + shareDone(photo), 0) / Math.max(photos.length, 1);
}

/** @param {Photo} photo */
const shareDone = ({ chosen }) => (chosen.status === "running" ? chosen.progress : Number(!isActive(chosen)));

/** The list may end in "Show older", and "all" means those too. */
async function everyPhoto() {
  if (shown.isBatch) {
    return inFull(shown.photos);
  }

  await loadBackTo();
  return allPhotos();
}

async function downloadAll() {
  const chosen = (await everyPhoto()).map((photo) => photo.chosen).reverse();
  const results = withResults(chosen);
  await downloadZip(results);
  if (results.length === 0) {
    tell("There is no result to download.");
  } else if (chosen.some(isActive)) {
    tell(`The ZIP holds ${count(results.length, "photograph")}, and lacks the ${chosen.filter(isActive).length} still in progress.`);
  }
}

async function deleteAll() {
  const photos = await everyPhoto();
  if (await confirmDeletion(photos)) {
    await erasePhotos(photos);
    go({ page: "welcome", ids: [] });
  }
}

async function applyOptions() {
  const options = sharedOptions();
  for (const { chosen } of shown.isBatch ? (await everyPhoto()).reverse() : []) {
    await redo(chosen, options);
  }
}
