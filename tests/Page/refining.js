import assert from "node:assert/strict";
import { button, cards, download, middleRow, openJob, rerun, shownJobId, viewerReady } from "./support/actions.js";
import { assertAccessible } from "./support/accessibility.js";
import { PHONE } from "./support/browser.js";
import { BLOBS, KNOWN_BLUR, stripes } from "./support/pictures.js";
import { eventually } from "./support/service.js";
import { scenario, service } from "./support/world.js";

scenario("runs of a photograph are versions under one card, and any two can be compared", {}, async (page) => {
  const first = await service.submit(BLOBS, KNOWN_BLUR);
  const canvas = page.locator("#viewer canvas");
  const rowWith = async (key) => {
    await page.locator("#divider").press(key);
    await viewerReady(page);
    return middleRow(canvas);
  };

  await openJob(page, first);
  const firstResult = await rowWith("Home");
  await page.getByRole("slider", { name: "Smoothing" }).fill("3");
  assert.deepEqual(await rerun(page, () => button(page, "Apply").click()), { imageFrom: first.id, kernelFrom: first.id, smoothing: "8" });
  const second = await shownJobId(page);
  const kernel = await download(page, () => button(page, "Save it as CSV").click());
  assert.match(kernel.bytes.toString(), /0\.2,0\.2,0\.2,0\.2,0\.2/);
  assert.notDeepEqual(await rowWith("Home"), firstResult);
  assert.notDeepEqual(await rowWith("End"), firstResult);

  await page.getByLabel("Compare with").selectOption("1. known blur");
  await page.reload();
  await viewerReady(page);
  assert.deepEqual(await rowWith("End"), firstResult);
  assert.deepEqual(await page.locator("#viewer :is(.before, .after)").allTextContents(), ["1. known blur", "2. known blur · smoothing ×8"]);
  await assertAccessible(page);

  await page.getByText("Advanced options").click();
  await page.locator("#advanced").getByLabel("Save as").selectOption("WebP");
  await page.locator("#advanced").getByLabel("Keep metadata").selectOption("None");
  await page.locator("#advanced").getByLabel("Finish").selectOption("learned");
  const sent = await rerun(page, () => button(page, "Run again").click());
  const options = { method: "auto", smoothing: "8", finish: "learned", format: "webp", metadata: "none" };
  assert.deepEqual(sent, { imageFrom: first.id, kernelFrom: second, ...options });
  assert.equal((await service.call("GET", `/v1/jobs/${await shownJobId(page)}`)).finish, "learned");
  await page.locator("#versions").getByRole("link", { name: "learned finish" }).waitFor();
  assert.deepEqual(await cards(page).locator(".variant").allTextContents(), ["3 versions"]);

  await page.locator("#versions").getByRole("link", { name: "1. known blur" }).click();
  await viewerReady(page);
  assert.equal(await cards(page).getByRole("link").getAttribute("href"), `#job/${first.id}`);
  await button(page, "Delete blobs.bmp").click();
  await button(page, "Delete").click();
  await eventually(async () => (await service.list()).length === 0);
});

