// Keeps uploads in IndexedDB until the service has them, so that a reload loses none.

/** @import { Upload } from "./store.js" */

const TABLE = "uploads";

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
  if (await use((table) => table.put(upload))) {
    unsaved.delete(upload.id);
  }
}

/** @param {string} id */
export async function remove(id) {
  unsaved.delete(id);
  await use((table) => table.delete(id));
}

/** @returns {Promise<Upload[]>} */
export const load = async () => (await use((table) => table.getAll())) ?? [];

/**
 * @template T
 * @param {(table: IDBObjectStore) => IDBRequest<T>} action
 * @returns {Promise<T | undefined>} Its result, once committed. Undefined if storage fails, which does not stop an upload.
 */
function use(action) {
  const result = lastUse.then(() => transact(action));
  lastUse = result;
  return result;
}

/** @template T @param {(table: IDBObjectStore) => IDBRequest<T>} action @returns {Promise<T | undefined>} */
async function transact(action) {
  try {
    database ??= open();
    const transaction = (await database).transaction(TABLE, "readwrite");
    const request = action(transaction.objectStore(TABLE));
    return await new Promise((resolve) => {
      transaction.oncomplete = () => resolve(request.result);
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
