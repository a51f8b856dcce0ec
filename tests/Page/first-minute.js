import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { button, cards, commonReds, download, headline, middleRow, pick, press, rerun, tabTo, viewerReady } from "./support/actions.js";
import { assertAccessible } from "./support/accessibility.js";
import { PHONE } from "./support/browser.js";
import { SAMPLE, stored, stripes, TIFF } from "./support/pictures.js";
import { inRepository } from "./support/service.js";
import { scenario, service } from "./support/world.js";

scenario("the sample goes from upload to download by keyboard alone", {}, async (page) => {
  await page.goto("/");
  await button(page, "Shake").waitFor();
  await assertAccessible(page);
  await tabTo(page, button(page, "Shake"));
  await page.keyboard.press("Enter");
  await page.waitForFunction(() => location.hash.includes("-") && document.querySelector("#working progress").value > 0);
  await headline(page, "Improved");
  await viewerReady(page);
  assert.equal(await page.locator("#explanation").textContent(), "Camera shake was removed.");

  const [job] = await service.list();
  assert.deepEqual(Buffer.from(await (await fetch(service.url + job.links.original)).arrayBuffer()), SAMPLE.buffer);
  await page.waitForFunction((width) => document.querySelector("#kernel").naturalWidth === width, job.kernel.width);
  assert.ok(Math.abs(parseFloat(await page.locator("#time").textContent()) - job.metrics.seconds) < 0.06);
  await assertAccessible(page);

  await tabTo(page, page.getByRole("slider", { name: "Before and after" }));
  const steepestEdge = async (key) => {
    await page.keyboard.press(key);
    await viewerReady(page);
    const row = (await middleRow(page.locator("#viewer canvas"))).slice(200, -200);
    return Math.max(...row.slice(1).map((value, x) => Math.abs(value - row[x])));
  };
  assert.ok((await steepestEdge("Home")) > 1.3 * (await steepestEdge("End")), "After is sharper than before.");

  await tabTo(page, button(page, "Download"));
  const saved = await download(page, () => page.keyboard.press("Enter"));
  assert.equal(saved.name, "shaken.deblurred.jpg");
  assert.deepEqual(saved.bytes, Buffer.from(await (await fetch(service.url + job.links.result)).arrayBuffer()));

  await tabTo(page, page.getByRole("slider", { name: "Smoothing" }));
  await press(page, "ArrowRight", "ArrowRight", "Tab");
  assert.deepEqual(await rerun(page, () => page.keyboard.press("Enter")), { imageFrom: job.id, kernelFrom: job.id, smoothing: "2" });
  await headline(page, "Improved");
});

const SAMPLES = {
  Shake: ["shaken.jpg", "Improved", /^Camera shake was removed/],
  "Turning camera": ["turned.jpg", "Improved", /^The camera turned/],
  Night: ["night.jpg", "Improved", /was removed\.$/],
  "Moving subject": ["moving.jpg", "Partly restored", /^Only a part of the picture was restored/],
  "Missed focus": ["missed.jpg", "Improved", /^Missed focus was corrected/],
  Receipt: ["receipt.jpg", "Improved", /^Missed focus was corrected/],
};

scenario("the first screen shows every sample that there is", { device: PHONE }, async (page) => {
  await page.goto("/");
  await button(page, "Receipt").waitFor();
  await assertAccessible(page);
  assert.deepEqual(await page.locator("#samples button").allTextContents(), Object.keys(SAMPLES));
  await page.waitForFunction(() => [...document.querySelectorAll("#samples img")].every((image) => image.naturalWidth > 0));
  const shown = await page.locator("#samples img").evaluateAll((images) => images.map((image) => image.getAttribute("src")));
  const files = readdirSync(inRepository("samples")).filter((name) => name.endsWith(".jpg"));
  assert.deepEqual(shown.sort(), files.sort());
});

for (const [label, [name, verdict, explanation]] of Object.entries(SAMPLES)) {
  scenario(`the sample ${name} is sent as it is stored, and is ${verdict.toLowerCase()}`, { device: PHONE }, async (page) => {
    await page.goto("/");
    await button(page, label).tap();
    await viewerReady(page);
    const [{ image, links, outcome }] = await service.list();
    assert.deepEqual([image.name, outcome, await page.locator("#headline").textContent()], [name, "deblurred", verdict]);
    assert.match(await page.locator("#explanation").textContent(), explanation);
    assert.deepEqual(Buffer.from(await (await fetch(service.url + links.original)).arrayBuffer()), stored(`samples/${name}`).buffer);
  });
}

scenario("a file name full of markup stays text, and fits a phone", { device: PHONE }, async (page) => {
  const name = `<img src=x onerror="alert(1)"><script>alert('2')<\\script>&amp; ${"wide".repeat(30)}.bmp`;
  await page.goto("/");
  await pick(page, stripes(name));
  await viewerReady(page);
  assert.equal(await page.locator("#job h1").textContent(), name);
  assert.equal(await cards(page).locator(".name").textContent(), name);
  assert.equal(await page.title(), `${name} · Deblur`);
  assert.match((await download(page, () => button(page, "Download").tap())).name, /^[^<>]+\.deblurred\.png$/);
  await assertAccessible(page);

  await button(page, `Delete ${name}`).tap();
  assert.equal(await page.getByRole("dialog").locator(".name").textContent(), name);
  assert.equal(await page.locator("img[src=x], body script").count(), 0);
  await assertAccessible(page);
});

scenario(
  "photographs can be dropped and pasted, and a TIFF, which the browser cannot show, is seen through its preview",
  {},
  async (page) => {
    const transferOf = ({ name, buffer }) =>
      page.evaluateHandle(
        ([name, bytes]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([new Uint8Array(bytes)], name));
          return transfer;
        },
        [name, [...buffer]],
      );
    await page.goto("/");
    await page.locator("#welcome").waitFor();
    const dataTransfer = await transferOf(stripes("dropped.bmp"));
    await page.dispatchEvent("body", "dragover", { dataTransfer });
    await page.getByText("Drop to deblur").waitFor();
    await page.dispatchEvent("#drop-cover", "drop", { dataTransfer });
    await headline(page, "dropped.bmp");

    await page.evaluate((clipboardData) => dispatchEvent(new ClipboardEvent("paste", { clipboardData })), await transferOf(TIFF));
    await headline(page, TIFF.name);
    await viewerReady(page);

    // The picture is four flat quarters, with these values of red.
    const reds = await commonReds(page.locator("#viewer canvas"));
    for (const red of [200, 40, 50, 128]) {
      assert.ok(
        reds.some((value) => Math.abs(value - red) < 4),
        `The picture is drawn with ${red} among ${reds}.`,
      );
    }
    assert.deepEqual((await service.list()).map((job) => job.image.name).sort(), ["dropped.bmp", TIFF.name]);
  },
);
