import assert from "node:assert/strict";
import {
  boxOfColour,
  button,
  dragThrough,
  fingersOn,
  headline,
  nextSteps,
  openJob,
  placesOn,
  press,
  redsOf,
  rerun,
  shownJobId,
  tabTo,
  versionNames,
  viewerReady,
} from "./support/actions.js";
import { assertAccessible } from "./support/accessibility.js";
import { PHONE } from "./support/browser.js";
import { BLOBS, HALF_SOFT, KNOWN_BLUR, MARK, turnedJpeg } from "./support/pictures.js";
import { amendJobs, notice } from "./support/reports.js";
import { scenario, service } from "./support/world.js";

const TAP = "Tap what should be sharp";

const explanation = (page) => page.locator("#explanation").textContent();

/** Where the white square is drawn, in fractions of the frame. */
async function markOn(page) {
  await viewerReady(page);
  return (await boxOfColour(page, [240, 240, 240], [255, 255, 255])).middle;
}

function assertNear(focusAt, { x, y }) {
  assert.match(focusAt, /^\d+,\d+$/);
  const [across, down] = focusAt.split(",").map(Number);
  assert.ok(Math.abs(across - x) <= 1 && Math.abs(down - y) <= 1, `${focusAt} is not at ${x},${y}.`);
}

/** Whether the result on show differs from its original in the sharp half, and in the soft half, away from where they meet. */
async function changedHalves(page) {
  const id = await shownJobId(page);
  const [before, after] = [await redsOf(page, `/v1/jobs/${id}/original`), await redsOf(page, `/v1/jobs/${id}/result`)];
  const differs = (from, to) => before.some((row, y) => String(row.slice(from, to)) !== String(after[y].slice(from, to)));
  return [differs(0, 64), differs(192, 256)];
}

scenario("a soft part is left as meant, one click sharpens it, and another smoothing keeps to it", {}, async (page) => {
  const first = await service.submit(HALF_SOFT);
  await openJob(page, first);
  await headline(page, "Left alone");
  assert.match(await explanation(page), /^A part is out of focus/);
  assert.doesNotMatch(await page.locator(".summary").innerText(), /focusAt|confidence|%/i);
  assert.deepEqual(await nextSteps(page), [TAP, "Sharpen everything"]);

  await button(page, TAP).click();
  await assertAccessible(page);
  const at = await placesOn(page, first.image);
  const sent = await rerun(page, () => dragThrough(page, at(200.5 / 256, 80.5 / 160)));
  assert.deepEqual(sent, { imageFrom: first.id, focusAt: "200,80" });
  await headline(page, /^(Improved|Partly restored)$/);
  assert.match(await explanation(page), /the rest is as it was/);
  assert.deepEqual(await changedHalves(page), [false, true]);

  const kernelFrom = await shownJobId(page);
  await page.getByRole("slider", { name: "Smoothing" }).fill("1");
  assert.deepEqual(await rerun(page, () => button(page, "Apply").click()), { ...sent, kernelFrom, smoothing: "2" });
  assert.deepEqual(await changedHalves(page), [false, true]);
  assert.deepEqual(await versionNames(page), ["1. auto", "2. auto · tapped at 200, 80", "3. auto · tapped at 200, 80 · smoothing ×2"]);

  // Another point does not take the last one's blur.
  await button(page, TAP).click();
  assert.deepEqual(await rerun(page, () => press(page, ...Array(25).fill("ArrowLeft"), "Enter")), {
    imageFrom: first.id,
    focusAt: "50,80",
    smoothing: "2",
  });
});

scenario("everything can be sharpened at a press", { device: PHONE }, async (page) => {
  const first = await service.submit(HALF_SOFT);
  await openJob(page, first);
  await assertAccessible(page);
  assert.deepEqual(await rerun(page, () => button(page, "Sharpen everything").tap()), { imageFrom: first.id, focus: "all" });
  await headline(page, /^(Improved|Partly restored)$/);
  assert.equal((await changedHalves(page))[1], true);
  assert.deepEqual(await versionNames(page), ["1. auto", "2. auto · everything sharpened"]);
  assert.ok(!(await nextSteps(page)).includes("Sharpen everything"));
});

