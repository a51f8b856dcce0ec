// The photographs in a folder, at any depth. A file that the user named is always sent, but a folder holds sidecars and films too.

import { find } from "./dom.js";

/** @typedef {{ files: File[], skipped: number }} Haul */

const EARLIER_RESULT = /\.deblurred\.\w+$/i;

// A browser has no media type for many of the formats that the picker lists.
const extensions = find("#picker", HTMLInputElement).accept.split(",");
const byName = new Intl.Collator(undefined, { numeric: true });

/** @param {File[]} found In a folder. @returns {Haul} */
export function picturesAmong(found) {
  const visible = found.filter((file) => !file.name.startsWith("."));
  const files = visible.filter((file) => isPicture(file) && !EARLIER_RESULT.test(file.name));
  return { files: files.sort((a, b) => byName.compare(a.name, b.name)), skipped: visible.length - files.length };
}

/** @param {DataTransfer} transfer @returns {Promise<Haul>} */
export async function readDrop(transfer) {
  // The items can be read only until the first await.
  const dropped = [...transfer.items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const loose = dropped.flatMap(({ entry, file }) => (file && !entry?.isDirectory ? [file] : []));
  const inFolders = await Promise.all(dropped.map(({ entry }) => (entry?.isDirectory ? filesUnder(entry) : [])));
  const { files, skipped } = picturesAmong(inFolders.flat());
  return { files: [...loose, ...files], skipped };
}

/** @param {File} file */
const isPicture = ({ type, name }) => type.startsWith("image/") || extensions.some((extension) => name.toLowerCase().endsWith(extension));

/** @param {FileSystemEntry} entry @returns {Promise<File[]>} */
async function filesUnder(entry) {
  if (entry.isFile) {
    return [await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject))];
  }

  // A reader gives some entries at each call, and none at the end.
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const files = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const children = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (children.length === 0) {
      return files;
    }

    files.push(...(await Promise.all(children.map(filesUnder))).flat());
  }
}
