// Every upload and job, newest first.

/** @import { Entry } from "../state/store.js" */
import { erase, hasOlderJobs, loadMoreJobs } from "../state/jobs.js";
import { loadImage, previewLink } from "../state/links.js";
import { addressOf, currentRoute } from "../state/route.js";
import { allEntries, isActive, isUpload, nameOf } from "../state/store.js";
import { copyOf, element, find, keyedList, setText } from "./dom.js";
import { onPress, perform } from "./notices.js";
import { headline, tone, variant, when } from "./words.js";

const section = element("#history");
const older = element("#older");
const showCards = keyedList(element("ul", section), createCard);

/** @type {string | undefined} */
let openId;

onPress(older, loadMoreJobs);

export function showHistory() {
  const entries = allEntries();
  const active = entries.filter(isActive).length;
  const { page, ids } = currentRoute();
  openId = page === "job" ? ids[0] : undefined;
  section.hidden = entries.length === 0 && !hasOlderJobs();
  older.hidden = !hasOlderJobs();
  setText(element("#history-count"), active > 0 ? `${active} in progress` : "");
  showCards(entries);
}

/** @param {Entry} first */
function createCard(first) {
  const root = copyOf("#history-card");
  const link = find("a", HTMLAnchorElement, root);
  const image = find("img", HTMLImageElement, root);
  const progress = find("progress", HTMLProgressElement, root);
  const status = element(".status", root);
  const remove = element("button", root);

  link.href = addressOf({ page: "job", ids: [first.id] });
  link.title = isUpload(first) ? nameOf(first) : `${nameOf(first)}, ${when(first.createdAt)}`;
  setText(element(".name", root), nameOf(first));
  setText(element(".variant", root), variant(first));
  remove.setAttribute("aria-label", `Delete ${nameOf(first)}`);
  remove.onclick = async () => (isUpload(first) || (await confirmDeletion(first))) && perform(remove, () => erase(first));

  /** @param {Entry} entry */
  function update(entry) {
    link.setAttribute("aria-current", String(entry.id === openId));
    setText(status, headline(entry));
    status.dataset.tone = tone(entry);
    progress.hidden = !isActive(entry);
    progress.value = entry.progress;
    if (entry.status === "succeeded" && image.hidden) {
      image.hidden = false;
      void loadImage(image, entry, previewLink("result"));
    }
  }

  return { root, update };
}

/** @param {Entry} entry @returns {Promise<boolean>} */
function confirmDeletion(entry) {
  const dialog = find("#delete-dialog", HTMLDialogElement);
  setText(element(".name", dialog), nameOf(entry));
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue === "delete")));
}
