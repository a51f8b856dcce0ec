// The API key or token. It lasts as long as the tab, unless the user asks for it to be remembered.

import { onWriteElsewhere, read, write } from "./storage.js";

// Forgetting a key changes this stamp. That also ends the keys of tabs that were asleep, or are reopened later.
const STAMP = "keyStamp";

const stamp = () => read("localStorage", STAMP) ?? "";
const stampAtLoad = stamp();

if ((read("sessionStorage", STAMP) ?? "") !== stampAtLoad) {
  write("sessionStorage", "key", "");
}

let key = read("sessionStorage", "key") ?? read("localStorage", "key") ?? "";

/** Empty if there is none. */
export const currentKey = () => key;

/** For this page's requests. @param {string} value */
export const useKey = (value) => (key = value);

/** For the next load of the page. @param {string} value @param {boolean} remember Whether it outlives the tab. */
export function storeKey(value, remember) {
  write("sessionStorage", STAMP, stamp());
  write("sessionStorage", "key", remember ? "" : value);
  write("localStorage", "key", remember ? value : "");
}

/** In every tab. */
export function forgetKey() {
  storeKey(useKey(""), false);
  write("localStorage", STAMP, String(Date.now()));
}

/** @param {() => void} listener */
export function onForgottenElsewhere(listener) {
  const check = () => {
    if (stamp() !== stampAtLoad) {
      useKey("");
      listener();
    }
  };
  onWriteElsewhere(STAMP, check);

  // A page that Back brings out of the browser's cache has heard nothing meanwhile.
  addEventListener("pageshow", check);
}
