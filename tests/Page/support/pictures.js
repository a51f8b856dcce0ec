// Files, in the shape that both Playwright and the service's helper take.

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { deflateSync } from "node:zlib";
import { inRepository } from "./service.js";

export const file = (name, buffer) => ({ name, buffer, mimeType: "application/octet-stream" });

export const stored = (path) => file(basename(path), readFileSync(inRepository(path)));

export const SAMPLE = stored("samples/shaken.jpg");
export const TIFF = stored("tests/Imaging.Tests/Files/tiles.tif");

/** Many times the work of a whole test, so that the one worker stays busy until the test stops it. */
export const SLOW = { method: "rgtv", kernelSize: 61, parameters: JSON.stringify({ iterations: 50, reweightings: 20 }) };

/** With it a job restores at once, and has a kernel, whatever the picture. */
export const KNOWN_BLUR = { kernel: new File(["1,1,1,1,1"], "line.csv") };

/** A grey BMP. */
function drawn(name, width, height, shade) {
  const headerBytes = 54;
  const stride = Math.ceil((width * 3) / 4) * 4;
  const buffer = Buffer.alloc(headerBytes + stride * height);
  buffer.write("BM");
  [buffer.length, 0, headerBytes, 40, width, height, 1 | (24 << 16)].forEach((value, index) => buffer.writeUInt32LE(value, 2 + 4 * index));
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const start = headerBytes + y * stride + x * 3;
      buffer.fill(shade(x, y), start, start + 3);
    }
  }

  return file(name, buffer);
}

/** Stripes one pixel wide. It is too low for a blur to be measured, so it comes back at once and unchanged. */
export const stripes = (name, width = 24) => drawn(name, width, 24, (x) => 255 * (x % 2));

export const several = (count) => Array.from({ length: count }, (_, index) => stripes(`${index}.bmp`));

/** Large enough to be checked while it waits. */
export const LARGE = drawn("large.bmp", 2000, 1000, () => 128);

/** It has no edges. */
export const FLAT = drawn("flat.bmp", 64, 64, () => 128);

const chequers = (x, y) => 80 + 90 * (((x >> 3) + (y >> 3)) % 2);

/** Perfectly sharp, so that removing any blur harms it. */
export const CHEQUERS = drawn("chequers.bmp", 96, 96, chequers);

/** Bars after the known blur. Sharp ones would be taken for an overlay, and kept. */
export const BAR_SHADES = [128, 148, 168, 168, 168, 148, 128, 108, 88, 88, 88, 108];

/** Flat grey, but for a patch of blurred bars round the point 1500, 100. */
export const PATCH = drawn("patch.bmp", 1800, 200, (x, y) =>
  Math.abs(x - 1500) < 60 && Math.abs(y - 100) < 60 ? BAR_SHADES[x % BAR_SHADES.length] : 128,
);

const blobs = (x, y) => 128 + 90 * Math.tanh(2 * Math.sin(x / 5 + y / 13) * Math.cos(y / 4));

/** Soft blobs, just large enough for every method to work on. */
export const BLOBS = drawn("blobs.bmp", 64, 64, blobs);
export const WIDE_BLOBS = drawn("wide-blobs.bmp", 160, 96, blobs);

/** Hard blobs of the same size after the known blur, so that it fits them everywhere. */
export const SMEARED_BLOBS = drawn("wide-blobs.bmp", 160, 96, (x, y) =>
  [-2, -1, 0, 1, 2].reduce((sum, step) => sum + (blobs(x + step, y) > 128 ? 38 : 14), 0),
);

/** A mask for the wide blobs. */
export const LEFT_HALF = { mask: new File([drawn("", 160, 96, (x) => (x < 80 ? 255 : 0)).buffer], "mask.bmp") };

