import assert from "node:assert/strict";
import axe from "axe-core";

/** In both themes, axe finds nothing; and nothing is wider than the window. */
export async function assertAccessible(page) {
  if (!(await page.evaluate(() => "axe" in window))) {
    await page.evaluate(axe.source);
  }

  // A theme changes only colours, so the other rules are run once.
  for (const [colorScheme, runOnly] of [["dark", ["color-contrast", "link-in-text-block"]], ["light"]]) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate((options) => window.axe.run(options), {
      runOnly,
      resultTypes: ["violations"],
      preload: false,
    });
    const found = violations.flatMap(({ id, nodes }) => nodes.map((node) => `${colorScheme}: ${id}: ${node.html}`));
    assert.deepEqual(found, []);
  }

  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), page.viewportSize().width);
}
