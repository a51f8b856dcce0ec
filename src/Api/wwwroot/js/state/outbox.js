// Keeps uploads in IndexedDB until the service has them, so that a reload loses none. Each is filed under its owner.

/** @import { Upload } from "./store.js" */
import { currentOwner, isReturningOwner } from "./owner.js";

/** @typedef {Upload & { owner?: string }} Filed */

const TABLE = "uploads";

// What an owner has not come back for by then is not left on a shared device.
const ABANDONED_AFTER_MILLISECONDS = 7 * 24 * 3600 * 1000;

/** @type {Promise<IDBDatabase> | undefined} */
let database;

/** Uses take turns, so that saving a whole folder does not freeze the page. @type {Promise<unknown>} */
let lastUse = Promise.resolve();

/** Uploads that only this page holds: they are still being written, or storage is full or off. @type {Set<string>} */
const unsaved = new Set();

// The browser then asks before it leaves.
addEventListener("beforeunload", (event) => unsaved.size > 0 && event.preventDefault());

/** @param {Upload} upload */
export async function save(upload) {
  unsaved.add(upload.id);
  if (await use((table) => (unsaved.has(upload.id) ? table.put({ ...upload, owner: currentOwner() }) : undefined))) {
    unsaved.delete(upload.id);
  }
}

/** @param {string} id */
export async function remove(id) {
  unsaved.delete(id);
  await use((table) => table.delete(id));
}

/** The current owner's. @returns {Promise<Upload[]>} */
export async function load() {
  /** @type {Filed[]} */
  const all = (await use((table) => table.getAll())) ?? [];

  // Version 1.0 filed no owner. It sent its uploads with the key that it had stored, so they go to nobody who types another.
  for (const upload of all.filter(({ owner }) => owner === undefined)) {
    upload.owner = isReturningOwner() ? currentOwner() : "anonymous";
    await use((table) => table.put(upload));
  }

  const others = all.filter(({ owner }) => owner !== currentOwner());
  others.filter(({ order }) => Date.now() - order > ABANDONED_AFTER_MILLISECONDS).forEach(({ id }) => void remove(id));
  return all.filter(({ owner }) => owner === currentOwner());
}

/** Lets the page leave without asking, and without writing any more. */
export const abandon = () => unsaved.clear();

/** Erases the current owner's. */
export async function clear() {
  abandon();
  await Promise.all((await load()).map(({ id }) => remove(id)));
}

/**
 * @template T
 * @param {(table: IDBObjectStore) => IDBRequest<T> | undefined} action
 * @returns {Promise<T | undefined>} Its result, once committed. Undefined if storage fails, which does not stop an upload.
 */
function use(action) {
  const result = lastUse.then(() => transact(action));
  lastUse = result;
  return result;
}

/** @template T @param {(table: IDBObjectStore) => IDBRequest<T> | undefined} action @returns {Promise<T | undefined>} */
async function transact(action) {
  try {
    database ??= open();
    const transaction = (await database).transaction(TABLE, "readwrite");
    const request = action(transaction.objectStore(TABLE));
    return await new Promise((resolve) => {
      transaction.oncomplete = () => resolve(request?.result);
      transaction.onabort = () => resolve(undefined);
    });
  } catch {
    return undefined;
  }
}

/** @returns {Promise<IDBDatabase>} */
function open() {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open("deblur");
    request.onupgradeneeded = () => request.result.createObjectStore(TABLE, { keyPath: "id" });
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}
