// The ways in: pick, drop, paste, or the sample. Work starts at once.

import { ApiError } from "../api/error.js";
import { go } from "../state/route.js";
import { addUpload } from "../state/uploads.js";
import { element, find } from "./dom.js";
import { onPress } from "./notices.js";

export function setUpIntake() {
  const picker = find("#picker", HTMLInputElement);
  document.querySelectorAll("[data-pick]").forEach((button) => button.addEventListener("click", () => picker.click()));
  picker.onchange = () => {
    start([...(picker.files ?? [])]);
    picker.value = "";
  };

  addEventListener("paste", (event) => start([...(event.clipboardData?.files ?? [])]));
  onPress(element("#sample"), async () => start([await sample()]));
  acceptDrops();
}

/** @param {File[]} files */
function start(files) {
  const [first] = files.map((file) => addUpload(file));
  if (first) {
    go({ page: "job", ids: [first] });
  }
}

async function sample() {
  const response = await fetch("shaken.jpg").catch(() => undefined);
  if (!response?.ok) {
    throw ApiError.noAnswer();
  }

  return new File([await response.blob()], "shaken.jpg");
}

function acceptDrops() {
  const cover = element("#drop-cover");

  /** @param {DragEvent} event */
  const hasFiles = (event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (hasFiles(event)) {
      event.preventDefault();
      cover.hidden = false;
    }
  });

  // The cover fills the window, so leaving it is leaving the page.
  cover.ondragleave = () => (cover.hidden = true);
  addEventListener("drop", (event) => {
    cover.hidden = true;
    if (hasFiles(event)) {
      event.preventDefault();
      start([...(event.dataTransfer?.files ?? [])]);
    }
  });
}
