/** A canvas that is not on the page, for pixels that are read back. @param {number} width @param {number} height */
export function scratchCanvas(width, height) {
  const canvas = new OffscreenCanvas(Math.max(1, Math.round(width)), Math.max(1, Math.round(height)));
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context) {
    throw new Error("This browser cannot draw.");
  }

  return context;
}

/** @param {OffscreenCanvasRenderingContext2D} context */
export const pixelsOf = (context) => context.getImageData(0, 0, context.canvas.width, context.canvas.height);
