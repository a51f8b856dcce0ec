import assert from "node:assert/strict";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { button, cards, download, namesInZip, pick, tabTo, tally } from "./support/actions.js";
import { assertAccessible } from "./support/accessibility.js";
import { file, SAMPLE, several, stripes } from "./support/pictures.js";
import { eventually } from "./support/service.js";
import { scenario, service } from "./support/world.js";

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

async function dropFolder(page, folder) {
  const session = await page.context().newCDPSession(page);
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await session.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data: { items: [], files: [folder], dragOperationsMask: 1 } });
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
    ".thumbnails/a.bmp": buffer,
  };
  await service.submit(stripes("earlier.bmp"));
  await page.goto("/");
  await page.getByText("Options for every photograph").click();
  await page.locator("#shared").getByLabel("Save as").selectOption("TIFF");
  await withFolder(contents, async (folder) => {
    await dropFolder(page, folder);
    await page.getByText("Skipped 2 files").waitFor();
    await eventually(async () => (await tally(page)) === "2 left alone,1 failed");
  });

  await page.reload();
  await eventually(async () => (await tally(page)) === "2 left alone,1 failed");
  await page.waitForFunction(() => [...document.querySelectorAll(".cards img")].filter((image) => image.naturalWidth > 0).length === 2);
  await assertAccessible(page);

  await tabTo(page, button(page, "Download all"));
  const [plain, marked, ...rest] = await zipNames(page, () => page.keyboard.press("Enter"));
  assert.match(plain, /^deblur-folder-\w+\/a\.tiff?$/);
  assert.match(marked, /^deblur-folder-\w+\/deep\/er\/süß & [^/]+\.tiff?$/);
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

async function chooseFolder(page, folder) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Choose a folder").click()]);
  await chooser.setFiles(folder);
}

scenario("a chosen folder's pictures have short names on their cards, and their folders in the ZIP", {}, async (page) => {
  const { buffer } = stripes("");
  await page.goto("/");
  await withFolder({ "day1/IMG_4.bmp": buffer, "day2/IMG_4.bmp": buffer, "day2/.trash/IMG_5.bmp": buffer }, async (folder) => {
    await chooseFolder(page, folder);
    await eventually(async () => (await tally(page)) === "2 left alone");
    assert.deepEqual(await cards(page).locator(".name").allTextContents(), ["IMG_4.bmp", "IMG_4.bmp"]);
    assert.deepEqual((await cards(page).locator(".folder").allTextContents()).sort(), ["day1", "day2"]);
    assert.deepEqual(
      await zipNames(page, () => button(page, "Download all").click()),
      ["day1", "day2"].map((day) => `${basename(folder)}/${day}/IMG_4.png`),
    );
  });
});

scenario("a folder without photographs says so", {}, async (page) => {
  await page.goto("/");
  await page.locator("#welcome").waitFor();
  await withFolder({}, async (folder) => {
    await dropFolder(page, folder);
    await page.getByRole("alert").getByText("Nothing was added. The folder has no photographs.").waitFor();
  });
  await withFolder({ "notes.txt": "x" }, async (folder) => {
    await chooseFolder(page, folder);
    await page.getByRole("alert").getByText("The folder has no photographs. Skipped 1 file").waitFor();
  });
});

scenario("the ZIP comes without what failed or was deleted elsewhere, and the page names those", { expected: /415/ }, async (page) => {
  await page.goto("/");
  await pick(page, [...several(2), file("notes.txt", Buffer.from("No picture."))]);
  await eventually(async () => (await tally(page)) === "2 left alone,1 failed");
  await service.call("DELETE", `/v1/jobs/${(await service.list()).find((job) => job.image.name === "0.bmp").id}`);
  assert.deepEqual(await zipNames(page, () => button(page, "Download all").click()), ["1.png"]);
  await page.getByText("The download holds 1 photograph. Left out: 1 deleted elsewhere (0.bmp), 1 failed (notes.txt).").waitFor();
});

scenario("the counts cover every page of jobs, and the ZIPs of so many have names of their own", {}, async (page) => {
  const job = await service.submit(stripes("many.bmp"));
  const items = Array.from({ length: 201 }, (_, index) => ({ ...job, id: `${job.id.slice(0, -3)}${999 - index}` }));
  await page.route(/\/v1\/jobs\?/, (route) =>
    route.fulfill({
      json: route.request().url().includes("cursor") ? { items: items.slice(200), next: null } : { items: items.slice(0, 200), next: "x" },
    }),
  );
  await page.route(/results\.link/, (route) => route.fulfill({ json: { zip: `/v1/results.zip?jobs=${job.id}` } }));
  const names = [];
  page.on("download", (saved) => names.push(saved.suggestedFilename()));
  await page.goto("/");
  await eventually(async () => (await tally(page)) === "201 left alone");
  await button(page, "Download all").click();
  await eventually(() => names.length === 2);
  names.sort().forEach((name, index) => assert.match(name, RegExp(`^deblurred\\.[\\d_-]{19}\\.${index + 1}-of-2\\.zip$`)));
});

scenario("a batch's address in another browser says why it is not there, and lists all photographs", {}, async (page) => {
  await service.submit(stripes("mine.bmp"));
  await page.goto("/#batch/0123456789abcdef0123456789abcdef");
  await page.getByRole("heading", { name: "This batch is not known here" }).waitFor();
  await cards(page).getByText("mine.bmp").waitFor();
  assert.ok(await page.locator("#shared").isHidden());
});