scenario("the keyboard points after a check, and pointing at something sharp says what to do and shows where", {}, async (page) => {
  const check = await service.submit(HALF_SOFT, { task: "check" });
  await openJob(page, check);
  await headline(page, "Partly blurred");
  await tabTo(page, button(page, TAP));
  await press(page, "Enter", ...Array(14).fill("ArrowLeft"), "ArrowUp");
  assert.deepEqual(await rerun(page, () => press(page, "Space")), { imageFrom: check.id, focusAt: "44,74" });
  await headline(page, "Left alone");
  assert.match(await explanation(page), /^Nothing is blurred where you tapped.*Tap an edge of the blurred thing/);
  assert.deepEqual(await nextSteps(page), [TAP, "Paint the blurred part"]);
  assert.equal(await button(page, "Blurred parts").getAttribute("aria-pressed"), "true");
  await assertAccessible(page);

  // A zoom on the middle would carry the ring out of sight.
  await button(page, TAP).press("Enter");
  await press(page, ..."+++++");
  const [ring, frame] = [await page.locator("#cursor").boundingBox(), await page.locator("#viewer .frame").boundingBox()];
  assert.ok(ring.x + ring.width > frame.x);
  await press(page, "Escape");

  // That point would leave a blur that is set by eye nothing to work on.
  await page.locator("#shape-step").click();
  assert.deepEqual(Object.keys(await rerun(page, () => button(page, "Remove this blur").click())).sort(), ["imageFrom", "shape"]);
});

scenario("a click lands on the same thing in a turned JPEG at any zoom, and neither a drag nor the margin is a click", {}, async (page) => {
  await page.goto("/");
  const first = await service.submit(await turnedJpeg(page));
  assert.deepEqual([first.image.width, first.image.height], [160, 256]);
  await openJob(page, first);
  await button(page, TAP).click();
  await dragThrough(page, [0.02, 0.5]);
  const fitted = await markOn(page);
  assertNear((await rerun(page, () => dragThrough(page, fitted))).focusAt, MARK);

  await button(page, TAP).click();
  await press(page, ..."+++");
  await dragThrough(page, [0.6, 0.05], [0.55, 0.5], [0.5, 0.95]);
  const zoomed = await markOn(page);
  assertNear((await rerun(page, () => dragThrough(page, zoomed))).focusAt, MARK);
  assert.equal((await service.list()).length, 3);
});

scenario("a finger taps in a turned JPEG, and neither a pinch nor a pan is a tap", { device: PHONE }, async (page) => {
  await page.goto("/");
  await openJob(page, await service.submit(await turnedJpeg(page)));
  await button(page, TAP).tap();
  await assertAccessible(page);
  const touch = await fingersOn(page);
  const apart = (gap) => [-gap, gap].map((offset) => [0.6 + offset, 0.2]);
  await touch(apart(0.1), apart(0.15), apart(0.2));
  await touch([[0.5, 0.5]], [[0.45, 0.55]], [[0.4, 0.6]]);
  await page.locator("#viewer .frame.zoomed").waitFor();
  const mark = await markOn(page);
  assertNear((await rerun(page, () => touch([mark]))).focusAt, MARK);
  assert.equal((await service.list()).length, 2);
});

scenario("a tap is offered wherever a notice or the check says that a part is soft, and nowhere else", {}, async (page) => {
  const uncertain = { outcome: "uncertain", kernel: null, field: null };
  const cases = [
    ["blurred", { ...uncertain, notices: [notice("partly_sharp", "focusAt", "mask", "region", "always")] }, true],
    ["partlyBlurred", { ...uncertain, notices: [notice("blur_not_found", "region", "always")] }, true],
    ["partlyBlurred", { notices: [] }, true],
    ["partlyBlurred", { notices: [notice("probably_worse")] }, true],
    ["blurred", { notices: [] }, false],
  ];
  const reports = {};
  for (const [verdict, report] of cases) {
    const { id, check } = await service.submit(BLOBS, KNOWN_BLUR);
    reports[id] = { ...report, check: { ...check, verdict } };
  }

  await amendJobs(page, reports);
  for (const [index, id] of Object.keys(reports).entries()) {
    await openJob(page, { id });
    const steps = await nextSteps(page);
    assert.deepEqual([steps.includes(TAP), steps.includes("Sharpen everything")], [cases[index][2], false], `Case ${index}: ${steps}`);
  }
});
