import assert from "node:assert/strict";
import {
  button,
  download,
  dragThrough,
  fingersOn,
  middleRow,
  openJob,
  placesOn,
  press,
  redsOf,
  rerun,
  shownJobId,
  tabTo,
  viewerReady,
} from "./support/actions.js";
import { assertAccessible } from "./support/accessibility.js";
import { PHONE } from "./support/browser.js";
import { BLOBS, KNOWN_BLUR, LEFT_HALF, TWO_LAYERS, SMEARED_BLOBS, WIDE_BLOBS } from "./support/pictures.js";
import { amendJobs } from "./support/reports.js";
import { eventually } from "./support/service.js";
import { scenario, service } from "./support/world.js";

/** The mask of the job on show, as a function from fractions of the picture to whether it is painted there. */
async function sentMask(page) {
  const rows = await redsOf(page, `/v1/jobs/${await shownJobId(page)}/mask`);
  return (across, down) => rows[Math.floor(down * rows.length)][Math.floor(across * rows[0].length)] > 127;
}

scenario("an area is chosen by keyboard, and the rest can be kept as it is", {}, async (page) => {
  const first = await service.submit(BLOBS, KNOWN_BLUR);
  await openJob(page, first);
  await tabTo(page, page.locator("#area-step"));
  await press(page, "Enter", "ArrowLeft", "Shift+ArrowRight", "Shift+ArrowDown", "Shift+ArrowDown");
  await assertAccessible(page);
  const dimsTheRest = () => page.locator("#area").evaluate((box) => /\d{4}px/.test(getComputedStyle(box).boxShadow));
  assert.equal(await dimsTheRest(), false);
  await page.getByText("and removed from the whole picture").waitFor();
  await tabTo(page, page.getByLabel("Restore only inside it"));
  await press(page, "Space", "Tab");
  assert.equal(await dimsTheRest(), true);
  assert.deepEqual(await rerun(page, () => press(page, "Enter")), { imageFrom: first.id, region: "10,16,38,44", restore: "region" });
});

scenario("a drag in the middle draws a new area, and its grip moves it", {}, async (page) => {
  const job = await service.submit(WIDE_BLOBS, KNOWN_BLUR);
  await openJob(page, job);
  await page.locator("#area-step").click();
  const at = await placesOn(page, job.image);
  await dragThrough(page, at(0.5, 0.5), at(0.75, 0.875));
  assert.equal(await page.locator("#area-readout").textContent(), "40 × 36 at 80, 48");
  await dragThrough(page, at(0.625, 0.5), at(0.375, 0.25));
  assert.equal(await page.locator("#area-readout").textContent(), "40 × 36 at 40, 24");
});

scenario("a box and a painting that were not run are still there in another version, and a run's box after a reload", {}, async (page) => {
  const first = await service.submit(WIDE_BLOBS, KNOWN_BLUR);
  const readout = page.locator("#area-readout");
  const openVersion = async (number) => {
    await page
      .locator("#versions a")
      .nth(number - 1)
      .click();
    await viewerReady(page);
  };
  await openJob(page, first);
  await rerun(page, () => button(page, "Apply").click());
  await page.locator("#area-step").click();
  let at = await placesOn(page, first.image);
  await dragThrough(page, at(0.5, 0.5), at(0.75, 0.875));
  await press(page, "Escape");
  await page.locator("#brush-step").click();
  at = await placesOn(page, first.image);
  await dragThrough(page, at(0.1, 0.5), at(0.4, 0.5));

  await openVersion(1);
  await page.locator("#area-step").click();
  assert.equal(await readout.textContent(), "40 × 36 at 80, 48");
  await rerun(page, () => button(page, "Run on this area").click());
  await page.locator("#brush-step").click();
  await rerun(page, () => button(page, "Restore what is painted").click());
  const isPainted = await sentMask(page);
  assert.deepEqual([isPainted(0.2, 0.5), isPainted(0.8, 0.5)], [true, false]);

  await page.reload();
  await openVersion(3);
  await page.locator("#area-step").click();
  assert.equal(await readout.textContent(), "40 × 36 at 80, 48");
});

