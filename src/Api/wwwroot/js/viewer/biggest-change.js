/** @import { Point } from "./view.js" */
import { pixelsOf, scratchCanvas } from "./canvas.js";

const CELLS_ON_THE_LONGER_SIDE = 32;

// The change is summed this many cells each way, so that a changed face outweighs one glint.
const REACH = 2;

/** Where two pictures differ most. @param {HTMLImageElement} before @param {HTMLImageElement} after @returns {Point} In fractions. */
export function biggestChange(before, after) {
  const { naturalWidth: width, naturalHeight: height } = after;
  const context = scratchCanvas(width, height);
  context.drawImage(after, 0, 0);
  context.globalCompositeOperation = "difference";
  context.drawImage(before, 0, 0, width, height);
  const { data } = pixelsOf(context);

  const side = Math.ceil(Math.max(width, height) / CELLS_ON_THE_LONGER_SIDE);
  const [columns, rows] = [Math.ceil(width / side), Math.ceil(height / side)];
  const cells = Array.from({ length: columns * rows }, (_, index) => ({
    column: index % columns,
    row: Math.floor(index / columns),
    change: 0,
  }));
  for (const cell of cells) {
    for (let y = cell.row * side; y < Math.min((cell.row + 1) * side, height); y++) {
      for (let x = cell.column * side; x < Math.min((cell.column + 1) * side, width); x++) {
        // Green stands for brightness.
        cell.change += data[4 * (y * width + x) + 1] ?? 0;
      }
    }
  }

  let best = { x: 0.5, y: 0.5, change: 0 };
  for (const { column, row } of cells) {
    const nearness = (/** @type {number} */ distance) => Math.max(0, REACH + 1 - Math.abs(distance));
    const change = cells.reduce((sum, cell) => sum + cell.change * nearness(cell.column - column) * nearness(cell.row - row), 0);
    if (change > best.change) {
      best = { x: Math.min(((column + 0.5) * side) / width, 1), y: Math.min(((row + 0.5) * side) / height, 1), change };
    }
  }

  return best;
}
