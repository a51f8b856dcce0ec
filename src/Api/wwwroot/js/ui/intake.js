// The ways in: pick or drop files or a folder, paste, or try a sample. Work starts at once.

/** @import { Haul } from "./folders.js" */
import { ApiError, messageOf } from "../api/error.js";
import { addBatch } from "../state/batches.js";
import { go } from "../state/route.js";
import { addUpload } from "../state/uploads.js";
import { sharedOptions } from "./batch-options.js";
import { element, find } from "./dom.js";
import { inChosenFolder, loose, readDrop } from "./folders.js";
import { askForOwner } from "./key-dialog.js";
import { onPress, report, tell } from "./notices.js";
import { count } from "./words.js";

export function setUpIntake() {
  attachPicker("#picker", "[data-pick]", loose);
  attachPicker("#folder-picker", "#pick-folder", inChosenFolder);

  // Some browsers take an empty folder for no choice at all.
  element("#folder-picker").oncancel = () => tell("Nothing was added: no folder was chosen, or it is empty.");
  addEventListener("paste", ({ clipboardData }) => clipboardData?.files.length && start(loose([...clipboardData.files])));
  for (const button of element("#samples").querySelectorAll("button")) {
    onPress(button, async () => start(loose([await sample(find("img", HTMLImageElement, button).src)])));
  }

  acceptDrops();
}

/** @param {string} input @param {string} buttons @param {(files: File[]) => Haul} sift */
function attachPicker(input, buttons, sift) {
  const picker = find(input, HTMLInputElement);
  document.querySelectorAll(buttons).forEach((button) => button.addEventListener("click", () => picker.click()));
  picker.onchange = () => {
    void start(sift([...(picker.files ?? [])]));
    picker.value = "";
  };
}

/** @param {Haul} haul */
async function start({ found, skipped }) {
  const aboutSkipped = skipped > 0 ? `Skipped ${count(skipped, "file")} in the folder: not a photograph, or an earlier result.` : "";
  try {
    if (found.length === 0) {
      throw new Error(`The folder has no photographs. ${aboutSkipped}`);
    }

    if (!(await askForOwner())) {
      throw new Error("This service needs a key first.");
    }

    send(found);
    tell(aboutSkipped);
  } catch (error) {
    tell(`Nothing was added. ${messageOf(error)}`);
  }
}

/** @param {Haul["found"]} found */
function send(found) {
  const options = sharedOptions();
  const ids = found.map((picture) => addUpload({ ...picture, options }));
  go(ids.length > 1 ? { page: "batch", ids: [addBatch(ids, options)] } : { page: "job", ids });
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
