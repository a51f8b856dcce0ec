/** @import { Surface } from "./surface.js" */
import { percent } from "../ui/words.js";
import { ARROWS } from "./gestures.js";
import { clamp } from "./view.js";

// The subject is usually in the middle, and should be seen sharp.
const START = 0.35;
const KEY_STEP = 0.05;
const SWEEP_MILLISECONDS = 900;

/** The line between before and after. */
export class Divider {
  #position = START;
  #animation = 0;
  #handle;
  #surface;

  /** @param {HTMLElement} handle @param {Surface} surface */
  constructor(handle, surface) {
    this.#handle = handle;
    this.#surface = surface;
    handle.onkeydown = (event) => this.#pressKey(event);
  }

  /** @param {number} fraction Of the frame's width. */
  moveTo(fraction) {
    cancelAnimationFrame(this.#animation);
    this.#position = clamp(fraction, 0, 1);
    this.#handle.setAttribute("aria-valuenow", String(Math.round(this.#position * 100)));
    this.#handle.setAttribute("aria-valuetext", `${percent(this.#position)} before, ${percent(1 - this.#position)} after`);
    this.#drawAt(this.#position);
  }

  /** Shows the line where it was left. */
  restore() {
    this.moveTo(this.#position);
  }

  /** Shows the result alone. */
  putAside() {
    cancelAnimationFrame(this.#animation);
    this.#drawAt(0);
  }

  /** Wipes the result in over the original. */
  sweepIn() {
    this.restore();
    const start = performance.now();
    const step = () => {
      const left = Math.max(0, 1 - (performance.now() - start) / SWEEP_MILLISECONDS);
      this.#drawAt(this.#position + (1 - this.#position) * left ** 3);
      this.#animation = left > 0 ? requestAnimationFrame(step) : 0;
    };

    if (!matchMedia("(prefers-reduced-motion: reduce)").matches) {
      step();
    }
  }

  /** @param {number} fraction */
  #drawAt(fraction) {
    this.#handle.style.left = `${fraction * 100}%`;
    this.#surface.splitAt(fraction);
  }

  /** @param {KeyboardEvent} event */
  #pressKey(event) {
    const arrow = ARROWS[event.key];
    const target = arrow ? this.#position + (arrow.x - arrow.y) * KEY_STEP : { Home: 0, End: 1 }[event.key];
    if (target !== undefined) {
      event.preventDefault();
      this.moveTo(target);
    }
  }
}
