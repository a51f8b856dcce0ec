// One browser and one open service for all the tests, which run one after another.

import { after, before, test } from "node:test";
import { launchBrowser, withPage } from "./browser.js";
import { SAMPLE, SLOW } from "./pictures.js";
import { startService } from "./service.js";

export let browser;
export let service;

before(async () => ([browser, service] = await Promise.all([launchBrowser(), startService()])));
after(() => Promise.all([browser?.close(), service?.stop()]));

export const occupyWorker = () => service.submit(SAMPLE, SLOW, { wait: false });

/** A test that starts with no jobs and a new page. */
export function scenario(name, options, body) {
  test(name, async () => {
    await service.clear();
    await withPage(browser, service.url, options, body);
  });
}
