// A kernel as something to draw.

/** @import { Kernel } from "../api/types.js" */
/** @import { Point, Size } from "./view.js" */
import { scratchCanvas } from "./canvas.js";

/** @typedef {{ canvas: OffscreenCanvas, span: Size }} Sketch The span leaves out what is too faint to see. */

const FAINTEST_SHARE = 0.05;

/** @param {Kernel} kernel @returns {Sketch} */
export function sketchOf({ width, height, weights }) {
  const peak = weights.flat().reduce((most, weight) => Math.max(most, weight), 0);
  const context = scratchCanvas(width, height);
  const pixels = context.createImageData(width, height);
  const [columns, rows] = [new Set(), new Set()];
  weights.forEach((row, y) =>
    row.forEach((weight, x) => {
      // The root brings out the parts of a path where the camera moved fast.
      pixels.data.set([255, 255, 255, 255 * Math.sqrt(weight / peak)], 4 * (y * width + x));
      if (weight > FAINTEST_SHARE * peak) {
        columns.add(x);
        rows.add(y);
      }
    }),
  );
  context.putImageData(pixels, 0, 0);
  return { canvas: context.canvas, span: { width: extentOf(columns), height: extentOf(rows) } };
}

/**
 * Draws a sketch on a dark tile.
 * @param {CanvasRenderingContext2D} context
 * @param {Sketch} sketch
 * @param {Point} centre
 * @param {number} side The tile's.
 * @param {number} reach How many of the picture's pixels that side stands for.
 * @param {string} ground The tile's colour.
 */
export function drawSketch(context, { canvas }, { x, y }, side, reach, ground = "#000000c0") {
  const [width, height] = [(canvas.width * side) / reach, (canvas.height * side) / reach];
  context.save();
  context.beginPath();
  context.roundRect(x - side / 2, y - side / 2, side, side, side / 8);
  context.fillStyle = ground;
  context.fill();
  context.clip();
  context.drawImage(canvas, x - width / 2, y - height / 2, width, height);
  context.restore();
}

/** @param {Set<number>} places */
const extentOf = (places) => Math.max(...places) - Math.min(...places) + 1;
