import { read, write } from "./storage.js";

let key = read("sessionStorage", "key") ?? read("localStorage", "key") ?? "";

/** The API key or bearer token; empty if there is none. */
export const currentKey = () => key;

/** @param {string} value @param {boolean} remember Whether it outlives the tab. */
export function setKey(value, remember) {
  key = value;
  write("sessionStorage", "key", remember ? "" : value);
  write("localStorage", "key", remember ? value : "");
}
