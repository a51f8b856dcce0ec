// A card for each photograph, newest first.

/** @import { Photo } from "../state/photos.js" */
import { hasOlderJobs, loadMoreJobs } from "../state/jobs.js";
import { erasePhotos, inFull } from "../state/photos.js";
import { addressOf } from "../state/route.js";
import { changed, isActive, isUpload, nameOf } from "../state/store.js";
import { verdictOn } from "../state/verdict.js";
import { confirmDeletion } from "./delete-dialog.js";
import { copyOf, element, find, keyedList, setAttribute, setText } from "./dom.js";
import { onPress } from "./notices.js";
import { thumbnailIn } from "./thumbnail.js";
import { headline, variant, when } from "./words.js";

// Making two hundred cards at once would freeze the page for a second.
const MOST_NEW_CARDS = 12;

const section = element("#history");
const older = element("#older");
const list = element(".cards", section);
const showCards = keyedList(list, createCard);

/** @type {string | undefined} */
let openId;

onPress(older, loadMoreJobs);

/** @param {Photo[]} photos @param {string | undefined} open The id of the one on show. @param {string | undefined} batch Theirs. */
export function showHistory(photos, open, batch) {
  openId = open;
  older.hidden = Boolean(batch) || !hasOlderJobs();
  section.hidden = photos.length === 0 && older.hidden && !batch;
  element("#show-all").hidden = !batch;
  setText(element("h2", section), batch ? "This batch" : "Your photographs");
  showCards(photos.slice(0, list.children.length + MOST_NEW_CARDS));
  if (list.children.length < photos.length) {
    setTimeout(changed);
  }
}

/** @param {Photo} photo */
function createCard(photo) {
  const root = copyOf("#history-card");
  const link = find("a", HTMLAnchorElement, root);
  const progress = find("progress", HTMLProgressElement, root);
  const status = element(".status", root);
  const about = element(".variant", root);
  const remove = element("button", root);
  const showThumbnail = thumbnailIn(find("img", HTMLImageElement, root));
  const name = nameOf(photo.chosen);

  link.title = isUpload(photo.chosen) ? name : `${name}, ${when(photo.chosen.createdAt)}`;
  setText(element(".name", root), name);
  remove.setAttribute("aria-label", `Delete ${name}`);
  onPress(remove, async () => (photo.versions.every(isUpload) || (await confirmDeletion([photo]))) && erasePhotos(await inFull([photo])));

  /** @param {Photo} latest */
  function update(latest) {
    const { id, versions, chosen } = (photo = latest);
    const active = versions.find(isActive);
    setAttribute(link, "href", addressOf({ page: "job", ids: [chosen.id] }));
    setAttribute(link, "aria-current", String(id === openId));
    setAttribute(status, "data-verdict", verdictOn(chosen));
    setText(status, headline(chosen));
    setText(about, versions.length > 1 ? `${versions.length} versions` : variant(chosen));
    setAttribute(progress, "value", String(active?.progress ?? 0));
    progress.toggleAttribute("hidden", !active);
    showThumbnail(chosen);
  }

  return { root, update };
}
