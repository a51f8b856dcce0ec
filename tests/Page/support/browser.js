/** @import { Browser, BrowserContextOptions, Page } from "playwright-core" */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { PATIENCE_MILLISECONDS } from "./service.js";

export const DESK = { viewport: { width: 1280, height: 800 } };
export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export function launchBrowser() {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  assert.ok(executablePath, "Put chromium on PATH, or set CHROMIUM to a Chromium or Chrome program.");
  return chromium.launch({ executablePath, args: QUIET });
}

/**
 * Gives `use` a page in a fresh profile. It fails on an exception, a breach of the content security policy, a request to another
 * host, or a console error other than the failed requests that `expected` matches.
 * @param {Browser} browser
 * @param {string} url
 * @param {{ device?: BrowserContextOptions, expected?: RegExp }} options
 * @param {(page: Page) => Promise<unknown>} use
 */
export async function withPage(browser, url, { device = DESK, expected }, use) {
  const context = await browser.newContext({ ...device, baseURL: url, reducedMotion: "reduce" });
  context.setDefaultTimeout(PATIENCE_MILLISECONDS);
  /** @type {unknown[]} */
  const faults = [];
  try {
    context.on("weberror", (fault) => faults.push(fault.error().stack));
    context.on("request", (request) => new URL(request.url()).origin === url || faults.push(`A request to ${request.url()}`));
    context.on("console", (message) => {
      const isExpected = message.text().startsWith("Failed to load resource") && expected?.test(message.text());
      if (message.type() === "error" && !isExpected) {
        faults.push(`${message.text()} (${message.location().url})`);
      }
    });
    await context.addInitScript(() => addEventListener("securitypolicyviolation", (event) => console.error(event.violatedDirective)));
    await use(await context.newPage());
  } finally {
    await context.close();
    assert.deepEqual(faults, []);
  }
}
