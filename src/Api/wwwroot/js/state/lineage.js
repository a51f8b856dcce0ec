// Which run came from which, as `imageFrom` and `kernelFrom` tell.

/** @import { Entry } from "./store.js" */
import { optionsOf } from "./options.js";
import { entryOf } from "./store.js";

/** The id of the run that uploaded an entry's picture, which may have expired. @param {Entry} entry @returns {string} */
export function photoIdOf(entry) {
  const { imageFrom } = optionsOf(entry);
  const source = entryOf(imageFrom ?? "");
  return source ? photoIdOf(source) : (imageFrom ?? entry.id);
}

/** The run that measured an entry's blur: itself, or the version that it borrowed from. @param {Entry} entry @returns {Entry} */
export function measurerOf(entry) {
  const lender = entryOf(optionsOf(entry).kernelFrom ?? "");
  return lender && photoIdOf(lender) === photoIdOf(entry) ? measurerOf(lender) : entry;
}
