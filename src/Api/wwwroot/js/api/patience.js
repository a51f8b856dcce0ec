// Rides out a lost connection, a busy service and a missing key.

import { ApiError } from "./error.js";

const LONGEST_PAUSE_SECONDS = 8;

/** What each waiting call is held up by. @type {Map<symbol, ApiError>} */
const waiting = new Map();
const events = new EventTarget();

/** Ends every pause at once. */
export const retryNow = () => events.dispatchEvent(new Event("retry"));
addEventListener("online", retryNow);

export const isWaitingForKey = () => [...waiting.values()].some((error) => error.needsKey);

/** @param {(obstacles: ApiError[]) => void} listener */
export const onObstacles = (listener) => events.addEventListener("change", () => listener([...waiting.values()]));

/**
 * Repeats a call until it succeeds, or fails for a reason that waiting will not cure.
 * @template T
 * @param {() => Promise<T>} call
 * @returns {Promise<T>}
 */
export async function patiently(call) {
  const ticket = Symbol();
  try {
    for (let failures = 0; ; failures++) {
      try {
        return await call();
      } catch (error) {
        if (!(error instanceof ApiError && (error.isTemporary || error.needsKey))) {
          throw error;
        }

        waiting.set(ticket, error);
        events.dispatchEvent(new Event("change"));
        await pauseAfter(error, failures);
      }
    }
  } finally {
    if (waiting.delete(ticket)) {
      events.dispatchEvent(new Event("change"));
    }
  }
}

/** @param {ApiError} error @param {number} failures */
function pauseAfter(error, failures) {
  return new Promise((resolve) => {
    events.addEventListener("retry", resolve, { once: true });
    if (!error.needsKey) {
      setTimeout(resolve, 1000 * Math.max(error.retrySeconds, Math.min(2 ** failures, LONGEST_PAUSE_SECONDS)));
    }
  });
}
