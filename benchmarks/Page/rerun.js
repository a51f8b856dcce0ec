/** @import { Page } from "playwright-core" */
import { quantile } from "./statistics.js";

const ROUNDS = 7;

/** A first run and a change of smoothing, side by side. @param {Page} page @param {string} picture */
export async function measureRerun(page, picture) {
  /** @type {Record<"first" | "again" | "ratio", number>[]} */
  const rounds = [];

  // One more, to warm the service up.
  while (rounds.length <= ROUNDS) {
    await page.goto("/#");
    const first = await timeToResult(page, "change", () => page.locator("#picker").setInputFiles(picture));
    if (await page.locator("#smoothing").isHidden()) {
      return `has no blur to use again: ${await page.locator("#explanation").textContent()}`;
    }

    await page.locator("#smoothing").fill("1");
    const again = await timeToResult(page, "submit", () => page.locator("#smoothing-form button").click());
    rounds.push({ first, again, ratio: again / first });
  }

  const of = (/** @type {"first" | "again" | "ratio"} */ name, share = 0.5) =>
    quantile(
      rounds.slice(1).map((round) => round[name]),
      share,
    );
  return { firstMs: Math.round(of("first")), againMs: Math.round(of("again")), ratio: of("ratio"), worstRatio: of("ratio", 1) };
}

/** From an event to the frame with a new result. @param {Page} page @param {string} event @param {() => unknown} act */
async function timeToResult(page, event, act) {
  await page.evaluate((event) => {
    const viewed = () => document.querySelector("#viewer:not([hidden]):has(.frame[aria-busy=false])")?.getAttribute("data-job");
    const before = viewed();
    const time = async () => {
      const start = performance.now();
      while (!viewed() || viewed() === before) {
        await new Promise(requestAnimationFrame);
      }

      return performance.now() - start;
    };
    Reflect.set(window, "timing", new Promise((resolve) => addEventListener(event, () => resolve(time()), { once: true, capture: true })));
  }, event);
  await act();
  return page.evaluate(() => Reflect.get(window, "timing"));
}
