// Keeps uploads in IndexedDB until the service has them, so that a reload loses none.

/** @import { Upload } from "./store.js" */

const TABLE = "uploads";

/** @type {Promise<IDBDatabase> | undefined} */
let database;

/** @param {Upload} upload */
export const save = (upload) => use((table) => table.put(upload));

/** @param {string} id */
export const remove = (id) => use((table) => table.delete(id));

/** @returns {Promise<Upload[]>} */
export const load = async () => (await use((table) => table.getAll())) ?? [];

/** @template T @param {(table: IDBObjectStore) => IDBRequest<T>} action */
async function use(action) {
  try {
    database ??= open();
    return await resultOf(action((await database).transaction(TABLE, "readwrite").objectStore(TABLE)));
  } catch {
    // Storage is full or switched off. Uploads go ahead all the same.
    return undefined;
  }
}

function open() {
  const request = indexedDB.open("deblur");
  request.onupgradeneeded = () => request.result.createObjectStore(TABLE, { keyPath: "id" });
  return resultOf(request);
}

/** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}
