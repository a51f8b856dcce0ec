import assert from "node:assert/strict";
import { button, download, headline, openJob, rerun, shownJobId, tabTo } from "./support/actions.js";
import { assertAccessible } from "./support/browser.js";
import { BLOBS, KNOWN_BLUR, stripes } from "./support/pictures.js";
import { scenario, service } from "./support/world.js";

scenario("an area is chosen by keyboard, and the smoothing changed with the kernel kept", {}, async (page) => {
  const first = await service.submit(BLOBS, KNOWN_BLUR);
  await openJob(page, first);
  await tabTo(page, page.getByRole("slider", { name: "Smoothing" }));
  for (const key of ["ArrowRight", "ArrowRight", "Tab"]) {
    await page.keyboard.press(key);
  }

  assert.deepEqual(await rerun(page, () => page.keyboard.press("Enter")), { method: "auto", kernelFrom: first.id, smoothing: "2" });
  const kernel = await download(page, () => button(page, "Save it as CSV").click());
  assert.match(kernel.bytes.toString(), /0\.2,0\.2,0\.2,0\.2,0\.2/);

  await tabTo(page, page.locator("#area-step"));
  for (const key of ["Enter", "ArrowLeft", "Shift+ArrowRight", "Shift+ArrowDown", "Shift+ArrowDown"]) {
    await page.keyboard.press(key);
  }

  await assertAccessible(page);
  assert.deepEqual(await rerun(page, () => page.keyboard.press("Enter")), { method: "auto", smoothing: "2", region: "10,16,38,44" });
});

scenario("a picture that was left alone says why, and can be deblurred anyway", {}, async (page) => {
  const job = await service.submit(stripes("tiny.bmp"));
  await openJob(page, job);
  await headline(page, "Left unchanged");
  assert.deepEqual(await page.locator("#warnings li").allTextContents(), job.warnings);
  assert.ok(await button(page, "Choose an area").isVisible());
  assert.ok(await page.locator("#kernel").isHidden());
  assert.ok(await page.locator("#divider").isHidden());
  assert.deepEqual(await rerun(page, () => button(page, "Deblur anyway").click()), { method: "auto", always: "true" });
});

scenario("the advanced options are built from the API's methods, and remembered", {}, async (page) => {
  const methods = await service.call("GET", "/v1/methods");
  const { name, parameters } = methods.findLast((method) => method.parameters.length > 0);
  const [parameter] = parameters;
  await openJob(page, await service.submit(stripes("tiny.bmp")));
  await page.getByText("Advanced options").click();
  assert.deepEqual(
    await page.locator("#method option").allTextContents(),
    methods.map((method) => method.name),
  );
  await page.getByLabel("Method", { exact: true }).selectOption(name);
  await page.getByLabel(parameter.name, { exact: true }).fill(String(parameter.min));
  assert.equal(await page.locator("#parameters input").count(), parameters.length);
  await page.getByLabel("Save as").selectOption("WebP");
  await assertAccessible(page);

  const sent = await rerun(page, () => button(page, "Run again").click());
  assert.deepEqual(sent, { method: name, format: "webp", parameters: JSON.stringify({ [parameter.name]: parameter.min }) });
  assert.equal((await service.call("GET", `/v1/jobs/${await shownJobId(page)}`)).method, name);

  await page.reload();
  await page.getByText("Advanced options").click();
  assert.equal(await page.getByLabel(parameter.name, { exact: true }).inputValue(), String(parameter.min));
});

scenario("a comparison shows every method's result, kernel and time, also after a reload", {}, async (page) => {
  const names = (await service.call("GET", "/v1/methods")).map((method) => method.name);
  await openJob(page, await service.submit(BLOBS, KNOWN_BLUR));
  await page.locator("#run-compare").click();
  await page.getByText("Every method, side by side").waitFor();
  await page.locator(".tiles [aria-label=Original][aria-busy=false]").waitFor();
  await page.reload();
  await page.waitForFunction((count) => document.querySelectorAll(".tiles [aria-busy=false]").length === count, names.length + 1);
  assert.deepEqual(await page.locator(".tiles h2 a").allTextContents(), ["Original", ...names]);

  for (const job of (await service.list()).slice(0, names.length)) {
    const tile = page.locator(".tiles li", { has: page.getByRole("link", { name: job.method, exact: true }) });
    assert.ok(Math.abs(parseFloat(await tile.locator(".time").textContent()) - job.metrics.seconds) < 0.06);
    assert.equal(await tile.locator(".kernel").isVisible(), job.kernel !== null);
  }

  await assertAccessible(page);
  await page.locator(".tiles").getByRole("link", { name: "rcs" }).click();
  await page.locator("#job-about", { hasText: "rcs" }).waitFor();
});
