// Makes docs/page.jpg, against the API as `dotnet build src/Api` left it. It is not a test.

import { button, rerun, viewerReady } from "./support/actions.js";
import { launchBrowser, withPage } from "./support/browser.js";
import { inRepository, startService } from "./support/service.js";

const device = { viewport: { width: 1400, height: 960 }, colorScheme: "dark" };

const [browser, service] = await Promise.all([launchBrowser(), startService()]);
try {
  await withPage(browser, service.url, { device }, async (page) => {
    await page.goto("/");
    await button(page, "Missed focus").click();
    await viewerReady(page);
    await page.getByRole("slider", { name: "Smoothing" }).fill("0.5");
    await rerun(page, () => button(page, "Apply").click());
    await page.mouse.move(0, 0);
    await page.evaluate(() => scrollTo(0, 0));
    await page.waitForLoadState("networkidle");
    await page.screenshot({ path: inRepository("docs/page.jpg"), quality: 88 });
  });
} finally {
  await Promise.all([browser.close(), service.stop()]);
}
