// Web storage, which a browser may have switched off or filled up. The page then works on, and forgets at a reload.

/** @typedef {"localStorage" | "sessionStorage"} Area */

/** @param {Area} area @param {string} name */
export function read(area, name) {
  try {
    return window[area].getItem(`deblur.${name}`);
  } catch {
    return null;
  }
}

/** @param {Area} area @param {string} name @param {string} value An empty one removes the item. */
export function write(area, name, value) {
  try {
    if (value) {
      window[area].setItem(`deblur.${name}`, value);
    } else {
      window[area].removeItem(`deblur.${name}`);
    }
  } catch {
    // Nothing depends on it being kept.
  }
}
