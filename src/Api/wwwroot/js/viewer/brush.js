/** @import { Job } from "../api/types.js" */
/** @import { Cursor } from "./cursor.js" */
/** @import { Drag } from "./gestures.js" */
/** @import { Point, View } from "./view.js" */
import { getMask } from "../api/client.js";
import { photoIdOf } from "../state/lineage.js";
import { optionsOf } from "../state/options.js";
import { element, find, setText } from "../ui/dom.js";
import { Painting } from "./painting.js";

const OPACITY = 0.45;

/** The tool with which the user paints what is to be restored. */
export class Brush {
  #painting = new Painting({ width: 1, height: 1 });
  #photoId = "";

  /** By photograph, the paintings with strokes that have not been run. @type {Map<string, Painting>} */
  #drafts = new Map();
  #complaint = element("#brush-complaint");

  /** Whether the last key painted, so that the next goes on with its stroke. */
  #isKeyStroke = false;
  #eraser;
  #size;
  #cursor;
  #view;
  #redraw;

  /** @param {HTMLElement} controls @param {Cursor} cursor @param {View} view @param {() => void} redraw */
  constructor(controls, cursor, view, redraw) {
    this.#eraser = find("#eraser", HTMLInputElement, controls);
    this.#size = find("#brush-size", HTMLInputElement, controls);
    this.#cursor = cursor;
    this.#view = view;
    this.#redraw = redraw;
    this.#size.oninput = () => cursor.resize(this.#size.valueAsNumber);
    element("#undo", controls).onclick = () => this.#undo();
    element("#clear", controls).onclick = () => this.#change(() => this.#painting.clear());
  }

  /** Goes on from strokes that have not been run, or else from the job's own mask, or else from the last painting. @param {Job} job */
  async open(job) {
    const photoId = photoIdOf(job);
    const draft = this.#drafts.get(photoId);
    const hasMask = Boolean(optionsOf(job).mask);
    const painting = draft ?? (photoId === this.#photoId && !hasMask ? this.#painting : new Painting(job.image));
    this.#painting = painting;
    this.#photoId = photoId;
    this.#cursor.resize(this.#size.valueAsNumber);
    this.#cursor.open("The brush", "brush-keys");
    this.#redraw();

    // A mask that came from elsewhere may be in a format that the browser cannot read.
    const mask = hasMask && !draft && (await createImageBitmap(await getMask(job.id)).catch(() => undefined));
    if (mask) {
      painting.goOnFrom(mask);
      this.#redraw();
    }
  }

  close() {
    setText(this.#complaint, "");
  }

  /** The mask for a run. If nothing is painted, it says so and gives none. */
  async take() {
    if (this.#painting.isEmpty) {
      setText(this.#complaint, "Nothing is painted yet.");
      return undefined;
    }

    this.#drafts.delete(this.#photoId);
    return this.#painting.toFile();
  }

  /** @param {EventTarget | null} _target @param {Point} start @returns {Drag} */
  startDrag(_target, start) {
    this.#cursor.moveTo(start);
    this.#begin(this.#cursor.position);
    return {
      move: (point) => {
        this.#cursor.moveTo(point);
        this.#extend();
      },
      abandon: () => this.#undo(),
    };
  }

  /** @param {Point} point */
  hover(point) {
    this.#cursor.moveTo(point);
  }

  /** @param {KeyboardEvent} event */
  pressKey(event) {
    const from = this.#cursor.position;
    if (event.key === "z" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      this.#undo();
    } else if (event.key === " " && this.#cursor.isTargetOf(event)) {
      event.preventDefault();
      this.#begin(from);
    } else if (this.#cursor.follow(event)) {
      if (event.shiftKey && !this.#isKeyStroke) {
        this.#begin(from);
      }

      if (event.shiftKey) {
        this.#extend();
      }

      this.#isKeyStroke = event.shiftKey;
    }
  }

  /** @param {CanvasRenderingContext2D} context */
  draw(context) {
    const { picture, scale } = this.#view;
    const { x, y } = this.#view.toFrame({ x: 0, y: 0 });
    context.globalAlpha = OPACITY;
    context.drawImage(this.#painting.canvas, x, y, picture.width * scale, picture.height * scale);
  }

  /** The brush keeps its size on the screen, so zooming in makes it finer. @param {Point} point */
  #begin(point) {
    this.#change(() => this.#painting.begin(point, this.#size.valueAsNumber / this.#view.scale, this.#eraser.checked));
  }

  #extend() {
    this.#change(() => this.#painting.extend(this.#cursor.position));
  }

  #undo() {
    this.#change(() => this.#painting.undo());
  }

  /** @param {() => void} edit */
  #change(edit) {
    edit();
    this.#drafts.set(this.#photoId, this.#painting);
    setText(this.#complaint, "");
    this.#isKeyStroke = false;
    this.#redraw();
  }
}
