import assert from "node:assert/strict";
import { button, cards, pick, viewerReady } from "./support/actions.js";
import { assertAccessible } from "./support/accessibility.js";
import { isAllSaved } from "./support/line.js";
import { file, stripes } from "./support/pictures.js";
import { eventually } from "./support/service.js";
import { scenario, service } from "./support/world.js";

const LOST = { expected: /net::ERR_/ };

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
  await eventually(async () => (await service.list()).length === 2 && (await isAllSaved(page)));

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
  assert.equal(await isAllSaved(page), false);
  await page.context().setOffline(false);
  await viewerReady(page);
  assert.equal(await isAllSaved(page), true);
});

scenario("the address of a job that is gone says so", { expected: /404/ }, async (page) => {
  await page.goto("/#job/0194f3c2-7b1e-7c3a-9d2f-5a8e6b4c1d70");
  await page.getByRole("alert").getByText("That photograph is no longer here").waitFor();
  assert.ok(await page.locator("#welcome").isVisible());
});

scenario("a large file goes on from where it broke off, also after a reload", LOST, async (page) => {
  // A decoder ignores what follows the picture.
  const large = file("größer.bmp", Buffer.concat([stripes("").buffer, Buffer.alloc(9 << 20)]));
  const offsets = [];
  let isBroken = true;
  await page.route("**/v1/uploads/*", (route) => {
    const offset = route.request().headers()["upload-offset"];
    if (isBroken && Number(offset) > 0) {
      return route.abort();
    }

    offsets.push(...(offset ? [Number(offset) >> 20] : []));
    return route.continue();
  });
  await page.goto("/");
  await Promise.all([page.waitForEvent("requestfailed", (request) => request.method() === "PATCH"), pick(page, large)]);
  await eventually(() => isAllSaved(page));
  await page.goto("/icon.svg");
  isBroken = false;
  await page.goto("/");
  await cards(page).getByText("Left alone").waitFor();

  const [job, ...others] = await service.list();
  assert.deepEqual([offsets, job.image.name, others], [[0, 4, 8], large.name, []]);
  assert.ok(Buffer.from(await (await fetch(service.url + job.links.original)).arrayBuffer()).equals(large.buffer));
});

scenario("a full quota is said once, and the upload can be tried again", { expected: /429/ }, async (page) => {
  const refusal = { status: 429, headers: { "Retry-After": "3600" }, json: { code: "storage_quota" } };
  await page.route("**/v1/jobs", (route) => route.fulfill(refusal), { times: 1 });
  await page.goto("/");
  await pick(page, stripes("one too many.bmp"));
  await page.getByText("Delete some, and try again.").waitFor();
  await button(page, "Try again").click();
  await viewerReady(page);
});
