// With keys. These tests share a service of their own.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { button, cards, download, headline, middleRow, namesInZip, pick, tally, viewerReady } from "./support/actions.js";
import { assertAccessible } from "./support/accessibility.js";
import { withPage } from "./support/browser.js";
import { isAllSaved, slowLine, storedUploads } from "./support/line.js";
import { several, stripes } from "./support/pictures.js";
import { eventually, startService } from "./support/service.js";
import { browser } from "./support/world.js";

const [ADA, BO] = ["key-of-ada", "key-of-bo"];
const SETTINGS = { Auth__Keys__ada: ADA, Auth__Keys__bo: BO, Auth__LinkLifetime: "00:00:04" };

let guarded;
after(() => guarded?.stop());

function scenario(name, body) {
  test(name, async () => {
    guarded ??= await startService(SETTINGS);
    await Promise.all([ADA, BO].map(guarded.clear));
    await withPage(browser, guarded.url, { expected: /401|404|net::ERR_/ }, body);
  });
}

const namesOf = async (key) => (await guarded.list(key)).map((job) => job.image.name).sort();

const asksForKey = (page) => page.getByRole("dialog").getByText("This service needs a key").waitFor();

async function type(page, key) {
  await page.getByLabel("API key or token").fill(key);
  await page.keyboard.press("Enter");
}

/** The page has been taken up once it lists jobs. */
const signIn = (page, key) => Promise.all([page.waitForResponse(/\/v1\/jobs\?limit/), type(page, key)]);

async function newTab(page) {
  const tab = await page.context().newPage();
  await tab.goto("/");
  return tab;
}

/** An upload of Bo's own comes after any that the page might have taken up for him. */
async function assertOnlyBosOwn(page) {
  await pick(page, stripes("bo.bmp"));
  await viewerReady(page);
  assert.deepEqual(await cards(page).locator(".name").allTextContents(), ["bo.bmp"]);
  assert.deepEqual(await namesOf(BO), ["bo.bmp"]);
}

scenario("a key is asked for and checked, owners are kept apart, and expired links are renewed", async (page) => {
  await guarded.submit(stripes("ada.bmp", 4096), {}, { key: ADA });
  await page.goto("/");
  await type(page, "wrong");
  await page.getByRole("alert").getByText("That key was refused").waitFor();
  await assertAccessible(page);
  await signIn(page, ADA);
  await cards(page).getByText("ada.bmp").click();
  await page.reload();
  await viewerReady(page);
  assert.equal(await page.evaluate(() => localStorage.getItem("deblur.key")), null);

  const [{ links }] = await guarded.list(ADA);
  await eventually(async () => (await fetch(guarded.url + links.self)).status === 401);
  await button(page, "1:1").click();
  await viewerReady(page);
  assert.deepEqual(new Set(await middleRow(page.locator("#viewer canvas"))), new Set([0, 255]));
  assert.equal((await download(page, () => button(page, "Download").click())).name, "ada.deblurred.png");

  await button(page, "Key").click();
  await signIn(page, BO);
  await assertOnlyBosOwn(page);
  await pick(page, stripes("bo too.bmp"));
  await page.getByText("2 left alone").waitFor();
  assert.equal(namesInZip((await download(page, () => button(page, "Download all").click())).bytes).length, 2);
});

scenario("forgetting a key signs out every tab, and leaves no photograph for the next user", async (page) => {
  const line = await slowLine(page);
  await page.goto("/");
  await signIn(page, ADA);
  await pick(page, several(4));
  await eventually(() => isAllSaved(page));
  const other = await newTab(page);
  await signIn(other, ADA);
  await cards(other).nth(3).waitFor();

  // As the browser restores it for a tab that was closed.
  const session = await other.evaluate(() => ({ ...sessionStorage }));

  await button(page, "Key").click();
  await page.getByText("also drops the 4 photographs not yet sent").waitFor();
  await Promise.all([page.waitForEvent("load"), other.waitForEvent("load"), button(page, "Forget my key").click()]);
  await other.evaluate((items) => Object.assign(sessionStorage, items), session);
  await other.reload();
  for (const tab of [page, other]) {
    await asksForKey(tab);
    assert.equal(await cards(tab).count(), 0);
  }

  assert.equal(await storedUploads(page), 0);
  line.open();
  await signIn(page, BO);
  await assertOnlyBosOwn(page);
});

scenario("what a closed tab left unsent is hidden from the next user, and sent when its owner returns", async (page) => {
  const line = await slowLine(page);
  await page.goto("/");
  await signIn(page, ADA);
  await pick(page, several(4));
  await eventually(() => isAllSaved(page));
  const next = await newTab(page);
  await page.close();
  line.open();

  await asksForKey(next);
  assert.equal(await cards(next).count(), 0);
  await signIn(next, BO);
  await assertOnlyBosOwn(next);

  await button(next, "Key").click();
  await signIn(next, ADA);
  await eventually(async () => (await tally(next)) === "4 left alone");
  assert.deepEqual(await namesOf(ADA), ["0.bmp", "1.bmp", "2.bmp", "3.bmp"]);
});

scenario("without a key nothing is taken, and with an expired one an upload says what it waits for", async (page) => {
  await page.goto("/");
  await button(page, "Close").click();
  await pick(page, stripes("nobodys.bmp"));
  await asksForKey(page);
  await button(page, "Close").click();
  await page.getByRole("alert").getByText("Nothing was added. This service needs a key first.").waitFor();
  await assertAccessible(page);
  await button(page, "Enter a key").click();
  await signIn(page, ADA);

  await page.route("**/v1/jobs", (route) => route.fulfill({ status: 401, json: { code: "unauthorized" } }), { times: 1 });
  await pick(page, stripes("ada.bmp"));
  await button(page, "Close").click();
  await headline(page, "Waiting for a key");
  await button(page, "Enter a key").click();
  await type(page, ADA);
  await viewerReady(page);
  assert.deepEqual(await namesOf(ADA), ["ada.bmp"]);
});

for (const [user, sent] of [
  ["the same user", ["old.bmp"]],
  ["another user", []],
]) {
  scenario(`what version 1.0 left unsent goes only with the key that it stored: ${user}`, async (page) => {
    await page.goto("/icon.svg");
    await page.evaluate(
      async ({ bytes, key }) => {
        const opening = indexedDB.open("deblur");
        opening.onupgradeneeded = () => opening.result.createObjectStore("uploads", { keyPath: "id" });
        await new Promise((resolve) => (opening.onsuccess = resolve));
        const writing = opening.result.transaction("uploads", "readwrite");
        const file = new File([new Uint8Array(bytes)], "old.bmp");
        writing.objectStore("uploads").put({ id: "a1", status: "waiting", progress: 0, order: Date.now(), file, options: {} });
        await new Promise((resolve) => (writing.oncomplete = resolve));
        localStorage.setItem("deblur.photos", JSON.stringify([["a1", { batch: "b1" }]]));
        return key && localStorage.setItem("deblur.key", key);
      },
      { bytes: [...stripes("").buffer], key: sent.length > 0 && ADA },
    );

    await page.goto("/#batch/b1");
    if (sent.length > 0) {
      await page.getByRole("heading", { name: "A batch of 1 photograph" }).waitFor();
      await eventually(async () => (await tally(page)) === "1 left alone");
    } else {
      await signIn(page, BO);
      await page.getByRole("heading", { name: "This batch is empty" }).waitFor();
      await assertOnlyBosOwn(page);
    }

    assert.deepEqual(await namesOf(ADA), sent);
  });
}
