// The runs of one photograph: open any, and set any other against it.

/** @import { Photo } from "../state/photos.js" */
/** @import { Entry } from "../state/store.js" */
import { addressOf, replaceAddress } from "../state/route.js";
import { changed } from "../state/store.js";
import { verdictOn } from "../state/verdict.js";
import { copyOf, element, find, keyedList, setAttribute, setText } from "./dom.js";
import { thumbnailIn } from "./thumbnail.js";
import { headline, versionName } from "./words.js";

/** @typedef {{ id: string, version: Entry, name: string, isOpen: boolean }} Chip */

const root = element("#versions");
const against = find("#against", HTMLSelectElement);
const showChips = keyedList(element("ul", root), createChip);
const showChoices = keyedList(against, () => {
  const option = new Option();
  return { root: option, update: (/** @type {{ id: string, name: string }} */ { id, name }) => setChoice(option, id, name) };
});

let openId = "";

against.onchange = () => open(openId, against.value);

/** @param {Photo} photo @param {Entry} shown @param {Entry | undefined} other The one that it is set against. */
export function showVersions({ versions }, shown, other) {
  const chips = versions.map((version) => ({ id: version.id, version, name: versionName(version, versions), isOpen: version === shown }));
  const others = chips.filter(({ version, isOpen }) => version.status === "succeeded" && !isOpen);
  const isNews = shown.id !== openId;
  openId = shown.id;
  root.hidden = versions.every((version) => version === shown);
  showChips(root.hidden ? [] : chips);
  showChoices([{ id: "", name: "The original" }, ...others]);
  against.value = other?.id ?? "";

  const list = element("ul", root);
  const current = list.querySelector("[aria-current=true]");
  if (isNews && current instanceof HTMLElement) {
    list.scrollLeft = current.offsetLeft + (current.offsetWidth - list.clientWidth) / 2;
  }
}

/** It is not a move to another page, so the control keeps its focus and the page its scroll. @param {string} id @param {string} otherId */
function open(id, otherId) {
  replaceAddress({ page: "job", ids: otherId && otherId !== id ? [id, otherId] : [id] });
  changed();
}

/** @param {HTMLOptionElement} option @param {string} id @param {string} name */
function setChoice(option, id, name) {
  setAttribute(option, "value", id);
  setText(option, name);
}

/** @param {Chip} chip */
function createChip({ id }) {
  const item = copyOf("#version-chip");
  const link = find("a", HTMLAnchorElement, item);
  const status = element(".status", item);
  const showThumbnail = thumbnailIn(find("img", HTMLImageElement, item));
  link.href = addressOf({ page: "job", ids: [id] });
  link.onclick = (event) => {
    if (!event.ctrlKey && !event.metaKey && !event.shiftKey) {
      event.preventDefault();
      open(id, against.value);
    }
  };

  /** @param {Chip} chip */
  function update({ version, name, isOpen }) {
    setAttribute(link, "aria-current", String(isOpen));
    setAttribute(status, "data-verdict", verdictOn(version));
    setText(element(".name", item), name);
    setText(status, headline(version));
    showThumbnail(version);
  }

  return { root: item, update };
}
