// What is asked of a whole batch holds for all of it: while it uploads, after a reload, and from another tab.

import assert from "node:assert/strict";
import { button, cards, download, headline, middleRow, namesInZip, pick, tally, viewerReady } from "./support/actions.js";
import { assertAccessible } from "./support/accessibility.js";
import { PHONE } from "./support/browser.js";
import { isAllSaved, slowLine, storedUploads } from "./support/line.js";
import { BLURRED_DISCS, file, several, SHARP_DISCS, stripes } from "./support/pictures.js";
import { eventually } from "./support/service.js";
import { occupyWorker, scenario, service } from "./support/world.js";

// Two tabs may both delete or cancel a job, and a request that was broken off may have arrived.
const BROKEN_OFF = { expected: /404|409|422|net::ERR_/ };

const option = (page, label) => page.locator("#shared").getByLabel(label);

const openOptions = (page) => page.getByText("Options for every photograph").click();

const summary = (page) => page.locator("#shared summary small").textContent();

const queued = (page, count) => eventually(async () => (await cards(page).filter({ hasText: "In the queue" }).count()) === count);

const hasJobs = (count) => eventually(async () => (await service.list()).length === count);

scenario("deleting all also erases what arrives while the question is open, and what is on its way", BROKEN_OFF, async (page) => {
  const line = await slowLine(page);
  await page.goto("/");
  await pick(page, several(8));
  await button(page, "Delete all").click();
  await page.getByRole("dialog").getByText("8 photographs").waitFor();
  line.open(3);
  await hasJobs(3);
  await eventually(() => line.held.length === 2);

  // The service gets one more, and the page never hears of it.
  await line.held.shift().fetch();
  await button(page, "Delete").click();
  line.open();
  await page.locator("#welcome").waitFor();
  assert.deepEqual([await service.list(), await cards(page).count(), await storedUploads(page)], [[], 0, 0]);
});

scenario("a deletion outlasts a reload, and stops the tab that is uploading", BROKEN_OFF, async (page) => {
  const line = await slowLine(page);
  await page.goto("/");
  await pick(page, several(6));
  line.open(2);
  await hasJobs(2);
  await eventually(() => isAllSaved(page));
  const other = await page.context().newPage();
  await other.goto(page.url());
  await other.getByRole("heading", { name: "A batch of 6 photographs" }).waitFor();
  await other.route("**/v1/jobs/*", (route) => route.abort());
  await button(other, "Delete all").click();
  await button(other, "Delete").click();
  await other.getByText("The service cannot be reached").waitFor();
  await other.unrouteAll();
  await other.reload();
  line.open();

  await eventually(async () => (await storedUploads(page)) === 0 && (await service.list()).length === 0);
  for (const tab of [page, other]) {
    await tab.getByRole("heading", { name: "This batch is empty" }).waitFor();
  }
});

scenario("options reach a batch that is under way, with no second upload", { device: PHONE, expected: /415/ }, async (page) => {
  const slow = await occupyWorker();
  await page.goto("/");
  await pick(page, [stripes("a.bmp"), stripes("b.bmp"), file("c.txt", Buffer.from("No picture."))]);
  await queued(page, 2);
  await page.waitForFunction(() => [...document.querySelectorAll(".cards img")].filter((image) => image.naturalWidth > 0).length === 2);
  await openOptions(page);
  await option(page, "Save as").selectOption("WebP");
  assert.equal(await summary(page), "All automatic (your changes are not applied yet)");
  await button(page, "Apply to this batch").tap();
  await eventually(async () => (await service.list()).filter((job) => job.status === "cancelled").length === 2);
  await assertAccessible(page);

  await service.call("POST", `/v1/jobs/${slow.id}/cancel`);
  await eventually(async () => (await tally(page)) === "2 left alone,1 failed");
  assert.deepEqual(namesInZip((await download(page, () => button(page, "Download all").tap())).bytes).sort(), ["a.webp", "b.webp"]);
  assert.equal((await service.list()).filter((job) => job.options.imageFrom).length, 2);
});

