/** @import { Point, Size } from "./view.js" */
import { pixelsOf, scratchCanvas } from "./canvas.js";

/** @typedef {{ erases: boolean, width: number, points: Point[] }} Stroke In the picture's own pixels. */

// The API takes a mask of any size, and softens its edge.
const LONGEST_SIDE = 1536;
const HALF_OPAQUE = 127;
const COLOUR = "#ff3d81";

/** Strokes over a picture, and the mask that they make. */
export class Painting {
  /** @type {Stroke[]} */
  #strokes = [];

  /** The mask that the painting goes on from. @type {OffscreenCanvas | undefined} */
  #ground;
  #context;
  #picture;

  /** @param {Size} picture */
  constructor(picture) {
    const scale = Math.min(1, LONGEST_SIDE / Math.max(picture.width, picture.height));
    this.#picture = picture;
    this.#context = scratchCanvas(picture.width * scale, picture.height * scale);
    this.#repaint();
  }

  /** Coloured where it is painted, and clear elsewhere. */
  get canvas() {
    return this.#context.canvas;
  }

  get isEmpty() {
    return !pixelsOf(this.#context).data.some((value, index) => index % 4 === 3 && value > HALF_OPAQUE);
  }

  /** @param {ImageBitmap} mask White where it is painted. */
  goOnFrom(mask) {
    const ground = scratchCanvas(this.canvas.width, this.canvas.height);
    ground.drawImage(mask, 0, 0, this.canvas.width, this.canvas.height);
    const pixels = pixelsOf(ground);
    for (let index = 0; index < pixels.data.length; index += 4) {
      pixels.data[index + 3] = pixels.data[index + 1] ?? 0;
    }

    ground.putImageData(pixels, 0, 0);
    this.#ground = filled(ground, "source-in", COLOUR).canvas;
    this.#repaint();
  }

  /** @param {Point} point @param {number} width @param {boolean} erases */
  begin(point, width, erases) {
    this.#strokes.push({ erases, width, points: [] });
    this.extend(point);
  }

  /** @param {Point} point */
  extend(point) {
    const stroke = this.#strokes.at(-1);
    if (stroke) {
      this.#paint(stroke, stroke.points.at(-1) ?? point, point);
      stroke.points.push(point);
    }
  }

  undo() {
    this.#strokes.pop();
    this.#repaint();
  }

  /** It is one wide stroke of the eraser, and so can be undone. */
  clear() {
    this.begin({ x: 0, y: 0 }, 2 * (this.#picture.width + this.#picture.height), true);
  }

  /** White on black, as the option `mask` takes it. */
  async toFile() {
    const mask = scratchCanvas(this.canvas.width, this.canvas.height);
    mask.drawImage(this.canvas, 0, 0);
    filled(filled(mask, "source-in", "white"), "destination-over", "black");
    return new File([await mask.canvas.convertToBlob()], "mask.png");
  }

  #repaint() {
    const { width, height } = this.#picture;
    this.#context.reset();
    this.#context.scale(this.canvas.width / width, this.canvas.height / height);
    if (this.#ground) {
      this.#context.drawImage(this.#ground, 0, 0, width, height);
    }

    this.#strokes.forEach((stroke) => stroke.points.forEach((to, index) => this.#paint(stroke, stroke.points[index - 1] ?? to, to)));
  }

  /** @param {Stroke} stroke @param {Point} from @param {Point} to */
  #paint({ erases, width }, from, to) {
    const context = this.#context;
    Object.assign(context, { lineCap: "round", lineWidth: width, strokeStyle: COLOUR });
    context.globalCompositeOperation = erases ? "destination-out" : "source-over";
    context.beginPath();
    context.moveTo(from.x, from.y);

    // A line of no length is not drawn.
    context.lineTo(to.x + 0.01, to.y);
    context.stroke();
  }
}

/** @param {OffscreenCanvasRenderingContext2D} context @param {GlobalCompositeOperation} operation @param {string} colour */
function filled(context, operation, colour) {
  Object.assign(context, { globalCompositeOperation: operation, fillStyle: colour });
  context.fillRect(0, 0, context.canvas.width, context.canvas.height);
  return context;
}
