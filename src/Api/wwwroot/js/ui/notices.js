// Says what went wrong, and what the page is waiting for.

import { codeOf, messageOf } from "../api/error.js";
import { onObstacles } from "../api/patience.js";
import { element, setText } from "./dom.js";
import { plainRefusal } from "./refusals.js";

const notice = element("#notice");
const outage = element("#outage");

element("button", notice).onclick = () => (notice.hidden = true);

onObstacles((obstacles) => {
  const obstacle = obstacles.find((error) => error.isTemporary);
  outage.hidden = !obstacle;
  setText(outage, obstacle ? `${plainRefusal(obstacle.code, obstacle.message)} Nothing is lost, and the page keeps trying.` : "");
});

/** @param {unknown} error */
export const report = (error) => tell(plainRefusal(codeOf(error), messageOf(error)));

/** @param {string} text An empty one takes the last away. */
export function tell(text) {
  notice.hidden = !text;
  setText(element("p", notice), text);
}

/**
 * Runs what a control asks for, once at a time, and reports a failure. The control is not disabled, as that would take its focus.
 * @param {HTMLElement} control
 * @param {() => unknown} action
 */
export async function perform(control, action) {
  if (control.getAttribute("aria-disabled") === "true") {
    return;
  }

  notice.hidden = true;
  control.setAttribute("aria-disabled", "true");
  try {
    await action();
  } catch (error) {
    report(error);
  } finally {
    control.removeAttribute("aria-disabled");
  }
}

/** @param {HTMLElement} button @param {() => unknown} action */
export const onPress = (button, action) => button.addEventListener("click", () => perform(button, action));

/** @param {HTMLFormElement} form @param {() => unknown} action */
export function onSubmit(form, action) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    void perform(element("[type=submit]", form), action);
  });
}