/** @param {number[][]} weights @param {number} quarter Of the wide blobs, from the left. */
function layer(weights, quarter) {
  const shares = Uint8Array.from({ length: 16 }, (_, column) => (column >> 2 === quarter ? 255 : 0));
  const part = { columns: shares.length, rows: 1, shares: deflateSync(shares).toString("base64") };
  return { version: 2, kind: "local", width: 160, height: 96, weights, part };
}

const LAYERS = [layer([[1, 1, 1, 1, 1]], 0), layer(Array(7).fill([1]), 3)];

/** A saved blur for the wide blobs: their first quarter moved sideways, their last moved up, and the middle kept still. */
export const TWO_LAYERS = { kernel: new File([JSON.stringify({ version: 2, kind: "layers", layers: LAYERS })], "layers.json") };

/** Overlapping discs of every size and shade, which have a photograph's statistics. */
function discs(side) {
  let seed = 1;
  const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647;
  const all = Array.from({ length: 900 }, () => [side * random(), side * random(), 3 / (0.12 + random()), 30 + 200 * random()]);
  const shadeAt = (x, y) => all.find(([across, down, radius]) => (x - across) ** 2 + (y - down) ** 2 < radius ** 2)?.[3] ?? 128;
  return Array.from({ length: side }, (_, y) => Array.from({ length: side }, (_, x) => shadeAt(x, y)));
}

const DISCS = discs(192);
const STREAK = 13;

export const SHARP_DISCS = drawn("sharp.bmp", 160, 160, (x, y) => DISCS[y][x]);
export const BLURRED_DISCS = drawn("blurred.bmp", 160, 160, (x, y) => DISCS[y].slice(x, x + STREAK).reduce((a, b) => a + b) / STREAK);

const DEFOCUS_RADIUS = 4;
const REACH = Array.from({ length: 2 * DEFOCUS_RADIUS + 1 }, (_, index) => index - DEFOCUS_RADIUS);
const APERTURE = REACH.flatMap((x) => REACH.map((y) => [x, y])).filter(([x, y]) => Math.hypot(x, y) <= DEFOCUS_RADIUS + 0.25);

/** The discs, mirrored at their edges so that they go on for ever. */
function discsAt(x, y) {
  const mirrored = (at) => Math.abs(((at + 3 * 191) % (2 * 191)) - 191);
  return DISCS[mirrored(y)][mirrored(x)];
}

const defocusedAt = (x, y) => APERTURE.reduce((sum, [across, down]) => sum + discsAt(x + across, y + down), 0) / APERTURE.length;

/** Its left half is in focus, and its right half is not. */
export const HALF_SOFT = drawn("half-soft.bmp", 256, 160, (x, y) => (x < 128 ? discsAt(x, y) : defocusedAt(x, y)));

/** Where the white square of `turnedJpeg` is in the upright picture, which is 160 x 256. */
export const MARK = { x: 120, y: 40 };

/** The half soft picture with a white square in its sharp half, as a JPEG whose EXIF says to turn it clockwise. The browser encodes it. */
export async function turnedJpeg(page) {
  const encoded = await page.evaluate(
    async ([bytes, { x, y }]) => {
      const bitmap = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
      const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d");
      context.filter = "brightness(0.8)";
      context.drawImage(bitmap, 0, 0);
      Object.assign(context, { filter: "none", fillStyle: "white" }).fillRect(y - 4, bitmap.height - x - 4, 8, 8);
      return [...new Uint8Array(await (await context.canvas.convertToBlob({ type: "image/jpeg", quality: 0.98 })).arrayBuffer())];
    },
    [[...HALF_SOFT.buffer], MARK],
  );

  // An APP1 segment with one tag: Orientation (0x0112) is 6.
  const exif = Buffer.from("ffe10022457869660000" + "4d4d002a00000008" + "0001" + "011200030000000100060000" + "00000000", "hex");
  return file("turned.jpg", Buffer.concat([Buffer.from(encoded.slice(0, 2)), exif, Buffer.from(encoded.slice(2))]));
}
