// What a person does on the page, and sees there.

import assert from "node:assert/strict";

const SECONDS_A_STEP = 0.01;

export const button = (page, name) => page.getByRole("button", { name, exact: true });

export const headline = (page, name) => page.locator("#job").getByRole("heading", { name }).waitFor();

export const cards = (page) => page.locator("#history .cards li");

export const nextSteps = (page) => page.locator("#next-steps button").allTextContents();

export const versionNames = (page) => page.locator("#versions .name").allTextContents();

export const tally = async (page) => String(await page.locator("#tally li:visible").allTextContents());

export const shownJobId = (page) => page.evaluate(() => location.hash.split(/[/,]/)[1]);

export async function pick(page, files) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.locator("[data-pick]:visible").first().click()]);
  await chooser.setFiles(files);
}

/** Waits until the viewer has drawn all that it wants. */
export async function viewerReady(page) {
  await page.waitForFunction(() => location.hash.startsWith(`#job/${document.querySelector("#viewer:not([hidden])")?.dataset.job}`));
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

/** The point of the frame, in its fractions, that shows a point of the picture. The picture fits the frame. */
export async function placesOn(page, { width, height }) {
  const frame = await page.locator("#viewer .frame").boundingBox();
  const scale = Math.min(frame.width / width, frame.height / height, 2);
  return (across, down) => [0.5 + ((across - 0.5) * width * scale) / frame.width, 0.5 + ((down - 0.5) * height * scale) / frame.height];
}

/** Drags the mouse through points given in fractions of the viewer's frame. */
export async function dragThrough(page, ...points) {
  const { x, y, width, height } = await page.locator("#viewer .frame").boundingBox();
  for (const [index, [across, down]] of points.entries()) {
    await page.mouse.move(x + across * width, y + down * height);
    if (index === 0) {
      await page.mouse.down();
    }
  }

  await page.mouse.up();
}

export async function press(page, ...keys) {
  for (const key of keys) {
    await page.keyboard.press(key);
  }
}

/** The red values of one of the service's pictures, row by row. */
export const redsOf = (page, path) =>
  page.evaluate(async (path) => {
    const bitmap = await createImageBitmap(await (await fetch(path)).blob());
    const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d");
    context.drawImage(bitmap, 0, 0);
    const rowAt = (y) => [...context.getImageData(0, y, bitmap.width, 1).data].filter((_, index) => index % 4 === 0);
    return Array.from({ length: bitmap.height }, (_, y) => rowAt(y));
  }, path);

/** The names in a ZIP's central directory. */
export function namesInZip(zip) {
  const end = zip.lastIndexOf("PK\x05\x06", undefined, "latin1");
  const names = [];
  for (let at = zip.readUInt32LE(end + 16); zip.toString("latin1", at, at + 4) === "PK\x01\x02";) {
    const [name, extra, comment] = [28, 30, 32].map((offset) => zip.readUInt16LE(at + offset));
    names.push(zip.toString("utf8", at + 46, at + 46 + name));
    at += 46 + name + extra + comment;
  }

  return names;
}

export async function tabTo(page, target) {
  for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
    assert.ok(presses < 60, `Tab never reaches ${target}.`);
    await page.keyboard.press("Tab");
  }
}

/** Does something that makes a new job, waits for its result, and gives the fields that were sent, with "file" for a file. */
export async function rerun(page, action) {
  const before = await shownJobId(page);
  await page.evaluate(() => {
    const { send } = XMLHttpRequest.prototype;
    XMLHttpRequest.prototype.send = function (form) {
      window.sentFields = Object.fromEntries([...form].map(([name, value]) => [name, value instanceof File ? "file" : value]));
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

/** The box, in the canvas's pixels, round all that the viewer has drawn with at least `least` and at most `most` of red, green and blue. */
export const boxOfColour = (page, least, most) =>
  page.locator("#viewer canvas").evaluate(
    (canvas, [least, most]) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      const found = [];
      for (let pixel = 0; 4 * pixel < data.length; pixel++) {
        if (least.every((value, channel) => data[4 * pixel + channel] >= value && data[4 * pixel + channel] <= most[channel])) {
          found.push({ x: pixel % canvas.width, y: Math.floor(pixel / canvas.width) });
        }
      }

      const left = found.reduce((x, point) => Math.min(x, point.x), Infinity);
      const right = found.reduce((x, point) => Math.max(x, point.x + 1), 0);
      const [top, bottom] = [found[0].y, found.at(-1).y + 1];
      const middle = [(left + right) / 2 / canvas.width, (top + bottom) / 2 / canvas.height];
      return { width: right - left, height: bottom - top, middle, isTopOnRight: found[0].x > found.at(-1).x };
    },
    [least, most],
  );