scenario("the mouse paints, erases and undoes, and the next painting goes on from that mask", {}, async (page) => {
  const first = await service.submit(WIDE_BLOBS, KNOWN_BLUR);
  await openJob(page, first);
  await page.locator("#brush-step").click();
  await button(page, "Restore what is painted").click();
  await page.getByRole("alert").getByText("Nothing is painted yet").waitFor();

  let at = await placesOn(page, first.image);
  await dragThrough(page, at(0.1, 0.5), at(0.9, 0.5));
  assert.ok(await page.getByText("Nothing is painted yet").isHidden());
  await dragThrough(page, at(0.1, 0.1), at(0.9, 0.1));
  await button(page, "Undo").click();
  await page.getByLabel("Eraser").check();
  await dragThrough(page, at(0.5, 0.3), at(0.5, 0.7));
  await assertAccessible(page);
  assert.deepEqual(await rerun(page, () => button(page, "Restore what is painted").click()), { imageFrom: first.id, mask: "file" });
  let isPainted = await sentMask(page);
  assert.deepEqual([isPainted(0.2, 0.5), isPainted(0.5, 0.5), isPainted(0.8, 0.5), isPainted(0.2, 0.1)], [true, false, true, false]);

  await page.reload();
  await viewerReady(page);
  const bare = String(await middleRow(page.locator("#viewer canvas")));
  await page.locator("#brush-step").click();
  await eventually(async () => String(await middleRow(page.locator("#viewer canvas"))) !== bare);
  at = await placesOn(page, first.image);
  await dragThrough(page, at(0.1, 0.1), at(0.3, 0.1));
  await rerun(page, () => button(page, "Restore what is painted").click());
  isPainted = await sentMask(page);
  assert.deepEqual([isPainted(0.2, 0.5), isPainted(0.5, 0.5), isPainted(0.2, 0.1)], [true, false, true]);
});

scenario("the keyboard paints and undoes", {}, async (page) => {
  await openJob(page, await service.submit(WIDE_BLOBS, KNOWN_BLUR));
  await tabTo(page, page.locator("#brush-step"));
  await press(page, "Enter", ...Array(8).fill("Shift+ArrowLeft"), ...Array(16).fill("ArrowRight"), "Space", "Control+z");
  await rerun(page, () => press(page, "Enter"));
  const isPainted = await sentMask(page);
  assert.deepEqual([isPainted(0.2, 0.5), isPainted(0.5, 0.5), isPainted(0.8, 0.5)], [true, true, false]);
});

scenario("a finger paints, and a pinch leaves no mark", { device: PHONE }, async (page) => {
  await openJob(page, await service.submit(WIDE_BLOBS, KNOWN_BLUR));
  await page.locator("#brush-step").tap();
  const touch = await fingersOn(page);
  await touch([[0.1, 0.3]], [[0.25, 0.3]], [[0.4, 0.3]]);
  await touch(
    [[0.7, 0.7]],
    [
      [0.7, 0.7],
      [0.9, 0.7],
    ],
    [
      [0.65, 0.7],
      [0.95, 0.7],
    ],
  );
  await assertAccessible(page);
  await rerun(page, () => button(page, "Restore what is painted").tap());
  const isPainted = await sentMask(page);
  assert.deepEqual([isPainted(0.25, 0.27), isPainted(0.7, 0.73), isPainted(0.9, 0.73)], [true, false, false]);
});

scenario("the map of one kernel takes one request, and follows a finger", { device: PHONE }, async (page) => {
  const asked = [];
  page.on("request", (request) => request.url().includes("kernel?at=") && asked.push(request));
  await openJob(page, await service.submit(WIDE_BLOBS, KNOWN_BLUR));
  await button(page, "Blur map").tap();
  await page.getByText("At 80, 48 the blur spans 5 × 1 pixels.").waitFor();
  await (
    await fingersOn(page)
  )([[0.5, 0.5]], [[0.3, 0.5]], [[0.005, 0.5]]);
  await page.getByText("At 0, 48 the blur spans 5 × 1 pixels.").waitFor();
  assert.equal(asked.length, 1);
});

