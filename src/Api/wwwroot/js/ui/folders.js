// The photographs in a folder, at any depth. A file that the user named is always sent, but a folder holds sidecars and films too.

import { find } from "./dom.js";

/** @typedef {{ file: File, name: string }} Found The name has the file's folders, from the one that the user gave. */

/** @typedef {{ found: Found[], skipped: number }} Haul */

const EARLIER_RESULT = /\.deblurred\.\w+$/i;

// The service cuts a longer name at its end, which is the part that matters most.
const LONGEST_NAME = 255;

// A browser has no media type for many of the formats that the picker lists.
const extensions = find("#picker", HTMLInputElement).accept.split(",");
const byName = new Intl.Collator(undefined, { numeric: true });

/** @param {File[]} files That the user named. @returns {Haul} */
export const loose = (files) => ({ found: files.map((file) => ({ file, name: file.name })), skipped: 0 });

/** @param {File[]} files From a picker of folders. */
export const inChosenFolder = (files) => picturesAmong(files.map((file) => ({ file, name: file.webkitRelativePath })));

/** @param {DataTransfer} transfer @returns {Promise<Haul>} */
export async function readDrop(transfer) {
  // The items can be read only until the first await.
  const dropped = [...transfer.items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const named = loose(dropped.flatMap(({ entry, file }) => (file && !entry?.isDirectory ? [file] : [])));
  const inFolders = await Promise.all(dropped.map(({ entry }) => (entry?.isDirectory ? filesUnder(entry) : [])));
  const { found, skipped } = picturesAmong(inFolders.flat());
  return { found: [...named.found, ...found], skipped };
}

/** @param {Found[]} all @returns {Haul} */
function picturesAmong(all) {
  // The folder that the user gave may itself be hidden.
  const visible = all.filter(({ name }) => !name.includes("/."));
  const pictures = visible.filter(({ file }) => isPicture(file) && !EARLIER_RESULT.test(file.name));
  const found = pictures.sort((a, b) => byName.compare(a.name, b.name)).map(({ file, name }) => ({ file, name: shortened(name) }));
  return { found, skipped: visible.length - found.length };
}

/** Without as many of its outer folders as make it too long. @param {string} path @returns {string} */
const shortened = (path) => (path.length > LONGEST_NAME && path.includes("/") ? shortened(path.slice(path.indexOf("/") + 1)) : path);

/** @param {File} file */
const isPicture = ({ type, name }) => type.startsWith("image/") || extensions.some((extension) => name.toLowerCase().endsWith(extension));

/** @param {FileSystemEntry} entry @returns {Promise<Found[]>} */
async function filesUnder(entry) {
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
    return [{ file, name: entry.fullPath.slice(1) }];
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
