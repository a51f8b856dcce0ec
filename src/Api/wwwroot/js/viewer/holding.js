// Holding something down shows the original: the key O, Space on the picture, a still finger or mouse on it, or the button.

import { MOST_DRIFT_PIXELS } from "./gestures.js";

const HOLD_MILLISECONDS = 300;

/**
 * @param {HTMLElement} frame
 * @param {HTMLElement} button
 * @param {{ isAllowed: () => boolean, isFrameFree: () => boolean, onHold: (isHeld: boolean) => void }} viewer
 *   The frame is free while no tool wants its presses.
 */
export function attachHolding(frame, button, { isAllowed, isFrameFree, onHold }) {
  let timer = 0;
  let isHeld = false;
  let start = { clientX: 0, clientY: 0 };

  const hold = () => onHold((isHeld = true));
  const release = () => {
    clearTimeout(timer);
    if (isHeld) {
      onHold((isHeld = false));
    }
  };

  /** @param {KeyboardEvent} event */
  const isHoldKey = ({ key, target, ctrlKey, metaKey, altKey }) => {
    const isOnPicture = target instanceof Node && frame.contains(target) && isFrameFree();
    const isTyping = target instanceof Element && target.matches("input:not([type=range], [type=checkbox], [type=radio]), select");
    const isLetter = key.toLowerCase() === "o" && !isTyping && !ctrlKey && !metaKey && !altKey;
    return isLetter || (key === " " && isOnPicture) || ((key === " " || key === "Enter") && target === button);
  };

  addEventListener("keydown", (event) => {
    if (isAllowed() && isHoldKey(event)) {
      event.preventDefault();
      hold();
    }
  });
  addEventListener("keyup", (event) => isHoldKey(event) && release());

  button.addEventListener("pointerdown", hold);
  frame.addEventListener("pointerdown", (event) => {
    release();
    start = event;
    if (event.isPrimary && event.button === 0 && isFrameFree()) {
      timer = setTimeout(hold, HOLD_MILLISECONDS);
    }
  });
  frame.addEventListener("pointermove", ({ buttons, clientX, clientY }) => {
    if (buttons && Math.hypot(clientX - start.clientX, clientY - start.clientY) > MOST_DRIFT_PIXELS) {
      release();
    }
  });
  ["pointerup", "pointercancel", "blur"].forEach((type) => addEventListener(type, release));

  // A long touch would open a menu.
  [frame, button].forEach((target) => target.addEventListener("contextmenu", (event) => isHeld && event.preventDefault()));
}