scenario("the blur map shows the kernel of each place, a few requests at a time, and the field can be given back", {}, async (page) => {
  const job = await service.submit(SMEARED_BLOBS, { ...KNOWN_BLUR, ...LEFT_HALF });
  assert.equal(job.field.kind, "local");
  const asked = { now: 0, most: 0, places: new Set() };
  await page.route(/kernel\?at=/, async (route) => {
    asked.most = Math.max(asked.most, ++asked.now);
    const response = await route.fetch();
    asked.now--;
    asked.places.add(route.request().url());
    await route.fulfill({ response });
  });
  await openJob(page, job);
  await page.locator("#divider").press("Home");
  await viewerReady(page);
  const bare = await page.locator("#viewer canvas").evaluate((canvas) => canvas.toDataURL());

  await button(page, "Blur map").press("Enter");
  await press(page, ...Array(9).fill("ArrowLeft"));
  await page.getByText("At 26, 48 the blur spans 5 × 1 pixels.").waitFor();
  const { x, y, width, height } = await page.locator("#viewer .frame").boundingBox();
  await page.mouse.move(x + width / 2 + 121, y + height / 2 + 1);
  await page.getByText("At 140, 48 no blur was removed.").waitFor();
  await eventually(() => asked.places.size > 24 && asked.now === 0);
  assert.ok(asked.most <= 3, `${asked.most} requests at once`);
  assert.notEqual(await page.locator("#viewer canvas").evaluate((canvas) => canvas.toDataURL()), bare);
  await assertAccessible(page);

  const field = await download(page, () => button(page, "Save the blur of every place").click());
  assert.equal(field.name, "wide-blobs.field.json");
  const result = await redsOf(page, job.links.result);
  await rerun(page, () => button(page, "Apply").click());
  assert.deepEqual(await redsOf(page, `/v1/jobs/${await shownJobId(page)}/result`), result, "A rerun keeps the blur where it was.");

  await page.getByText("Advanced options").click();
  await page.getByLabel("Keep to the painted part").uncheck();
  await page.getByLabel("Known blur").setInputFiles({ name: field.name, buffer: field.bytes, mimeType: "application/json" });
  await rerun(page, () => button(page, "Run again").click());
  assert.deepEqual(await redsOf(page, `/v1/jobs/${await shownJobId(page)}/result`), result);
});

scenario("a blur in layers is said to differ by place, and its map tells each layer from what was left alone", {}, async (page) => {
  const job = await service.submit(WIDE_BLOBS, TWO_LAYERS);
  assert.equal(job.field.kind, "layers");

  // The blobs did not move so, and the service may say that.
  await amendJobs(page, { [job.id]: { notices: [] } });
  await openJob(page, job);
  assert.match(await page.locator("#explanation").textContent(), /^The blur differed from place to place/);
  await page.getByText("It differs from place to place, as the blur map shows.").waitFor();
  assert.equal((await download(page, () => button(page, "Save the blur of every place").click())).name, "wide-blobs.field.json");

  await button(page, "Blur map").press("Enter");
  await page.getByText("At 80, 48 no blur was removed.").waitFor();
  await press(page, ...Array(10).fill("ArrowLeft"));
  await page.getByText("At 20, 48 the blur spans 5 × 1 pixels.").waitFor();
  await press(page, ...Array(20).fill("ArrowRight"));
  await page.getByText("At 140, 48 the blur spans 1 × 7 pixels.").waitFor();

  // The lowest tiles, which the loupe is far from. Each is read beside its middle, where no kernel reaches.
  const result = await redsOf(page, job.links.result);
  const shareOfLight = async (x, y) => {
    const drawn = await page
      .locator("#viewer canvas")
      .evaluate(
        (canvas, [across, down]) => canvas.getContext("2d").getImageData(canvas.width / 2 + across, canvas.height / 2 + down, 1, 1).data[0],
        [2 * (x - 80) + 1, 2 * (y - 48) + 1],
      );
    return drawn / result[y][x];
  };
  const isBetween = (value, least, most) => value > least && value < most;
  await eventually(async () => (await shareOfLight(17, 88)) < 0.4 && isBetween(await shareOfLight(70, 88), 0.6, 0.9));
  await assertAccessible(page);
});
