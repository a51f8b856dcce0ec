import assert from "node:assert/strict";
import {
  boxOfColour,
  button,
  dragThrough,
  fingersOn,
  headline,
  middleRow,
  openJob,
  press,
  rerun,
  shownJobId,
  tabTo,
  versionNames,
  viewerReady,
} from "./support/actions.js";
import { assertAccessible } from "./support/accessibility.js";
import { PHONE } from "./support/browser.js";
import { BLOBS, BLURRED_DISCS, file, KNOWN_BLUR, LEFT_HALF, WIDE_BLOBS } from "./support/pictures.js";
import { scenario, service } from "./support/world.js";

const slider = (page, name) => page.getByRole("slider", { name, exact: true });

const reading = (page, name) => slider(page, name).getAttribute("aria-valuetext");

const remove = (page) => rerun(page, () => button(page, "Remove this blur").click());

/** Moves a slider along until it reads so many pixels. */
async function slideTo(page, name, pixels) {
  await slider(page, name).evaluate((input, wanted) => {
    for (let stop = 0; stop <= input.max && input.getAttribute("aria-valuetext") !== wanted; stop++) {
      input.value = stop;
      input.dispatchEvent(new Event("input", { bubbles: true }));
    }
  }, `${pixels} pixels`);
  assert.equal(await reading(page, name), `${pixels} pixels`);
}

async function outline(page) {
  await viewerReady(page);
  return boxOfColour(page, [200, 170, 0], [255, 235, 110]);
}

scenario("a motion is set by keyboard, and stays through another smoothing and finish until it is measured again", {}, async (page) => {
  const first = await service.submit(BLURRED_DISCS, KNOWN_BLUR);
  const imageFrom = first.id;
  await openJob(page, first);
  await tabTo(page, page.locator("#shape-step"));
  await press(page, "Enter");
  assert.ok(await page.getByLabel("Motion", { exact: true }).isChecked(), "It starts from the kind that the check found.");
  await tabTo(page, slider(page, "Length"));
  await slideTo(page, "Length", 12);
  await press(page, "ArrowRight", "ArrowRight");
  await assertAccessible(page);
  await tabTo(page, button(page, "Remove this blur"));
  assert.deepEqual(await rerun(page, () => press(page, "Enter")), { imageFrom, shape: "line:13,0" });
  await headline(page, "Improved");

  await slider(page, "Smoothing").fill("1");
  assert.deepEqual(await rerun(page, () => button(page, "Apply").click()), { imageFrom, shape: "line:13,0", smoothing: "2" });
  await page.getByText("Advanced options").click();
  await page.locator("#advanced").getByLabel("Finish").selectOption("Plain");
  const finished = { imageFrom, method: "auto", smoothing: "2", finish: "plain" };
  assert.deepEqual(await rerun(page, () => button(page, "Run again").click()), { ...finished, shape: "line:13,0" });

  await page.reload();
  await button(page, "Adjust the blur").click();
  assert.equal(await reading(page, "Length"), "13 pixels");
  await slider(page, "Angle").fill("5");
  assert.equal((await remove(page)).shape, "line:13,5");
  assert.deepEqual(await versionNames(page), [
    "1. known blur",
    "2. motion, 13 px at 0°",
    "3. motion, 13 px at 0° · smoothing ×2",
    "4. motion, 13 px at 0° · smoothing ×2 · plain finish",
    "5. motion, 13 px at 5° · smoothing ×2 · plain finish",
  ]);

  await page.locator("#area-step").click();
  const measured = await rerun(page, () => button(page, "Run on this area").click());
  assert.deepEqual([measured.shape, measured.kernelFrom], [undefined, undefined]);
});

