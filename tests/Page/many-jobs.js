import assert from "node:assert/strict";
import { button, cards, headline, pick, viewerReady } from "./support/actions.js";
import { assertAccessible } from "./support/accessibility.js";
import { LARGE, SAMPLE, stripes } from "./support/pictures.js";
import { occupyWorker, scenario, service } from "./support/world.js";

scenario("more waiting jobs than a browser has connections are all followed, across a reload", { expected: /404/ }, async (page) => {
  const slow = await occupyWorker();
  await page.goto("/");
  await pick(
    page,
    Array.from({ length: 10 }, (_, index) => stripes(`${index}.bmp`)),
  );
  await cards(page).filter({ hasText: ".bmp" }).filter({ hasText: "In the queue" }).nth(9).waitFor();

  await cards(page).getByText("0.bmp").click();
  await page.reload();
  await headline(page, "0.bmp");
  await button(page, "Cancel").focus();
  await page.keyboard.press("Enter");
  await headline(page, "Cancelled");
  assert.ok(await page.locator("#job h1").evaluate((heading) => heading === document.activeElement), "Focus is not lost.");

  await page.getByRole("link", { name: "All photographs" }).click();
  await cards(page).filter({ hasText: SAMPLE.name }).waitFor();
  await service.call("DELETE", `/v1/jobs/${slow.id}`);
  await cards(page).filter({ hasText: "Left alone" }).nth(8).waitFor();
  await cards(page).filter({ hasText: SAMPLE.name }).waitFor({ state: "detached" });
  assert.deepEqual(
    (await service.list()).filter((job) => job.status === "cancelled").map((job) => job.image.name),
    ["0.bmp"],
  );

  await cards(page).getByText("0.bmp").click();
  await button(page, "Try again").click();
  await viewerReady(page);
});

scenario("a broken stream of events gives way to polling", { expected: /net::ERR_/ }, async (page) => {
  const slow = await occupyWorker();
  await page.route("**/events", (route) => route.abort());
  await page.goto("/");
  await Promise.all([page.waitForEvent("requestfailed"), pick(page, stripes("quiet.bmp"))]);
  await service.call("POST", `/v1/jobs/${slow.id}/cancel`);
  await headline(page, "Left alone");
});

scenario("a large picture is checked once while it waits, and the check is no version of it", {}, async (page) => {
  await occupyWorker();
  await page.goto("/");
  await pick(page, LARGE);
  await page.getByText("There is too little detail to tell a blur by.").waitFor();
  await page.reload();
  await page.getByText("There is too little detail to tell a blur by.").waitFor();
  await headline(page, "In the queue");
  assert.ok(await page.locator("#versions").isHidden());
  assert.deepEqual(
    (await service.list()).filter((job) => job.image.name === LARGE.name).map((job) => job.task),
    ["check", "deblur"],
  );
});

scenario("earlier jobs are listed a page at a time, and deleted after a question", {}, async (page) => {
  await service.submit(stripes("oldest.bmp"));
  await occupyWorker();
  await Promise.all(Array.from({ length: 47 }, (_, index) => service.submit(stripes(`${index}.bmp`), {}, { wait: false })));
  await page.goto("/");
  await button(page, "Show older").click();
  await cards(page).last().getByText("oldest.bmp").click();
  await viewerReady(page);
  assert.ok(await button(page, "Show older").isHidden());

  await button(page, "Newer photograph").click();
  await page.getByText("48 of 49").waitFor();
  await button(page, "Older photograph").click();
  await headline(page, "oldest.bmp");

  await button(page, "Delete oldest.bmp").click();
  await button(page, "Keep").click();
  assert.equal((await service.list()).length, 49);
  await button(page, "Delete oldest.bmp").click();
  await button(page, "Delete").click();
  await page.locator("#welcome").waitFor();
  assert.equal(await cards(page).count(), 48);
  assert.ok((await service.list()).every((job) => job.image.name !== "oldest.bmp"));
  await assertAccessible(page);
});
