// The options that an upload or a job was given, in the form in which they are sent.

/** @import { Job } from "../api/types.js" */
/** @import { Entry } from "./store.js" */
import { isUpload } from "./store.js";

/** @typedef {Record<string, string | undefined>} TextOptions Options, with a file's name in place of the file. */

/** An entry's options never change, and are asked for at each redraw. @type {WeakMap<Entry, TextOptions>} */
const known = new WeakMap();

/** @param {Entry} entry @returns {TextOptions} */
export function optionsOf(entry) {
  const options = known.get(entry) ?? readOptions(entry);
  known.set(entry, options);
  return options;
}

/** Whether it only measures the blur, and makes no picture. @param {Entry} entry */
export const isCheck = (entry) => optionsOf(entry).task === "check";

/** @param {Entry[]} entries @returns {Job[]} */
export const withResults = (entries) => entries.flatMap((entry) => (entry.status === "succeeded" && !isCheck(entry) ? [entry] : []));

/** One spelling for each value, and none for a default, so that options can be compared. @param {unknown} value */
export function asText(value) {
  if (value instanceof File) {
    return value.name;
  }

  const text = value instanceof Object ? JSON.stringify(value, Object.keys(value).sort()) : String(value ?? "");
  return ["", "auto", "default", "deblur", "false", "{}"].includes(text) ? undefined : text;
}

/** @param {Entry} entry */
function readOptions(entry) {
  const given = isUpload(entry) ? entry.options : { ...entry.options, method: entry.method };
  return Object.fromEntries(Object.entries(given).map(([name, value]) => [name, asText(value)]));
}
