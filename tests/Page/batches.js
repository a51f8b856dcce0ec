import assert from "node:assert/strict";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { button, cards, download, namesInZip, pick, tabTo } from "./support/actions.js";
import { assertAccessible } from "./support/accessibility.js";
import { PHONE } from "./support/browser.js";
import { file, SAMPLE, stripes } from "./support/pictures.js";
import { eventually } from "./support/service.js";
import { occupyWorker, scenario, service } from "./support/world.js";

const tally = async (page) => String(await page.locator("#tally li:visible").allTextContents());

const zipNames = async (page, action) => namesInZip((await download(page, action)).bytes).sort();

/** Gives `use` a folder on the disk that holds files at these paths. */
async function withFolder(contents, use) {
  const folder = await mkdtemp(join(tmpdir(), "deblur-folder-"));
  try {
    for (const [path, buffer] of Object.entries(contents)) {
      await mkdir(dirname(join(folder, path)), { recursive: true });
      await writeFile(join(folder, path), buffer);
    }

    await use(folder);
  } finally {
    await rm(folder, { recursive: true });
  }
}

scenario("a dropped folder is counted, downloaded as one ZIP and deleted, and earlier work is left out of it", {}, async (page) => {
  const { buffer } = stripes("");
  const contents = {
    "a.bmp": buffer,
    "deep/er/süß & <b>.bmp": buffer,
    "cut.jpg": SAMPLE.buffer.subarray(0, 20_000),
    "a.xmp": "<x/>",
    "a.deblurred.bmp": buffer,
    ".DS_Store": "",
  };
  await service.submit(stripes("earlier.bmp"));
  await page.goto("/");
  await page.getByText("Options for every photograph").click();
  await page.locator("#shared").getByLabel("Save as").selectOption("TIFF");
  await withFolder(contents, async (folder) => {
    const session = await page.context().newCDPSession(page);
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await session.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data: { items: [], files: [folder], dragOperationsMask: 1 } });
    }

    await page.getByText("Skipped 2 files").waitFor();
    await eventually(async () => (await tally(page)) === "2 left alone,1 failed");
  });

  await page.reload();
  await eventually(async () => (await tally(page)) === "2 left alone,1 failed");
  await page.waitForFunction(() => [...document.querySelectorAll(".cards img")].filter((image) => image.naturalWidth > 0).length === 2);
  await assertAccessible(page);

  await tabTo(page, button(page, "Download all"));
  const [plain, marked, ...rest] = await zipNames(page, () => page.keyboard.press("Enter"));
  assert.match(plain, /^a\.(deblurred\.)?tiff?$/);
  assert.match(marked, /^süß & [^/]+\.tiff?$/);
  assert.deepEqual(rest, []);

  await button(page, "Delete all").press("Enter");
  await page.getByRole("dialog").getByText("3 photographs").waitFor();
  await button(page, "Delete").press("Enter");
  await page.locator("#welcome").waitFor();
  assert.deepEqual(
    (await service.list()).map((job) => job.image.name),
    ["earlier.bmp"],
  );
});

scenario("a folder can be chosen", {}, async (page) => {
  await page.goto("/");
  await withFolder({ "1.bmp": stripes("").buffer, "in/2.bmp": stripes("").buffer, "notes.txt": "x" }, async (folder) => {
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Choose a folder").click()]);
    await chooser.setFiles(folder);
    await eventually(async () => (await tally(page)) === "2 left alone");
  });
});

scenario("options reach a batch that is under way, with no second upload", { device: PHONE, expected: /415/ }, async (page) => {
  const slow = await occupyWorker();
  await page.goto("/");
  await pick(page, [stripes("a.bmp"), stripes("b.bmp"), file("c.txt", Buffer.from("No picture."))]);
  await cards(page).filter({ hasText: "In the queue" }).nth(1).waitFor();
  await page.waitForFunction(() => [...document.querySelectorAll(".cards img")].filter((image) => image.naturalWidth > 0).length === 2);
  await page.getByText("Options for every photograph").tap();
  await page.locator("#shared").getByLabel("Save as").selectOption("WebP");
  await button(page, "Apply to this batch").tap();
  await eventually(async () => (await service.list()).filter((job) => job.status === "cancelled").length === 2);
  await assertAccessible(page);

  await service.call("POST", `/v1/jobs/${slow.id}/cancel`);
  await eventually(async () => (await tally(page)) === "2 left alone,1 failed");
  assert.match(String(await zipNames(page, () => button(page, "Download all").tap())), /^a\S*\.webp,b\S*\.webp$/);
  assert.equal((await service.list()).filter((job) => job.options.imageFrom).length, 2);
});