scenario("either button runs both a new smoothing and a new finish, and each version has names of its own", {}, async (page) => {
  const first = await service.submit(BLOBS, KNOWN_BLUR);
  const finish = page.locator("#advanced").getByLabel("Finish");
  const slider = page.getByRole("slider", { name: "Smoothing" });
  const savedName = async () => (await download(page, () => button(page, "Download").click())).name;
  const whatRan = async () => {
    const job = await service.call("GET", `/v1/jobs/${await shownJobId(page)}`);
    return [job.finish, job.options.smoothing];
  };
  await openJob(page, first);
  await page.getByText("Advanced options").click();
  await finish.selectOption("Plain");
  await slider.fill("1");
  await rerun(page, () => button(page, "Apply").click());
  assert.deepEqual(await whatRan(), ["plain", 2]);
  assert.equal(await savedName(), "blobs.v2.deblurred.png");

  await slider.fill("2");
  await finish.selectOption("Automatic");
  await rerun(page, () => button(page, "Run again").click());
  assert.deepEqual(await whatRan(), ["learned", 4]);

  await page.locator("#advanced").getByLabel("Quality").fill("101");
  await button(page, "Apply").click();
  await page.getByRole("alert").getByText("Quality must be a whole number from 1 to 100.").waitFor();
  await page.locator("#advanced").getByLabel("Quality").fill("80");
  await rerun(page, () => button(page, "Run again").click());
  assert.equal(await savedName(), "blobs.v4.deblurred.png");
  assert.deepEqual(await page.locator("#versions .name").allTextContents(), [
    "1. known blur",
    "2. known blur · smoothing ×2 · plain finish",
    "3. known blur · smoothing ×4",
    "4. known blur · smoothing ×4 · quality 80",
  ]);
});

scenario("no choice is cut off on a phone", { device: PHONE }, async (page) => {
  await openJob(page, await service.submit(BLOBS, KNOWN_BLUR));
  await page.getByText("Advanced options").tap();
  await page.locator("#method option").first().waitFor({ state: "attached" });
  const tooNarrow = await page.locator("#advanced select").evaluateAll((selects) =>
    selects.flatMap((select) => {
      const given = select.offsetWidth;
      select.style.width = "max-content";
      return select.offsetWidth > given ? [`${select.name}: ${given} of ${select.offsetWidth}`] : [];
    }),
  );
  assert.deepEqual(tooNarrow, []);
});

scenario("the advanced options are built from the API's methods, and remembered", {}, async (page) => {
  const methods = await service.call("GET", "/v1/methods");
  const { name, parameters } = methods.findLast((method) => method.parameters.length > 0);
  const [parameter] = parameters;
  const first = await service.submit(stripes("tiny.bmp"));
  await openJob(page, first);
  await page.getByText("Advanced options").click();
  assert.deepEqual(
    await page.locator("#method option").allTextContents(),
    methods.map((method) => method.name),
  );
  await page.getByLabel("Method", { exact: true }).selectOption(name);
  await page.getByLabel(parameter.name, { exact: true }).fill(String(parameter.min));
  assert.equal(await page.locator("#parameters input").count(), parameters.length);
  await page.locator("#advanced").getByLabel("The blur is").selectOption("Alike all over");
  await page.getByLabel("Restore", { exact: true }).selectOption("Everywhere");
  await assertAccessible(page);

  const sent = await rerun(page, () => button(page, "Run again").click());
  const values = JSON.stringify({ [parameter.name]: parameter.min });
  assert.deepEqual(sent, { imageFrom: first.id, method: name, blur: "uniform", restore: "all", parameters: values });
  assert.equal((await service.call("GET", `/v1/jobs/${await shownJobId(page)}`)).method, name);

  await page.reload();
  await page.getByText("Advanced options").click();
  assert.equal(await page.getByLabel(parameter.name, { exact: true }).inputValue(), String(parameter.min));
});

scenario("a comparison shows every method's result, verdict, confidence, kernel and time, also after a reload", {}, async (page) => {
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
    assert.equal(await tile.locator(".confidence").textContent(), job.kernel ? `Confidence ${Math.round(100 * job.confidence)}%` : "");
    const has = (code) => job.notices.some((notice) => notice.code === code);
    const restored = has("probably_worse") ? "Doubtful" : has("partly_restored") ? "Partly restored" : "Improved";
    assert.equal(await tile.locator(".finding").textContent(), job.kernel ? restored : "Left alone");
  }

  assert.deepEqual(await cards(page).locator(".variant").allTextContents(), [`${names.length + 1} versions`]);
  await assertAccessible(page);
  await page.locator(".tiles").getByRole("link", { name: "rcs" }).click();
  await page.locator("#job-about", { hasText: "rcs" }).waitFor();
});
