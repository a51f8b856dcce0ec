/** @import { Job } from "../api/types.js" */
/** @import { Shape } from "../state/shape.js" */
/** @import { Cursor } from "./cursor.js" */
/** @import { Drag } from "./gestures.js" */
/** @import { Point, View } from "./view.js" */
import { photoIdOf } from "../state/lineage.js";
import { optionsOf } from "../state/options.js";
import { parseShape, spellShape } from "../state/shape.js";
import { extentOf, shapeLike, ShapeSliders } from "./shape-sliders.js";

// In CSS pixels: how much wider the ring is than the outline within it.
const RING_MARGIN = 36;

// A light stroke over a wider dark one shows on any picture. The widths are in CSS pixels.
const STROKES = [
  { strokeStyle: "#000000b0", lineWidth: 4 },
  { strokeStyle: "#ffe14d", lineWidth: 2 },
];

/** The tool that sets a blur by eye. It outlines the blur on the original at its true size, to be matched to a blurred point or edge. */
export class ShapeOutline {
  showsOriginal = true;
  #photoId = "";

  /** By photograph, the shapes that were set and have not been run. @type {Map<string, Shape>} */
  #drafts = new Map();
  #sliders;
  #cursor;
  #view;
  #redraw;

  /** @param {HTMLElement} controls @param {Cursor} cursor @param {View} view @param {() => void} redraw */
  constructor(controls, cursor, view, redraw) {
    this.#cursor = cursor;
    this.#view = view;
    this.#redraw = redraw;
    this.#sliders = new ShapeSliders(controls, () => {
      this.#drafts.set(this.#photoId, this.#sliders.shape);
      redraw();
    });
  }

  /** Goes on from a shape that has not been run, or else from the job's own, or else from its check. @param {Job} job */
  open(job) {
    this.#photoId = photoIdOf(job);
    this.#sliders.show(this.#drafts.get(this.#photoId) ?? parseShape(optionsOf(job).shape) ?? shapeLike(job.check), job.image);
    this.#cursor.open("The outline of the blur", "shape-keys", { staysInView: true });
    this.#redraw();
  }

  /** The shape for a run, as the API's `shape` takes it. */
  take() {
    this.#drafts.delete(this.#photoId);
    return spellShape(this.#sliders.shape);
  }

  /** @param {Point} point */
  tap(point) {
    this.#cursor.moveTo(point);
    this.#redraw();
  }

  /** A picture that fits has nowhere to pan, so a drag moves the outline. @returns {Drag | undefined} */
  startDrag() {
    return this.#view.isFitted ? { move: (point) => this.tap(point) } : undefined;
  }

  /** @param {KeyboardEvent} event */
  pressKey(event) {
    if (this.#cursor.follow(event)) {
      this.#redraw();
    }
  }

  /** @param {CanvasRenderingContext2D} context */
  draw(context) {
    const { shape } = this.#sliders;
    const { x, y } = this.#view.toFrame(this.#cursor.position);
    const reach = (extentOf(shape) * this.#view.scale) / 2;
    this.#cursor.resize(2 * reach + RING_MARGIN);
    context.beginPath();
    if (shape.kind === "line") {
      // A canvas counts downwards, so an anticlockwise angle rises towards smaller y.
      const angle = (shape.degrees * Math.PI) / 180;
      const [across, down] = [reach * Math.cos(angle), -reach * Math.sin(angle)];
      context.moveTo(x - across, y - down);
      context.lineTo(x + across, y + down);
    } else {
      context.arc(x, y, reach, 0, 2 * Math.PI);
    }

    STROKES.forEach((stroke) => Object.assign(context, stroke).stroke());
  }
}
