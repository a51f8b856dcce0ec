import assert from "node:assert/strict";
import { button, cards, headline, nextSteps, openJob, pick, rerun, tally } from "./support/actions.js";
import { assertAccessible } from "./support/accessibility.js";
import { PHONE } from "./support/browser.js";
import {
  BLOBS,
  CHEQUERS,
  file,
  FLAT,
  KNOWN_BLUR,
  LEFT_HALF,
  SAMPLE,
  SHARP_DISCS,
  SMEARED_BLOBS,
  stripes,
  WIDE_BLOBS,
} from "./support/pictures.js";
import { amendJobs, notice } from "./support/reports.js";
import { scenario, service } from "./support/world.js";

const timesSaid = async (page, words) => (await page.locator("body").innerText()).split(words).length - 1;

scenario("a picture that was left alone says why in plain words, and can be deblurred anyway", {}, async (page) => {
  const job = await service.submit(SHARP_DISCS);
  await openJob(page, job);
  await headline(page, "Left alone");
  assert.equal(await timesSaid(page, "already sharp"), 1);
  assert.doesNotMatch(await page.locator(".summary").innerText(), /kernel|region|always/i);
  assert.deepEqual(await nextSteps(page), ["Paint the blurred part", "Deblur anyway"]);
  assert.doesNotMatch(await page.locator(".summary").innerText(), /confidence|%/i);
  assert.ok(await page.locator("#kernel").isHidden());
  assert.ok(await page.locator("#divider").isHidden());
  assert.deepEqual(await rerun(page, () => button(page, "Deblur anyway").click()), { imageFrom: job.id, always: "true" });
  assert.ok(!(await nextSteps(page)).includes("Deblur anyway"));
});

scenario("where no blur can be measured, no button offers to measure it", {}, async (page) => {
  for (const [picture, why] of [
    [stripes("tiny.bmp"), "in so few pixels"],
    [FLAT, "where there are no edges"],
  ]) {
    await openJob(page, await service.submit(picture));
    assert.equal(await page.locator("#explanation").textContent(), `No blur can be measured ${why}.`);
    assert.deepEqual(await nextSteps(page), ["Choose another file"]);
    assert.equal(await page.locator("#refine > button:visible").count(), 0);
  }
});

scenario("a forced run that changes nothing says so", {}, async (page) => {
  const job = await service.submit(WIDE_BLOBS, { ...LEFT_HALF, always: "true", kernel: new File(["0,0,0\n0,1,0\n0,0,0"], "point.csv") });
  await openJob(page, job);
  await headline(page, "Left alone");
  assert.match(await page.locator("#explanation").textContent(), /^Nothing changed/);
  assert.doesNotMatch(await page.locator(".summary").innerText(), /restored/);
  assert.deepEqual(await nextSteps(page), ["Paint the blurred part"]);
});

scenario("after a bad mask, another mask is asked for, and the photograph stays", { expected: /415/ }, async (page) => {
  const first = await service.submit(WIDE_BLOBS, KNOWN_BLUR);
  await openJob(page, first);
  await page.getByText("Advanced options").click();
  await page.getByLabel("Mask:").setInputFiles(file("mask.png", Buffer.from("No picture.")));
  await button(page, "Run again").click();
  await headline(page, "Not accepted");
  assert.deepEqual(await nextSteps(page), ["Choose another mask", "Remove"]);

  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Choose another mask").click()]);
  const mask = file("mask.bmp", Buffer.from(await LEFT_HALF.mask.arrayBuffer()));
  assert.deepEqual(await rerun(page, () => chooser.setFiles(mask)), { imageFrom: first.id, method: "auto", mask: "file" });
  assert.deepEqual(await cards(page).locator(".variant").allTextContents(), ["2 versions"]);
});

scenario("a result that is probably no better is doubtful, and stays so when its blur is used again", { device: PHONE }, async (page) => {
  const job = await service.submit(CHEQUERS, KNOWN_BLUR);
  assert.ok(job.outcome === "deblurred" && job.notices.some(({ code }) => code === "probably_worse"), "The API calls it deblurred.");
  await openJob(page, job);
  await headline(page, "Doubtful");
  assert.match(await page.locator("#explanation").textContent(), /probably no better than your original/);
  assert.equal(await cards(page).locator(".status").textContent(), "Doubtful");
  assert.deepEqual(await page.locator(".summary .primary").allTextContents(), ["Use the automatic method"]);
  await assertAccessible(page);

  await rerun(page, () => button(page, "Apply").tap());
  await headline(page, "Doubtful");
  assert.deepEqual(await rerun(page, () => button(page, "Use the automatic method").tap()), { imageFrom: job.id, smoothing: "1" });
});

scenario("a sure blur that was removed against advice is doubtful, and a notice of a later version is shown as text", {}, async (page) => {
  const job = await service.submit(CHEQUERS, { ...KNOWN_BLUR, always: "true" });
  const notices = [
    { code: "best_guess", message: "Reworded beyond recognition.", try: [] },
    { code: "not_yet_known", message: "The <b>softness</b> is probably meant.", try: [] },
  ];
  await page.route(/\/v1\/jobs(\?|\/[^/]+$)/, (route) => {
    const sure = { ...job, confidence: 0.99, notices };
    return route.fulfill({ json: route.request().url().includes("?") ? { items: [sure], next: null } : sure });
  });
  await openJob(page, job);
  await headline(page, "Doubtful");
  assert.deepEqual(await page.locator("#warnings li").allTextContents(), ["The <b>softness</b> is probably meant."]);
});

