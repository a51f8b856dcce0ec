// Where a picture is blurred, as a colour to lay over it.

/** @import { BlurSizes } from "../api/types.js" */
import { getBlurSizes } from "../api/client.js";
import { patiently } from "../api/patience.js";
import { scratchCanvas } from "./canvas.js";

// Few things in photographs have this colour.
const PURPLE = [200, 40, 255];

// Of 255, at the largest blur. The picture must still show through.
const MOST_OPACITY = 110;

// In pixels. A picture whose largest blur is smaller than this is tinted more faintly.
const PLAINLY_BLURRED = 8;

/** The waiting picture and the viewer share it. @type {{ jobId: string, tint: Promise<OffscreenCanvas> } | undefined} */
let last;

/** A small canvas, to be stretched over the whole picture. @param {string} jobId Of a job that has a check. */
export function tintOf(jobId) {
  if (last?.jobId !== jobId) {
    last = { jobId, tint: patiently(() => getBlurSizes(jobId)).then(paint) };
  }

  return last.tint;
}

/** @param {BlurSizes} map */
function paint({ width, height, sizes, detail }) {
  const context = scratchCanvas(width, height);
  const pixels = context.createImageData(width, height);
  const [cells, details] = [sizes.flat(), detail.flat()];
  const largest = cells.reduce((most, size) => Math.max(most, size), PLAINLY_BLURRED);

  cells.forEach((size, cell) => {
    // The root keeps a small blur visible beside a large one. A bare sky has only its neighbours' size, and is left clear.
    const strength = Math.sqrt(size / largest) * (details[cell] ?? 0);
    pixels.data.set([...PURPLE, MOST_OPACITY * strength], 4 * cell);
  });
  context.putImageData(pixels, 0, 0);
  return context.canvas;
}
