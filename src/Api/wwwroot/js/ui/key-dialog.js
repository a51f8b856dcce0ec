// Asks for a key when the service wants one, and checks it before keeping it.

import { hasStatus, messageOf } from "../api/error.js";
import { currentKey, forgetKey, onForgottenElsewhere } from "../api/key.js";
import { isWaitingForKey, onObstacles } from "../api/patience.js";
import * as outbox from "../state/outbox.js";
import { currentOwner, enterKey, loadAfresh, signedIn } from "../state/owner.js";
import { isActive, uploads } from "../state/store.js";
import { element, find, setText } from "./dom.js";
import { onPress, onSubmit } from "./notices.js";
import { count } from "./words.js";

const dialog = find("#key-dialog", HTMLDialogElement);
const form = find("form", HTMLFormElement, dialog);
const input = find("#key", HTMLInputElement);
const opener = element("#open-key");
const forget = element("#forget-key");

export function setUpKeyDialog() {
  opener.hidden = !currentKey();
  opener.onclick = element("#key-needed button").onclick = () => open("");
  element("#close-key").onclick = () => dialog.close();
  onPress(forget, async () => {
    forgetKey();
    await outbox.clear();
    loadAfresh();
  });
  onForgottenElsewhere(() => {
    outbox.abandon();
    loadAfresh();
  });
  onSubmit(form, async () => {
    try {
      await enterKey(input.value.trim(), find("#remember-key", HTMLInputElement).checked);
      dialog.close();
    } catch (error) {
      setText(element("#key-error"), complaintAbout(error));
      input.select();
    }
  });
  dialog.addEventListener("close", () => (input.value = ""));

  // Each call that is refused asks once, so the dialog can be closed and stay closed.
  const asked = new WeakSet();
  onObstacles((obstacles) => {
    element("#key-needed").hidden = !isWaitingForKey();
    for (const refusal of obstacles.filter((error) => error.needsKey && !asked.has(error))) {
      asked.add(refusal);
      open(currentKey() ? complaintAbout(refusal) : "");
    }
  });
}

/** Photographs are taken only for a known owner, or they would go to whoever next enters a key. False if the user gives none. */
export async function askForOwner() {
  const dismissed = new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  if (currentOwner() === undefined && isWaitingForKey()) {
    open("");
  }

  await Promise.race([signedIn, dismissed]);
  return currentOwner() !== undefined;
}

/** @param {unknown} error */
const complaintAbout = (error) => (hasStatus(error, 401) ? "That key was refused. It may be mistyped, or have expired." : messageOf(error));

/** @param {string} complaint */
function open(complaint) {
  if (!dialog.open) {
    const unsent = [...uploads.values()].filter((upload) => upload.file && isActive(upload)).length;
    opener.hidden = false;
    forget.hidden = !currentKey();
    setText(element("#key-error"), complaint);
    setText(element("#key-unsent"), unsent > 0 ? `Forgetting the key also drops the ${count(unsent, "photograph")} not yet sent.` : "");
    dialog.showModal();
  }
}
