// What a developer runs in a browser, besides our own page: Swagger's form, and the manual's flow for phones on another origin.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { test } from "node:test";
import { SAMPLE } from "./support/pictures.js";
import { inRepository, PATIENCE_MILLISECONDS, startService } from "./support/service.js";
import { browser, scenario, service } from "./support/world.js";

scenario("Swagger's form can be sent with only a file chosen, and its result shows as a picture", {}, async (page) => {
  await page.goto("/swagger/index.html");
  const tryOut = async (name) => {
    const operation = page.locator(`#operations-Jobs-${name}`);
    await operation.locator(".opblock-summary-control").first().click();
    await operation.getByRole("button", { name: "Try it out" }).click();
    return operation;
  };

  const create = await tryOut("createJob");
  await create.locator("[data-property-name=image] input[type=file]").setInputFiles({ ...SAMPLE, mimeType: "image/jpeg" });
  const answered = page.waitForResponse("**/v1/jobs");
  await create.getByRole("button", { name: "Execute" }).click();
  const job = await (await answered).json();
  assert.deepEqual(job.options, {}, JSON.stringify(job));

  await service.call("GET", job.links.self, { headers: { Prefer: "wait=60" } });
  const result = await tryOut("getResult");
  await result.locator("[data-param-name=id] input").fill(job.id);
  await result.getByRole("button", { name: "Execute" }).click();
  const width = await result.locator(".live-responses-table img").evaluate((image) => image.decode().then(() => image.naturalWidth));
  assert.equal(width, job.image.width);
});

test("the manual's flow for phones works from another origin, and run again it sends no picture", async (t) => {
  const site = createServer((_, response) => response.setHeader("Content-Type", "text/html").end("<title>An app</title>"));
  await once(site.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${site.address().port}`;
  const api = await startService({ Auth__Keys__app: "its-key", Cors__Origins__0: origin });
  const context = await browser.newContext();
  t.after(() => Promise.all([context.close(), api.stop(), site.close()]));

  const page = await context.newPage();
  page.setDefaultTimeout(PATIENCE_MILLISECONDS);
  const pieces = [];
  page.on("request", (request) => request.method() === "PATCH" && pieces.push(request.url()));
  await page.goto(origin);
  await page.addScriptTag({ path: inRepository("node_modules/tus-js-client/dist/tus.min.js") });
  await page.addScriptTag({ content: /```js\n(.*?)```/s.exec(await readFile(inRepository("docs/phones.md"), "utf8"))[1] });

  const improve = (answer) =>
    page.evaluate(
      async ([url, bytes, answer]) => {
        const file = new File([Uint8Array.from(bytes)], "street.jpg");
        const { choice, picture } = await globalThis.improve(url, "its-key", file, "first", () => answer);
        return [choice, picture && (await createImageBitmap(picture)).width];
      },
      [api.url, [...SAMPLE.buffer], answer],
    );

  const [retaken] = await improve("retake");
  const [restored, width] = await improve("restore");

  const jobs = await api.list("its-key");
  assert.deepEqual([retaken, restored, width, pieces.length], ["retake", "restored", jobs[0].image.width, 1]);
  assert.deepEqual(
    jobs.map((job) => `${job.task} ${job.image.name}`),
    ["deblur street.jpg", "check street.jpg"],
  );
});
