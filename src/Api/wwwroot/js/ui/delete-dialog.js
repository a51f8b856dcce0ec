/** @import { Photo } from "../state/photos.js" */
import { nameOf } from "../state/store.js";
import { element, find, setText } from "./dom.js";
import { count } from "./words.js";

const dialog = find("#delete-dialog", HTMLDialogElement);

/** @param {Photo[]} photos @returns {Promise<boolean>} */
export function confirmDeletion(photos) {
  const only = photos.length === 1 ? photos[0] : undefined;
  setText(element("h2", dialog), only ? "Delete this photograph?" : "Delete them all?");
  setText(element(".name", dialog), only ? nameOf(only.chosen) : count(photos.length, "photograph"));
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue === "delete")));
}
