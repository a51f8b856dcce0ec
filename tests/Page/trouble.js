import assert from "node:assert/strict";
import { test } from "node:test";
import { button, cards, download, middleRow, namesInZip, pick, viewerReady } from "./support/actions.js";
import { assertAccessible } from "./support/accessibility.js";
import { withPage } from "./support/browser.js";
import { stripes } from "./support/pictures.js";
import { eventually, startService } from "./support/service.js";
import { browser, scenario, service } from "./support/world.js";

const LOST = { expected: /net::ERR_/ };

const asksBeforeLeaving = (page) => page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));

scenario("an upload waits out a lost connection", LOST, async (page) => {
  await page.goto("/");
  await page.locator("#welcome").waitFor();
  await page.context().setOffline(true);
  await pick(page, stripes("tunnel.bmp"));
  await page.getByText("The service cannot be reached").waitFor();
  await assertAccessible(page);
  await page.context().setOffline(false);
  await viewerReady(page);
  await page.locator("#outage").waitFor({ state: "hidden" });
});

scenario("a reload in mid-upload loses no photograph, and doubles none", LOST, async (page) => {
  // The service gets the first uploads, but the page never hears of it, and the third is still waiting its turn.
  await page.goto("/");
  await page.evaluate(() => Object.defineProperty(XMLHttpRequest.prototype, "onload", { set() {} }));
  const names = ["a.bmp", "b.bmp", "c.bmp"];
  await pick(
    page,
    names.map((name) => stripes(name)),
  );
  await eventually(async () => (await service.list()).length === 2 && !(await asksBeforeLeaving(page)));

  await page.reload();
  await page.getByRole("heading", { name: "A batch of 3 photographs" }).waitFor();
  await cards(page).filter({ hasText: "Left alone" }).nth(2).waitFor();
  await eventually(async () => (await cards(page).count()) === 3);
  assert.deepEqual((await service.list()).map((job) => job.image.name).sort(), names);
});

scenario("without storage an upload still works, and the page asks before a reload would lose it", LOST, async (page) => {
  await page.addInitScript(() => ["indexedDB", "localStorage"].forEach((name) => Object.defineProperty(window, name, { value: null })));
  await page.goto("/");
  await page.locator("#welcome").waitFor();
  await page.context().setOffline(true);
  await pick(page, stripes("private.bmp"));
  await page.getByText("The service cannot be reached").waitFor();
  assert.equal(await asksBeforeLeaving(page), true);
  await page.context().setOffline(false);
  await viewerReady(page);
  assert.equal(await asksBeforeLeaving(page), false);
});

scenario("the address of a job that is gone says so", { expected: /404/ }, async (page) => {
  await page.goto("/#job/0194f3c2-7b1e-7c3a-9d2f-5a8e6b4c1d70");
  await page.getByRole("alert").getByText("That photograph is no longer here").waitFor();
  assert.ok(await page.locator("#welcome").isVisible());
});

test("a key is asked for and checked, owners are kept apart, and expired links are renewed", async (context) => {
  const guarded = await startService({ Auth__Keys__ada: "key-of-ada", Auth__Keys__bo: "key-of-bo", Auth__LinkLifetime: "00:00:04" });
  context.after(guarded.stop);
  await guarded.submit(stripes("ada.bmp", 4096), {}, { key: "key-of-ada" });

  await withPage(browser, guarded.url, { expected: /401|404/ }, async (page) => {
    async function enter(key) {
      await page.getByLabel("API key or token").fill(key);
      await page.keyboard.press("Enter");
    }

    await page.goto("/");
    await enter("wrong");
    await page.getByRole("alert").getByText("That key was refused").waitFor();
    await assertAccessible(page);
    await enter("key-of-ada");
    await cards(page).getByText("ada.bmp").click();
    await page.reload();
    await viewerReady(page);
    assert.equal(await page.evaluate(() => localStorage.getItem("deblur.key")), null);

    const [{ links }] = await guarded.list("key-of-ada");
    await eventually(async () => (await fetch(guarded.url + links.self)).status === 401);
    await button(page, "1:1").click();
    await viewerReady(page);
    assert.deepEqual(new Set(await middleRow(page.locator("#viewer canvas"))), new Set([0, 255]));
    assert.equal((await download(page, () => button(page, "Download").click())).name, "ada.deblurred.png");

    await button(page, "Key").click();
    await enter("key-of-bo");
    await page.locator("#welcome").waitFor();
    await pick(page, stripes("bo.bmp"));
    await viewerReady(page);
    assert.deepEqual(await cards(page).locator(".name").allTextContents(), ["bo.bmp"]);

    await pick(page, stripes("bo too.bmp"));
    await page.getByText("2 left alone").waitFor();
    assert.equal(namesInZip((await download(page, () => button(page, "Download all").click())).bytes).length, 2);
  });
});
