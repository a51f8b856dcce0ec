// Measures the page in Chromium, against the API as `dotnet build src/Api` left it. docs/page.md has the method and the figures.

import { launchBrowser, withPage } from "../../tests/Page/support/browser.js";
import { startService } from "../../tests/Page/support/service.js";
import { measureCrowd } from "./crowd.js";
import { measureRerun } from "./rerun.js";

const measure = { rerun: measureRerun, crowd: measureCrowd }[process.argv[2] ?? ""];
const pictures = process.argv.slice(3);
if (!measure || pictures.length === 0) {
  console.error("Usage: node benchmarks/Page/run.js rerun|crowd PICTURE...");
  process.exit(2);
}

const [browser, service] = await Promise.all([launchBrowser(), startService()]);
try {
  for (const picture of pictures) {
    await withPage(browser, service.url, {}, async (page) => console.log(picture, await measure(page, picture)));
    await service.clear();
  }
} finally {
  await Promise.all([browser.close(), service.stop()]);
}
