// Asks for a key when the service wants one, and checks it before keeping it.

import { listJobs } from "../api/client.js";
import { hasStatus, messageOf } from "../api/error.js";
import { currentKey, setKey } from "../api/key.js";
import { onObstacles, retryNow } from "../api/patience.js";
import { startAfresh } from "../state/jobs.js";
import { element, find, setText } from "./dom.js";
import { onSubmit, report } from "./notices.js";

const dialog = find("#key-dialog", HTMLDialogElement);
const form = find("form", HTMLFormElement, dialog);
const input = find("#key", HTMLInputElement);
const opener = element("#open-key");
const forget = element("#forget-key");

export function setUpKeyDialog() {
  opener.hidden = !currentKey();
  opener.onclick = () => open("");
  element("#close-key").onclick = () => dialog.close();
  forget.onclick = () => adopt("");
  onSubmit(form, async () => {
    const key = input.value.trim();
    try {
      await listJobs({ limit: "1" }, key);
      adopt(key);
    } catch (error) {
      setText(element("#key-error"), complaintAbout(error));
      input.select();
    }
  });

  // Each call that is refused asks once, so the dialog can be closed and stay closed.
  const asked = new WeakSet();
  onObstacles((obstacles) => {
    for (const refusal of obstacles.filter((error) => error.needsKey && !asked.has(error))) {
      asked.add(refusal);
      open(currentKey() ? complaintAbout(refusal) : "");
    }
  });
}

/** @param {unknown} error */
const complaintAbout = (error) => (hasStatus(error, 401) ? "That key was refused. It may be mistyped, or have expired." : messageOf(error));

/** @param {string} complaint */
function open(complaint) {
  if (!dialog.open) {
    opener.hidden = false;
    forget.hidden = !currentKey();
    input.value = "";
    setText(element("#key-error"), complaint);
    dialog.showModal();
  }
}

/** @param {string} key */
function adopt(key) {
  setKey(key, find("#remember-key", HTMLInputElement).checked);
  dialog.close();
  retryNow();
  startAfresh().catch(report);
}
