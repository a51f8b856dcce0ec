// A card for each photograph, newest first.

/** @import { Photo } from "../state/photos.js" */
import { canBeTicked, isTicked } from "../state/batches.js";
import { erasePhotos } from "../state/erasing.js";
import { hasOlderJobs, loadMoreJobs } from "../state/jobs.js";
import { addNote, noteOn } from "../state/notes.js";
import { isCheck } from "../state/options.js";
import { loadVersionsOf } from "../state/photos.js";
import { addressOf } from "../state/route.js";
import { changed, isActive, isUpload, nameOf, pathOf } from "../state/store.js";
import { verdictOn } from "../state/verdict.js";
import { confirmDeletion } from "./delete-dialog.js";
import { copyOf, element, find, keyedList, setAttribute, setText } from "./dom.js";
import { onPress } from "./notices.js";
import { thumbnailIn } from "./thumbnail.js";
import { blurInBrief, headline, variant, when } from "./words.js";

// Making two hundred cards at once would freeze the page for a second.
const MOST_NEW_CARDS = 12;
const CARDS_ON_A_PAGE = 48;

const section = element("#history");
const older = element("#older");
const list = element(".cards", section);
const showCards = keyedList(list, createCard);

/** @type {string | undefined} */
let openId;
let mostCards = CARDS_ON_A_PAGE;

onPress(older, () => {
  mostCards += CARDS_ON_A_PAGE;
  changed();
  return loadMoreJobs();
});

/** @param {Photo[]} photos @param {string | undefined} open The id of the one on show. @param {string | undefined} batch Theirs. */
export function showHistory(photos, open, batch) {
  const wanted = batch ? photos : photos.slice(0, mostCards);
  openId = open;
  older.hidden = Boolean(batch) || (wanted.length === photos.length && !hasOlderJobs());
  section.hidden = photos.length === 0 && older.hidden && !batch;
  element("#show-all").hidden = !batch;
  setText(element("h2", section), batch ? "This batch" : "Your photographs");
  showCards(wanted.slice(0, list.children.length + MOST_NEW_CARDS));
  if (list.children.length < wanted.length) {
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
  const tick = find("input", HTMLInputElement, root);
  const path = pathOf(photo.chosen);
  const folder = path.split("/").at(-2);
  const name = [folder, nameOf(photo.chosen)].filter(Boolean).join("/");

  link.title = isUpload(photo.chosen) ? path : `${path}, ${when(photo.chosen.createdAt)}`;
  setText(element(".name", root), nameOf(photo.chosen));
  setText(element(".folder", root), folder ?? "");
  remove.setAttribute("aria-label", `Delete ${name}`);
  tick.setAttribute("aria-label", `Restore ${name}`);
  tick.onchange = () => addNote(photo.id, { isTicked: tick.checked });
  onPress(remove, async () => {
    if (photo.entries.every(isUpload) || (await confirmDeletion([photo]))) {
      await Promise.all([erasePhotos([photo]), loadVersionsOf([photo.id])]);
    }
  });

  /** @param {Photo} latest */
  function update(latest) {
    const { id, entries, chosen } = (photo = latest);
    const active = entries.find(isActive);
    setAttribute(link, "href", addressOf({ page: "job", ids: [chosen.id] }));
    setAttribute(link, "aria-current", String(id === openId));
    setAttribute(status, "data-verdict", verdictOn(chosen));
    setText(status, headline(chosen));
    setText(about, caption(photo));
    element(".tick", root).hidden = !canBeTicked(photo);
    tick.checked = isTicked(photo);
    setAttribute(progress, "value", String(active?.progress ?? 0));
    progress.toggleAttribute("hidden", !active);
    showThumbnail(chosen);
  }

  return { root, update };
}

/** In a sorted batch, it is what the photographs are sorted by. @param {Photo} photo */
function caption({ id, versions, chosen, checked }) {
  const { isSorted } = noteOn(noteOn(id).batch ?? "");
  if (checked?.check && (isSorted || isCheck(chosen))) {
    return blurInBrief(checked.check);
  }

  return versions.length > 1 ? `${versions.length} versions` : variant(chosen);
}
