/** @import { Job } from "../api/types.js" */
/** @import { Cursor } from "./cursor.js" */
/** @import { Point, View } from "./view.js" */
import { optionsOf } from "../state/options.js";

// The ring's diameter, in CSS pixels.
const RING = 32;

/** The tool with which the user points at what should be sharp. A tap runs at once, and a drag still pans. */
export class FocusPoint {
  #run;
  #cursor;
  #view;

  /** @param {HTMLElement} run The button that starts the run. @param {Cursor} cursor @param {View} view */
  constructor(run, cursor, view) {
    this.#run = run;
    this.#cursor = cursor;
    this.#view = view;
  }

  /** The ring starts at the job's own point, if it has one. @param {Job} job */
  open(job) {
    const [x, y] = optionsOf(job).focusAt?.split(",").map(Number) ?? [];
    this.#cursor.resize(RING);
    this.#cursor.open("What should be sharp", "point-keys", { staysInView: true });
    if (x !== undefined && y !== undefined) {
      this.#cursor.moveTo(this.#view.toFrame({ x: x + 0.5, y: y + 0.5 }));
    }
  }

  /** The pixel in the ring, as the API's `focusAt` takes it. */
  take() {
    const { x, y } = this.#view.pixelAt(this.#cursor.position);
    return `${x},${y}`;
  }

  /** The margin beside a picture is no part of it. @param {Point} point */
  tap(point) {
    const { x, y } = this.#view.toPicture(point);
    if (x >= 0 && y >= 0 && x <= this.#view.picture.width && y <= this.#view.picture.height) {
      this.#cursor.moveTo(point);
      this.#run.click();
    }
  }

  /** @param {KeyboardEvent} event */
  pressKey(event) {
    if (event.key === " " && this.#cursor.isTargetOf(event)) {
      event.preventDefault();
      this.#run.click();
    } else {
      this.#cursor.follow(event);
    }
  }
}
