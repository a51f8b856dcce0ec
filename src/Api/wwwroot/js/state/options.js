// A job does not repeat the options that it was made with, so this browser notes them for its latest jobs.

/** @import { Options } from "../api/types.js" */
/** @import { Entry } from "./store.js" */
import { read, write } from "../api/storage.js";
import { isUpload } from "./store.js";

/** @typedef {Record<string, string | undefined>} NotedOptions Options, with a file's name in place of the file. */

const MOST_NOTES = 500;

/** @returns {[string, NotedOptions][]} */
const stored = () => JSON.parse(read("localStorage", "options") ?? "[]");

let notes = new Map(stored());

/** @param {string} jobId @param {Options} options */
export function noteOptions(jobId, options) {
  // Another tab may have added notes of its own.
  notes = new Map([...stored(), ...notes]).set(jobId, asText(options));
  write("localStorage", "options", JSON.stringify([...notes].slice(-MOST_NOTES)));
}

/** @param {Entry} entry @returns {NotedOptions} */
export const optionsOf = (entry) => (isUpload(entry) ? asText(entry.options) : { ...notes.get(entry.id), method: entry.method });

/** @param {Options} options */
const asText = (options) =>
  Object.fromEntries(Object.entries(options).map(([name, value]) => [name, value instanceof File ? value.name : value]));
