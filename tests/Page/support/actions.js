// What a person does on the page, and sees there.

import assert from "node:assert/strict";

const SECONDS_A_STEP = 0.01;

export const button = (page, name) => page.getByRole("button", { name, exact: true });

export const headline = (page, name) => page.locator("#job").getByRole("heading", { name }).waitFor();

export const cards = (page) => page.locator("#history li");

export const shownJobId = (page) => page.evaluate(() => location.hash.replace("#job/", ""));

export async function pick(page, files) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.locator("[data-pick]:visible").click()]);
  await chooser.setFiles(files);
}

/** Waits until the viewer has drawn all that it wants. */
export async function viewerReady(page) {
  await page.locator("#viewer").waitFor();
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  await page.locator("#viewer .frame[aria-busy=false]").waitFor();
}

export async function openJob(page, job) {
  await page.goto(`/#job/${job.id}`);
  await viewerReady(page);
}

/** The red values along the middle of a canvas. */
export const middleRow = (canvas) =>
  canvas.evaluate((element) => {
    const { data } = element.getContext("2d").getImageData(0, Math.floor(element.height / 2), element.width, 1);
    return [...data].filter((_, index) => index % 4 === 0);
  });

/** Gives a function that makes a quick gesture on the viewer. Each step has a point for each finger, in fractions of the frame. */
export async function fingersOn(page) {
  const session = await page.context().newCDPSession(page);
  return async (...steps) => {
    const { x, y, width, height } = await page.locator("#viewer .frame").boundingBox();

    // Stated times give the fingers the same speed on a busy machine.
    const start = Date.now() / 1000;
    for (const [index, fingers] of [...steps, []].entries()) {
      const type = index === 0 ? "touchStart" : index < steps.length ? "touchMove" : "touchEnd";
      const touchPoints = fingers.map(([across, down], id) => ({ id, x: x + across * width, y: y + down * height }));
      await session.send("Input.dispatchTouchEvent", { type, touchPoints, timestamp: start + index * SECONDS_A_STEP });
    }
  };
}

export async function tabTo(page, target) {
  for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
    assert.ok(presses < 60, `Tab never reaches ${target}.`);
    await page.keyboard.press("Tab");
  }
}

/** Does something that makes a new job, waits for its result, and gives the text fields that were sent. */
export async function rerun(page, action) {
  const before = await shownJobId(page);
  await page.evaluate(() => {
    const { send } = XMLHttpRequest.prototype;
    XMLHttpRequest.prototype.send = function (form) {
      window.sentFields = Object.fromEntries([...form].filter(([, value]) => typeof value === "string"));
      send.call(this, form);
    };
  });
  await action();
  await page.waitForFunction((id) => location.hash.includes("-") && !location.hash.includes(id), before);
  await viewerReady(page);
  return page.evaluate(() => window.sentFields);
}

export async function download(page, action) {
  const [saved] = await Promise.all([page.waitForEvent("download"), action()]);
  return { name: saved.suggestedFilename(), bytes: Buffer.concat(await (await saved.createReadStream()).toArray()) };
}

/** The red values that each cover at least a fiftieth of what is drawn on a canvas. */
export const commonReds = (canvas) =>
  canvas.evaluate((element) => {
    const { data } = element.getContext("2d").getImageData(0, 0, element.width, element.height);
    const drawn = data.filter((_, index) => index % 4 === 0 && data[index + 3] > 0);
    const counts = new Array(256).fill(0);
    drawn.forEach((red) => counts[red]++);
    return counts.flatMap((count, red) => (count * 50 > drawn.length ? [red] : []));
  });