scenario("a result has a confidence of its own, not that of the run whose blur it uses", {}, async (page) => {
  const first = await service.submit(BLOBS, KNOWN_BLUR);
  const again = await service.submit(BLOBS, KNOWN_BLUR);
  const items = [
    { ...again, confidence: 0.3, notices: [notice("probably_worse")], options: { imageFrom: first.id, kernelFrom: first.id } },
    { ...first, confidence: 0.99, notices: [] },
  ];
  await page.route(/\/v1\/jobs(\?|\/[^/]+$)/, (route) =>
    route.fulfill({ json: items.find(({ id }) => route.request().url().endsWith(id)) ?? { items, next: null } }),
  );
  await openJob(page, again);
  await cards(page).getByText("2 versions").waitFor();
  await headline(page, "Doubtful");
  assert.equal(await page.locator("#confidence").textContent(), "30%");
});

scenario("the verdict follows the notices, whatever the confidence", {}, async (page) => {
  const [unsure, sure] = [await service.submit(BLOBS, KNOWN_BLUR), await service.submit(BLOBS, KNOWN_BLUR)];
  await amendJobs(page, {
    [unsure.id]: { confidence: 0.01, notices: [] },
    [sure.id]: { confidence: 0.99, notices: [notice("probably_worse")] },
  });
  for (const [job, expected] of [
    [unsure, ["Improved", "1%"]],
    [sure, ["Doubtful", "99%"]],
  ]) {
    await openJob(page, job);
    assert.deepEqual(await page.locator("#headline, #confidence").allTextContents(), expected);
  }

  await page.getByText("Confidence is the chance that this is visibly better than the original, and nowhere plainly worse.").waitFor();
});

scenario("a picture of which a part was restored says so everywhere, also with another smoothing", { device: PHONE }, async (page) => {
  const job = await service.submit(WIDE_BLOBS, { ...KNOWN_BLUR, ...LEFT_HALF });
  await amendJobs(page, { [job.id]: { notices: [notice("partly_restored", "focusAt", "mask")] } }, { notices: [] });
  const assertPartly = async () => {
    assert.equal(await page.locator("#headline").textContent(), "Partly restored");
    assert.equal(await page.locator("#explanation").textContent(), "Only a part of the picture was restored, and the rest is as it was.");
    assert.equal(await page.locator("#warnings li").count(), 0);
    assert.deepEqual(await nextSteps(page), ["See the biggest change", "Tap what should be sharp", "Paint the blurred part"]);
    assert.deepEqual(await page.locator(".summary .primary").allInnerTexts(), ["Download"]);
    assert.equal(await cards(page).locator(".status").textContent(), "Partly restored");
    assert.equal(await tally(page), "1 partly restored");
  };
  await openJob(page, job);
  await assertPartly();
  await assertAccessible(page);
  assert.equal((await rerun(page, () => button(page, "Apply").tap())).kernelFrom, job.id);
  await assertPartly();
});

scenario("a blur that fits one photograph lends no confidence to another", {}, async (page) => {
  const lender = await service.submit(SMEARED_BLOBS, KNOWN_BLUR);
  const other = await service.submit(CHEQUERS, KNOWN_BLUR);
  const body = new FormData();
  Object.entries({ imageFrom: other.id, kernelFrom: lender.id }).forEach(([name, value]) => body.append(name, value));
  const job = await service.call("POST", "/v1/jobs", { body, headers: { Prefer: "wait=60" } });
  assert.ok(lender.confidence - job.confidence > 0.1);
  await openJob(page, job);
  await cards(page).getByText("blobs.bmp").waitFor();
  assert.equal(await page.locator("#confidence").textContent(), `${Math.round(100 * job.confidence)}%`);
});

scenario("a file that is not a picture is refused once, and is not worth another try", { expected: /415/ }, async (page) => {
  const notes = file("notes.txt", Buffer.from("These are not the pixels."));
  const refusal = await service.submit(notes).catch((error) => error.message);
  const { detail } = JSON.parse(refusal.slice(refusal.indexOf("{")));
  await page.goto("/");
  await pick(page, notes);
  await headline(page, "Not accepted");
  assert.equal(await timesSaid(page, detail), 1);
  assert.deepEqual(await nextSteps(page), ["Choose another file", "Remove"]);
  await button(page, "Remove").click();
  await page.locator("#welcome").waitFor();
  assert.equal(await cards(page).count(), 0);
});

scenario("a damaged file says so, and offers no other run", {}, async (page) => {
  await page.goto("/");
  await pick(page, file("cut.jpg", SAMPLE.buffer.subarray(0, 20_000)));
  await headline(page, "Failed");
  const [job] = await service.list();
  assert.equal(await timesSaid(page, job.error.detail), 1);
  assert.deepEqual(await nextSteps(page), ["Choose another file", "Remove"]);
  assert.ok(await page.locator("#refine").isHidden());
});
