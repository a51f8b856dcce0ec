// The ways in: pick or drop files or a folder, paste, or try a sample. Work starts at once.

/** @import { Haul } from "./folders.js" */
import { ApiError } from "../api/error.js";
import { addNote } from "../state/notes.js";
import { go } from "../state/route.js";
import { addUpload, newId } from "../state/uploads.js";
import { sharedOptions } from "./batch-options.js";
import { element, find } from "./dom.js";
import { picturesAmong, readDrop } from "./folders.js";
import { onPress, report, tell } from "./notices.js";
import { count } from "./words.js";

export function setUpIntake() {
  attachPicker("#picker", "[data-pick]", (files) => ({ files, skipped: 0 }));
  attachPicker("#folder-picker", "#pick-folder", picturesAmong);
  addEventListener("paste", (event) => start({ files: [...(event.clipboardData?.files ?? [])], skipped: 0 }));
  for (const button of element("#samples").querySelectorAll("button")) {
    onPress(button, async () => start({ files: [await sample(find("img", HTMLImageElement, button).src)], skipped: 0 }));
  }

  acceptDrops();
}

/** @param {string} input @param {string} buttons @param {(files: File[]) => Haul} sift */
function attachPicker(input, buttons, sift) {
  const picker = find(input, HTMLInputElement);
  document.querySelectorAll(buttons).forEach((button) => button.addEventListener("click", () => picker.click()));
  picker.onchange = () => {
    start(sift([...(picker.files ?? [])]));
    picker.value = "";
  };
}

/** @param {Haul} haul */
function start({ files, skipped }) {
  const options = sharedOptions();
  const ids = files.map((file) => addUpload({ file, options }));
  if (ids.length > 1) {
    const batch = newId();
    addNote(ids, { batch });
    go({ page: "batch", ids: [batch] });
  } else if (ids.length === 1) {
    go({ page: "job", ids });
  }

  if (skipped > 0) {
    tell(`Skipped ${count(skipped, "file")} in the folder: not a photograph, or an earlier result.`);
  }
}

/** @param {string} address */
async function sample(address) {
  const response = await fetch(address).catch(() => undefined);
  if (!response?.ok) {
    throw ApiError.noAnswer();
  }

  return new File([await response.blob()], address.slice(address.lastIndexOf("/") + 1));
}

function acceptDrops() {
  const cover = element("#drop-cover");

  /** @param {DragEvent} event */
  const hasFiles = (event) => event.dataTransfer?.types.includes("Files");

  /** @param {DragEvent} event */
  const invite = (event) => {
    if (hasFiles(event)) {
      event.preventDefault();
      cover.hidden = false;
    }
  };

  // A drop counts only if the last of these was cancelled.
  addEventListener("dragenter", invite);
  addEventListener("dragover", invite);

  // The cover fills the window, so leaving it is leaving the page.
  cover.ondragleave = () => (cover.hidden = true);
  addEventListener("drop", (event) => {
    cover.hidden = true;
    if (event.dataTransfer && hasFiles(event)) {
      event.preventDefault();
      readDrop(event.dataTransfer).then(start, report);
    }
  });
}
