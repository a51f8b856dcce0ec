// api/ talks to the service, state/ holds what the page knows, and ui/ and viewer/ show it.

import { patiently } from "./api/patience.js";
import { followJobs } from "./state/follow.js";
import { loadMoreJobs, refresh } from "./state/jobs.js";
import { replaceAddress, currentRoute } from "./state/route.js";
import { changed, entryOf, forget, nameOf, onChange } from "./state/store.js";
import { resumeUploads } from "./state/uploads.js";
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

function render() {
  const route = currentRoute();
  const entries = route.ids.flatMap((id) => entryOf(id) ?? []);
  const focused = document.activeElement;
  replaceAddress(route);
  route.ids.filter((id) => !entryOf(id) && !fetching.has(id)).forEach(fetchJob);

  document.title = entries[0] ? `${nameOf(entries[0])} · Deblur` : "Deblur";
  document.body.dataset.page = route.page;
  element("#welcome").hidden = route.page !== "welcome";
  showJobPage(route.page === "job" ? entries[0] : undefined);
  showComparePage(route.page === "compare" ? entries : []);
  showHistory();

  // A keyboard or screen reader goes on from the heading when the page changes, or when its control has gone.
  if (hasNavigated || focused?.getClientRects().length === 0) {
    const heading = document.querySelector("main > :not([hidden]) h1");
    if (heading instanceof HTMLElement) {
      heading.focus({ preventScroll: true });
    }
  }

  hasNavigated = false;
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

// Uploads come first, because the address may name one.
await resumeUploads();
onChange(render);
render();
loadMoreJobs().catch(report);
void followJobs(report);
