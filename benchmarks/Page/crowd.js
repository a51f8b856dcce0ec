/** @import { Page } from "playwright-core" */
import { quantile } from "./statistics.js";

const JOBS = 200;
const PAUSE_MILLISECONDS = 250;

/** How the page answers keys while a batch is uploaded and worked through. @param {Page} page @param {string} picture */
export async function measureCrowd(page, picture) {
  const streams = new Set();
  let mostStreams = 0;
  page.on(
    "request",
    (request) => request.resourceType() === "eventsource" && (mostStreams = Math.max(mostStreams, streams.add(request).size)),
  );
  page.on("requestfinished", (request) => streams.delete(request));
  page.on("requestfailed", (request) => streams.delete(request));

  await page.goto("/");
  const log = await page.evaluateHandle(watchPage);
  const start = performance.now();
  await page.locator("#picker").setInputFiles(Array(JOBS).fill(picture));

  // The last in the queue, so that its stream stays open throughout.
  await page.locator(".cards li").first().getByText("In the queue").click();
  const requests = [];
  while (await page.locator("#tally [data-verdict=working]").isVisible()) {
    await page.keyboard.press("Tab");
    requests.push(await page.evaluate(timeRequest));
    await page.waitForTimeout(PAUSE_MILLISECONDS);
  }

  const { keys, longTasks } = await log.jsonValue();
  const spread = (/** @type {number[]} */ times) => [0.5, 0.95, 1].map((share) => Math.round(quantile(times, share))).join(" / ");
  return {
    tally: await page.locator("#tally li:visible").allTextContents(),
    seconds: Math.round((performance.now() - start) / 1000),
    presses: keys.length,
    "key to frame, ms (median / 95% / most)": spread(keys),
    "another request, ms": spread(requests),
    longTasks: longTasks.length,
    longestTaskMs: quantile(longTasks, 1),
    mostStreams,
  };
}

function watchPage() {
  const log = { keys: /** @type {number[]} */ ([]), longTasks: /** @type {number[]} */ ([]) };
  addEventListener("keydown", ({ timeStamp }) =>
    requestAnimationFrame(() => setTimeout(() => log.keys.push(performance.now() - timeStamp))),
  );
  new PerformanceObserver((list) => log.longTasks.push(...list.getEntries().map((task) => task.duration))).observe({ type: "longtask" });
  return log;
}

/** It would wait for as long as six other connections were held. */
async function timeRequest() {
  const start = performance.now();
  await fetch("/health/live");
  return performance.now() - start;
}
