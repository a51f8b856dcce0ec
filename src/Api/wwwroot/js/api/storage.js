// Web storage, which a browser may have switched off or filled up. The page then works on, and forgets at a reload.

/** @typedef {"localStorage" | "sessionStorage"} Area */

const PREFIX = "deblur.";

/** @param {Area} area @param {string} name */
export function read(area, name) {
  try {
    return window[area].getItem(PREFIX + name);
  } catch {
    return null;
  }
}

/** @param {Area} area @param {string} name @param {string} value An empty one removes the item. */
export function write(area, name, value) {
  try {
    if (value) {
      window[area].setItem(PREFIX + name, value);
    } else {
      window[area].removeItem(PREFIX + name);
    }
  } catch {
    // Nothing depends on it being kept.
  }
}

/** What follows `start` in each name of the local storage that begins with it. @param {string} start */
export function namesAfter(start) {
  try {
    return Object.keys(localStorage).flatMap((name) => after(start, name) ?? []);
  } catch {
    return [];
  }
}

/** Hears another tab write an item whose name begins with `start`. @param {string} start @param {(rest: string) => void} listener */
export function onWriteElsewhere(start, listener) {
  addEventListener("storage", ({ key }) => {
    const rest = after(start, key ?? "");
    if (rest !== undefined) {
      listener(rest);
    }
  });
}

/** @param {string} start @param {string} name */
const after = (start, name) => (name.startsWith(PREFIX + start) ? name.slice((PREFIX + start).length) : undefined);
