// A page lives for one owner. For another it is loaded afresh, so that no picture, request or timer of the first is left in memory.

import { getOwner } from "../api/client.js";
import { storeKey, useKey } from "../api/key.js";
import { patiently, retryNow } from "../api/patience.js";
import { write } from "../api/storage.js";

/** @type {string | undefined} */
let owner;
let hasTypedKey = false;

/** Settles once the service has said whose page this is. Nothing that the browser has stored is shown or sent before. */
export const signedIn = patiently(getOwner).then((name) => (owner ??= name));

export const currentOwner = () => owner;

/** Whether the page goes on with the key of an earlier visit, or needs none. */
export const isReturningOwner = () => !hasTypedKey;

/** Throws if the service refuses it. @param {string} key @param {boolean} remember */
export async function enterKey(key, remember) {
  const name = await getOwner(key);
  storeKey(key, remember);
  hasTypedKey = true;
  owner ??= name;
  if (name === owner) {
    useKey(key);
    retryNow();
  } else {
    loadAfresh();
  }
}

export function loadAfresh() {
  write("sessionStorage", "shared", "");
  location.replace(location.pathname);
}