scenario("a batch's options outlast a reload, show in another tab, and leave a cancelled photograph alone", BROKEN_OFF, async (page) => {
  const slow = await occupyWorker();
  const line = await slowLine(page);
  await page.goto("/");
  await pick(page, several(6));
  line.open(3);
  await queued(page, 3);
  const [stopped] = await service.list();
  await service.call("POST", `/v1/jobs/${stopped.id}/cancel`);
  await cards(page).getByText("Cancelled").waitFor();
  await eventually(() => isAllSaved(page));

  await openOptions(page);
  await option(page, "Save as").selectOption("WebP");
  await option(page, "Noise smoothing").fill("20.50");
  page.on("dialog", (dialog) => dialog.accept());
  await Promise.all([
    page.waitForEvent("load"),
    page.evaluate(() => {
      document.querySelector("#apply-to-all").click();
      location.reload();
    }),
  ]);
  const other = await page.context().newPage();
  await other.goto(page.url());
  await eventually(async () => (await summary(other)).startsWith("smoothing 20.5 · format webp"));
  await openOptions(other);
  await button(other, "Apply to this batch").click();
  line.open();
  await service.call("POST", `/v1/jobs/${slow.id}/cancel`);

  const finished = async () => (await service.list()).filter((job) => job.status === "succeeded" && job.options.format === "webp");
  await eventually(async () => (await finished()).length >= 5);
  for (const tab of [page, other]) {
    await eventually(async () => (await tally(tab)) === "5 left alone,1 cancelled");
    await eventually(async () => (await summary(tab)) === "smoothing 20.5 · format webp");
  }

  const others = several(6).filter(({ name }) => name !== stopped.image.name);
  assert.deepEqual(
    (await finished()).map(({ image, options }) => `${image.name} ${options.smoothing}`).sort(),
    others.map(({ name }) => `${name} 20.5`),
  );
});

scenario("a number out of range is refused aloud, and nothing is sent without it", {}, async (page) => {
  await page.goto("/");
  await openOptions(page);
  await option(page, "Noise smoothing").fill("500");
  await page.locator("#shared").getByRole("alert").getByText("Noise smoothing must be a number from 0.01 to 100.").waitFor();
  await pick(page, several(2));
  await page.getByText("Nothing was added. Noise smoothing must be").waitFor();
  await assertAccessible(page);

  await option(page, "Noise smoothing").fill("50");
  await pick(page, several(2));
  await eventually(async () => (await tally(page)) === "2 left alone");
  assert.deepEqual(
    (await service.list()).map((job) => job.options.smoothing),
    [50, 50],
  );
});

scenario("the blurred ones are found and sorted, and the ticked are restored with no second upload", { device: PHONE }, async (page) => {
  await occupyWorker();
  const line = await slowLine(page);
  await page.goto("/");
  await openOptions(page);
  await option(page, "Save as").selectOption("WebP");
  await pick(page, [BLURRED_DISCS, ...["b.bmp", "c.bmp", "d.bmp"].map((name) => ({ ...SHARP_DISCS, name }))]);
  line.open(1);
  await queued(page, 1);
  await button(page, "Find the blurred ones").tap();
  line.open();
  await page.getByText("1 of the 4 checked is blurred.").waitFor();
  assert.equal(await tally(page), "1 blurred,3 sharp");
  assert.equal(await cards(page).first().locator(".name").textContent(), BLURRED_DISCS.name);
  assert.match(await cards(page).first().locator(".variant").textContent(), /, \d+ px$/);
  await assertAccessible(page);

  await cards(page).first().getByRole("link").tap();
  await headline(page, /^Blurred$/);
  await viewerReady(page);
  assert.equal(await page.locator(":is(#download, #versions):visible").count(), 0);
  const canvas = page.locator("#viewer canvas");
  const redness = async () => (await middleRow(canvas)).reduce((sum, red) => sum + red);
  await button(page, "Blurred parts").tap();
  await viewerReady(page);
  const bare = await redness();
  await button(page, "Blurred parts").tap();
  await eventually(async () => (await redness()) > 1.1 * bare);

  await page.getByRole("link", { name: "Back to the batch" }).tap();
  await page.getByLabel("Restore c.bmp").check();
  await page.reload();
  await button(page, "Restore the 2 ticked").tap();
  await queued(page, 2);
  const restoring = (await service.list()).filter((job) => job.status === "queued" && job.options.imageFrom);
  assert.deepEqual(restoring.map(({ image, task, options }) => [image.name, task, options.format]).sort(), [
    [BLURRED_DISCS.name, "deblur", "webp"],
    ["c.bmp", "deblur", "webp"],
  ]);

  await cards(page).first().getByRole("link").tap();
  await page.locator("#pending").getByText("Purple is where it is blurred").waitFor();
  assert.match(await page.locator("#explanation").textContent(), /of about \d+ pixels/);
});
