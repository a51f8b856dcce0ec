// Options that are set once: for every photograph that is added, and at a press for the batch on show.

/** @import { TextOptions } from "../state/options.js" */
/** @import { Photo } from "../state/photos.js" */
import { read, write } from "../api/storage.js";
import { applyOptions } from "../state/batches.js";
import { noteOn } from "../state/notes.js";
import { asText, optionsOf } from "../state/options.js";
import { changed } from "../state/store.js";
import { element, find, setText } from "./dom.js";
import { onSubmit } from "./notices.js";
import { addCommonFields, complaintAbout, fillForm, readForm, requireValid } from "./option-forms.js";

const root = element("#shared");
const form = find("form", HTMLFormElement, root);

/** The batch whose options the form shows. Without one, it shows this tab's. @type {string | undefined} */
let shownBatch;

/** What the form was last filled from. Until that changes, it keeps the user's edits. */
let source = "";

addCommonFields(form, "shared");
onSubmit(form, () => shownBatch && applyOptions(shownBatch, sharedOptions()));
form.oninput = () => {
  // They last as long as the tab, so that last month's choice does not shape today's photographs.
  if (!shownBatch && !complaintAbout(form)) {
    write("sessionStorage", "shared", JSON.stringify(sharedOptions()));
  }

  changed();
};

/** Throws if a value is out of range. */
export function sharedOptions() {
  requireValid(form);
  return typed();
}

/** @param {boolean} isShown @param {string | undefined} batch The one whose page is on show. @param {Photo[]} photos Its photographs. */
export function showSharedOptions(isShown, batch, photos) {
  // Version 1.0 did not note a batch's options.
  const applied = batch && (noteOn(batch).options ?? (photos[0] ? optionsOf(photos[0].chosen) : {}));
  const latestSource = JSON.stringify([isShown, batch, applied]);
  if (source !== latestSource) {
    source = latestSource;
    fillForm(form, applied || JSON.parse(read("sessionStorage", "shared") ?? "{}"));
  }

  shownBatch = batch;
  root.hidden = !isShown;
  element("#apply-to-all").hidden = !batch;
  setText(element("#shared-error"), complaintAbout(form));
  setText(element("summary small", root), applied ? describeBatch(applied, photos) : complaintAbout(form) || describe(typed()));
}

/** The form has no field for a file. */
const typed = () => /** @type {TextOptions} */ (readForm(form));

/** @param {TextOptions} options */
function describe(options) {
  const set = Object.keys(typed()).filter((name) => options[name]);
  return set.map((name) => `${name} ${options[name]}`).join(" · ") || "All automatic";
}

/** @param {TextOptions} applied @param {Photo[]} photos */
function describeBatch(applied, photos) {
  const waiting = photos.filter(({ id, chosen }) => noteOn(id).order && chosen.status !== "refused").length;
  const isEdited = Object.entries(typed()).some(([name, value]) => asText(value) !== asText(applied[name]));
  return describe(applied) + (isEdited ? " (your changes are not applied yet)" : waiting > 0 ? ` (${waiting} still to start)` : "");
}
