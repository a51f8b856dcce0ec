// The line to the service, and what the browser keeps until an upload is across.

/** Holds back every tab's new jobs, until they are let through. */
export async function slowLine(page) {
  const held = [];
  let allowed = 0;
  const pass = () => {
    for (; allowed > 0 && held.length > 0; allowed--) {
      // The tab may have closed, or given the request up.
      held
        .shift()
        .continue()
        .catch(() => undefined);
    }
  };
  await page.context().route("**/v1/jobs", (route) => pass(held.push(route)));
  return { held, open: (count = Infinity) => pass((allowed += count)) };
}

/** Otherwise the page asks before it leaves. */
export const isAllSaved = (page) => page.evaluate(() => dispatchEvent(new Event("beforeunload", { cancelable: true })));

export const storedUploads = (page) =>
  page.evaluate(async () => {
    const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    return result((await result(indexedDB.open("deblur"))).transaction("uploads").objectStore("uploads").count());
  });