scenario("the outline lies on the original at the blur's true size, and leans as the service's kernel does", {}, async (page) => {
  await openJob(page, await service.submit(WIDE_BLOBS, KNOWN_BLUR));
  const canvas = page.locator("#viewer canvas");
  await page.locator("#divider").press("End");
  await viewerReady(page);
  const original = await middleRow(canvas);
  await page.locator("#shape-step").click();
  await page.getByLabel("Missed focus").check();
  await slideTo(page, "Radius", 10);
  await dragThrough(page, [0.45, 0.39]);
  const disc = await outline(page);
  assert.ok(Math.abs(disc.width - 42) <= 2 && Math.abs(disc.height - 42) <= 2, "At 200%, with its stroke.");
  assert.ok(Math.abs(disc.middle[0] - 0.45) < 0.01 && Math.abs(disc.middle[1] - 0.39) < 0.01);
  assert.deepEqual(await middleRow(canvas), original);
  assert.ok(await slider(page, "Angle").isHidden());

  await page.getByLabel("Motion", { exact: true }).check();
  assert.equal(await reading(page, "Length"), "20 pixels");
  await slider(page, "Angle").fill("30");
  const line = await outline(page);
  assert.ok(Math.abs(line.width - 35) <= 3 && Math.abs(line.height - 21) <= 3 && line.isTopOnRight, JSON.stringify(line));
  await remove(page);
  const { weights } = await service.call("GET", `/v1/jobs/${await shownJobId(page)}/kernel`);
  const top = weights.find((row) => row.some((weight) => weight > 0));
  assert.ok(top.findIndex((weight) => weight > 0) > top.length / 2);
});

scenario("the service takes each kind at both ends of its slider, on a phone", { device: PHONE }, async (page) => {
  await openJob(page, await service.submit(BLOBS, { ...KNOWN_BLUR, finish: "plain" }));
  const sent = [];
  for (const [kind, measure] of Object.entries({ "Missed focus": "Radius", Softness: "Sigma", Motion: "Length" })) {
    for (const key of ["Home", "End"]) {
      await page.locator("#shape-step").tap();
      await page.getByLabel(kind, { exact: true }).tap();
      await slider(page, measure).press(key);
      sent.push((await remove(page)).shape);
    }
  }

  assert.deepEqual(sent, ["disc:0.5", "disc:16", "gaussian:0.5", "gaussian:5.3", "line:0.5,0", "line:32,0"]);
  assert.deepEqual((await versionNames(page)).slice(2, 4), [
    "3. missed focus, radius 16 px · plain finish",
    "4. softness, sigma 0.5 px · plain finish",
  ]);
  await page.locator("#shape-step").tap();
  const touch = await fingersOn(page);
  await touch([[0.5, 0.5]], [[0.45, 0.45]], [[0.4, 0.4]]);
  assert.ok((await outline(page)).middle.every((fraction) => Math.abs(fraction - 0.4) < 0.01));
  await assertAccessible(page);
});

scenario("a blur by eye keeps to a painted part, is never sent beside a kernel, and is kept until it is run", {}, async (page) => {
  // This blur fits nowhere under the paint, and a result that is unchanged has no smoothing to apply.
  const first = await service.submit(WIDE_BLOBS, { ...KNOWN_BLUR, ...LEFT_HALF, restore: "all" });
  const kernel = file("line.csv", Buffer.from("1,1,1"));
  await openJob(page, first);
  await page.locator("#shape-step").click();
  await page.getByLabel("Softness").check();
  await slideTo(page, "Sigma", 1.5);
  await rerun(page, () => button(page, "Apply").click());

  await page.getByText("Advanced options").click();
  await page.getByLabel("Known blur").setInputFiles(kernel);
  await page.locator("#shape-step").click();
  const kept = { imageFrom: first.id, mask: "file", restore: "all", smoothing: "1" };
  assert.deepEqual(await remove(page), { ...kept, shape: "gaussian:1.5" });

  await page.getByLabel("Known blur").setInputFiles(kernel);
  assert.deepEqual(await rerun(page, () => button(page, "Run again").click()), { ...kept, method: "auto", kernel: "file" });
});
