// What is done with many photographs at once: count them, find the blurred ones, download them, delete them.

/** @import { Photo } from "../state/photos.js" */
/** @import { Route } from "../state/route.js" */
import { canBeTicked, everyPhotoOf, findBlurred, isTicked, restoreTicked } from "../state/batches.js";
import { erasePhotos } from "../state/erasing.js";
import { hasOlderJobs, isListedBackTo, loadBackTo } from "../state/jobs.js";
import { idsInBatch, noteOn } from "../state/notes.js";
import { allPhotos, oldestJobOf } from "../state/photos.js";
import { addressOf, go } from "../state/route.js";
import { isActive } from "../state/store.js";
import { verdictOn } from "../state/verdict.js";
import { showSharedOptions } from "./batch-options.js";
import { confirmDeletion } from "./delete-dialog.js";
import { element, find, setAttribute, setText } from "./dom.js";
import { downloadAll } from "./download-all.js";
import { onPress, tell } from "./notices.js";
import { count, VERDICTS } from "./words.js";

const progress = find("#batch-progress", HTMLProgressElement);
const tallies = Object.entries(VERDICTS).map(([verdict, name]) => {
  const item = Object.assign(document.createElement("li"), { className: "status" });
  item.dataset.verdict = verdict;
  element("#tally").append(item);
  return { verdict, item, name: name.toLowerCase() };
});

let shown = { photos: /** @type {Photo[]} */ ([]), batch: /** @type {string | undefined} */ (undefined) };

onPress(element("#download-all"), async () => downloadAll(await everyPhoto()));
onPress(element("#delete-all"), deleteAll);
onPress(element("#find-blurred"), () => shown.batch && findBlurred(shown.batch));
onPress(element("#restore-ticked"), () =>
  shown.batch && shown.photos.some(isTicked) ? restoreTicked(shown.batch) : tell("Tick the photographs that should be restored."),
);

/** @param {Photo[]} photos Those listed. @param {string | undefined} batch Theirs, if they are one. @param {Route["page"]} page */
export function showBatch(photos, batch, page) {
  const onShow = page === "batch" && photos.length > 0 ? batch : undefined;
  shown = { photos, batch };
  element("#batch").hidden = page !== "batch";
  element("#to-batch").hidden = !batch;
  element("#for-all").hidden = photos.length < (onShow ? 1 : 2);
  setAttribute(element("#to-batch"), "href", addressOf({ page: "batch", ids: [batch ?? ""] }));
  if (page === "batch") {
    const [title, about] = introduce(batch, photos);
    setText(element("#batch h1"), title);
    setText(element("#batch p"), about);
  }

  showSharedOptions(page === "welcome" || Boolean(onShow), onShow, photos);
  showChoice(onShow, photos);
  showTally(photos, batch);
}

/** @param {string | undefined} batch Undefined if this browser has no note of it. @param {Photo[]} photos @returns {[string, string]} */
function introduce(batch, photos) {
  if (!batch) {
    const about = "Only the browser that made a batch knows what belongs to it. Any photographs that are yours are all listed below.";
    return ["This batch is not known here", about];
  }

  if (photos.length > 0) {
    return [`A batch of ${count(photos.length, "photograph")}`, ""];
  }

  return isListedBackTo(oldestJobOf(idsInBatch(batch)) ?? batch)
    ? ["This batch is empty", "Its photographs were deleted, their time ran out, or they were sent with another key."]
    : ["A batch", ""];
}

/** @param {string | undefined} batch @param {Photo[]} photos */
function showChoice(batch, photos) {
  const isSorted = Boolean(batch && noteOn(batch).isSorted);
  const [checked, ticked] = [photos.filter((photo) => photo.checked), photos.filter(isTicked)];
  const blurred = checked.filter((photo) => photo.checked?.check?.verdict === "blurred");
  const found = `${blurred.length} of the ${checked.length} checked ${blurred.length === 1 ? "is" : "are"} blurred.`;
  element("#find-blurred").hidden = !batch || isSorted;
  element("#choice").hidden = !isSorted;
  element("#restore-ticked").hidden = !photos.some(canBeTicked);
  setText(element("#choice p"), checked.length > 0 ? `${found} The most blurred come first.` : "None is checked yet.");
  setText(element("#restore-ticked"), `Restore the ${ticked.length} ticked`);
}

/** @param {Photo[]} photos @param {string | undefined} batch */
function showTally(photos, batch) {
  const verdicts = photos.map((photo) => verdictOn(photo.chosen));
  for (const { verdict, item, name } of tallies) {
    const number = verdicts.filter((each) => each === verdict).length;
    item.hidden = number === 0;
    setText(item, `${number} ${name}`);
  }

  setText(element("#tally-reach"), !batch && hasOlderJobs() ? `among the newest ${photos.length}` : "");
  progress.hidden = !batch || !verdicts.includes("working");
  progress.value = photos.reduce((sum, photo) => sum + shareDone(photo), 0) / Math.max(photos.length, 1);
}

/** @param {Photo} photo */
const shareDone = ({ chosen }) => (chosen.status === "running" ? chosen.progress : Number(!isActive(chosen)));

/** The list may end in "Show older", and "all" means those too. */
async function everyPhoto() {
  if (shown.batch) {
    return everyPhotoOf(shown.batch);
  }

  await loadBackTo();
  return allPhotos();
}

async function deleteAll() {
  const photos = await everyPhoto();
  if (await confirmDeletion(photos)) {
    const address = location.hash;
    await erasePhotos(photos);
    if (location.hash === address) {
      go({ page: "welcome", ids: [] });
    }
  }
}
