import assert from "node:assert/strict";
import { button, fingersOn, middleRow, openJob, rerun, viewerReady } from "./support/actions.js";
import { PHONE } from "./support/browser.js";
import { BAR_SHADES, BLOBS, KNOWN_BLUR, PATCH, SAMPLE, stripes } from "./support/pictures.js";
import { eventually } from "./support/service.js";
import { scenario, service } from "./support/world.js";

const WIDER_THAN_ITS_PREVIEW = stripes("wide.bmp", 4096);

const zoomOf = async (page) => parseInt(await page.locator("#viewer .level").textContent());

const apart = (gap) => [-gap, gap].map((offset) => [0.5 + offset, 0.3]);

scenario("zoom reaches the single pixels of a picture that is larger than its preview", {}, async (page) => {
  const job = await service.submit(WIDER_THAN_ITS_PREVIEW);
  const fetched = [];
  page.on("request", (request) => fetched.push(request.url()));
  await openJob(page, job);
  assert.ok(!fetched.includes(service.url + job.links.result), "The preview is enough at first.");

  await page.locator("#viewer .frame").focus();
  for (const key of "1++++++++++") {
    await page.keyboard.press(key);
  }

  await viewerReady(page);
  const canvas = page.locator("#viewer canvas");
  const row = await middleRow(canvas);
  assert.equal(await zoomOf(page), 3200);
  assert.deepEqual(new Set(row), new Set([0, 255]));
  assert.ok(
    row.slice(32).every((value, x) => value !== row[x]),
    "Each stripe is 32 pixels wide.",
  );

  await page.keyboard.press("ArrowRight");
  await viewerReady(page);
  assert.deepEqual((await middleRow(canvas)).slice(0, -60), row.slice(60));
});

scenario("it says so when only a preview can be shown", {}, async (page) => {
  await openJob(page, await service.submit(WIDER_THAN_ITS_PREVIEW, { format: "tiff" }));
  await button(page, "1:1").click();
  await page.getByText("This browser cannot show the result at full size").waitFor();
  assert.ok((await middleRow(page.locator("#viewer canvas"))).some((value) => value > 0));
});

scenario("the mouse moves the divider and zooms, and another run keeps the zoom", {}, async (page) => {
  await openJob(page, await service.submit(BLOBS, KNOWN_BLUR));
  const { x, y, width, height } = await page.locator("#viewer .frame").boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 4, y + height / 2);
  await page.mouse.up();
  assert.equal(await page.locator("#divider").getAttribute("aria-valuenow"), "25");

  await page.mouse.wheel(0, -250);
  await page.locator("#viewer .level", { hasText: "400%" }).waitFor();
  await rerun(page, () => button(page, "Apply").click());
  assert.equal(await zoomOf(page), 400);
});

scenario("a jump goes at 1:1 to where the picture changed most, and a held key shows the original there", {}, async (page) => {
  await openJob(page, await service.submit(PATCH, KNOWN_BLUR));
  await button(page, "See the biggest change").click();
  await page.locator("#viewer .level", { hasText: "100%" }).waitFor();
  await viewerReady(page);
  const canvas = page.locator("#viewer canvas");
  const split = await middleRow(canvas);
  const line = Math.round((split.length * (await page.locator("#divider").getAttribute("aria-valuenow"))) / 100);
  assert.ok(Math.abs(split.length - line - 300) < 40, "The divider crosses the patch, 300 pixels from the picture's right edge.");

  const isOriginal = (row) => row.every((value) => BAR_SHADES.includes(value));
  assert.ok(!isOriginal(split));
  for (const [key, target] of [
    ["o", "#download"],
    ["Space", "#viewer .frame"],
    ["Enter", "#hold"],
  ]) {
    await page.locator(target).focus();
    await page.keyboard.down(key);
    await viewerReady(page);
    assert.ok(isOriginal(await middleRow(canvas)), key);
    await page.keyboard.up(key);
    await viewerReady(page);
    assert.deepEqual(await middleRow(canvas), split);
  }
});

scenario("a finger held on the picture shows the original", { device: PHONE }, async (page) => {
  await openJob(page, await service.submit(BLOBS, KNOWN_BLUR));
  const canvas = page.locator("#viewer canvas");
  const split = String(await middleRow(canvas));
  const session = await page.context().newCDPSession(page);
  const { x, y, width, height } = await canvas.boundingBox();
  await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x: x + width * 0.8, y: y + height / 2 }] });
  await page.locator("#viewer .original").waitFor();
  await eventually(async () => String(await middleRow(canvas)) !== split);
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await eventually(async () => String(await middleRow(canvas)) === split);
});

scenario("fingers pinch to zoom and draw an area", { device: PHONE }, async (page) => {
  await openJob(page, await service.submit(SAMPLE, KNOWN_BLUR));
  const touch = await fingersOn(page);
  const fitted = await zoomOf(page);
  await touch(apart(0.15), apart(0.22), apart(0.3));
  assert.ok(Math.abs((await zoomOf(page)) / fitted - 2) < 0.05);

  await button(page, "Fit").tap();
  await page.locator("#area-step").tap();
  await touch([[0.1, 0.1]], [[0.3, 0.3]], [[0.6, 0.5]]);
  const drawn = (await page.locator("#area-readout").textContent()).match(/\d+/g);
  [0.5, 0.4, 0.1, 0.1].forEach((fraction, index) => assert.ok(Math.abs(drawn[index] - fraction * 488) < 3, `${drawn}`));
});

scenario("the tap after a flick counts, and a finger still scrolls past a picture that fits", { device: PHONE }, async (page) => {
  await openJob(page, await service.submit(SAMPLE, KNOWN_BLUR));
  const touch = await fingersOn(page);
  const flick = () => touch(...[0.9, 0.7, 0.5, 0.3, 0.1].map((across) => [[across, 0.3]]));
  const zoomed = page.locator("#viewer .frame.zoomed");

  await flick();
  await button(page, "1:1").tap();
  await zoomed.waitFor();

  await flick();
  await button(page, "Fit").tap();
  await zoomed.waitFor({ state: "detached" });

  const before = await page.evaluate(() => scrollY);
  await touch(...[0.9, 0.7, 0.5, 0.3].map((down) => [[0.2, down]]));
  await page.waitForFunction((top) => scrollY > top + 100, before);
});
