// api/ talks to the service, state/ holds what the page knows, and ui/ and viewer/ show it.

/** @import { Photo } from "./state/photos.js" */
import { onObstacles, patiently } from "./api/patience.js";
import { photosOf } from "./state/batches.js";
import { eraseWhatIsNoted } from "./state/erasing.js";
import { followJobs } from "./state/follow.js";
import { isListedBackTo, loadBackTo, loadFirstJobs, refresh } from "./state/jobs.js";
import { photoIdOf } from "./state/lineage.js";
import { idsInBatch, noteOn } from "./state/notes.js";
import { carryOutOrders } from "./state/orders.js";
import { currentOwner, signedIn } from "./state/owner.js";
import { allPhotos, oldestJobOf } from "./state/photos.js";
import { replaceAddress, currentRoute } from "./state/route.js";
import { changed, entryOf, forget, nameOf, onChange } from "./state/store.js";
import { resumeUploads } from "./state/uploads.js";
import { showBatch } from "./ui/batch.js";
import { showComparePage } from "./ui/compare-page.js";
import { element } from "./ui/dom.js";
import { showHistory } from "./ui/history.js";
import { setUpIntake } from "./ui/intake.js";
import { showJobPage } from "./ui/job-page.js";
import { setUpKeyDialog } from "./ui/key-dialog.js";
import { report } from "./ui/notices.js";

/** Jobs that the address names and that are being fetched. @type {Set<string>} */
const fetching = new Set();
let hasNavigated = false;
let isListing = false;

function update() {
  const photos = allPhotos();
  render(photos);
  eraseWhatIsNoted().catch(report);
  carryOutOrders(photos).catch(report);
}

/** @param {Photo[]} photos */
function render(photos) {
  const route = currentRoute();
  const jobIds = route.page === "batch" ? [] : route.ids;
  const entries = jobIds.flatMap((id) => entryOf(id) ?? []);
  const focused = document.activeElement;
  replaceAddress(route);
  jobIds.filter((id) => !entryOf(id) && !fetching.has(id)).forEach(fetchJob);

  // A photograph of a batch is shown among the others of that batch.
  const openId = entries[0] && photoIdOf(entries[0]);
  const open = photos.find((photo) => photo.id === openId);
  const named = route.page === "batch" ? route.ids[0] : openId && noteOn(openId).batch;
  const members = named ? idsInBatch(named) : [];
  const batch = members.length > 0 ? named : undefined;
  const listed = batch ? photosOf(batch, photos) : photos;
  void completeList(batch ? members : openId ? [openId] : []);

  document.title = entries[0] ? `${nameOf(entries[0])} · Deblur` : "Deblur";
  document.body.dataset.page = route.page;
  element("#welcome").hidden = route.page !== "welcome";
  showJobPage(route.page === "job" ? open : undefined, entries, listed);
  showComparePage(route.page === "compare" ? open : undefined, entries);
  showBatch(listed, batch, route.page);
  showHistory(listed, openId, batch);

  // A keyboard or screen reader goes on from the heading when the page changes, or when its control has gone.
  if (hasNavigated || focused?.getClientRects().length === 0) {
    const heading = document.querySelector("main > :not([hidden]) h1");
    if (heading instanceof HTMLElement) {
      heading.focus({ preventScroll: true });
    }
  }

  hasNavigated = false;
}

/** Reads the list of jobs far enough back to hold every version of some photographs. @param {string[]} photoIds */
async function completeList(photoIds) {
  const oldest = oldestJobOf(photoIds);
  if (oldest && !isListedBackTo(oldest) && !isListing) {
    isListing = true;
    await loadBackTo(oldest).catch(report);
    isListing = false;
  }
}

/** @param {string} id */
async function fetchJob(id) {
  fetching.add(id);
  try {
    await patiently(() => refresh(id));
  } catch (error) {
    forget(id);
    report(error);
  } finally {
    fetching.delete(id);
  }
}

addEventListener("hashchange", () => {
  hasNavigated = true;
  scrollTo(0, 0);
  changed();
});

setUpKeyDialog();
setUpIntake();

onObstacles(() => {
  // Until the service says whose page this is, there is only the welcome to show.
  element("#welcome").hidden &&= currentOwner() !== undefined;
  changed();
});
await signedIn.catch(report);

// Uploads come first, because the address may name one.
await resumeUploads();
onChange(update);
update();
loadFirstJobs().catch(report);
void followJobs(report);
