// Chromium ends a flick with an unseen fling that swallows the next tap, whatever `touch-action` says, unless its moves are cancelled.

const LEAST_SIDEWAYS_PIXELS = 5;

/** Cancels the moves of every touch on the frame but one that scrolls the page. @param {HTMLElement} frame */
export function preventFlings(frame) {
  let start = { clientX: 0, clientY: 0 };
  let isOurs = false;

  /** @param {TouchEvent} event */
  const begin = (event) => {
    start = event.changedTouches[0] ?? start;
    isOurs = event.touches.length > 1 || event.composedPath().some(forbidsScrolling);
  };

  /** @param {TouchEvent} event */
  const move = (event) => {
    const { clientX, clientY } = event.changedTouches[0] ?? start;
    isOurs ||= Math.abs(clientX - start.clientX) > Math.max(Math.abs(clientY - start.clientY), LEAST_SIDEWAYS_PIXELS);
    if (isOurs && event.cancelable) {
      event.preventDefault();
    }
  };

  frame.addEventListener("touchstart", begin, { passive: true });
  frame.addEventListener("touchmove", move, { passive: false });
}

/** @param {EventTarget} target */
const forbidsScrolling = (target) => target instanceof Element && getComputedStyle(target).touchAction === "none";
