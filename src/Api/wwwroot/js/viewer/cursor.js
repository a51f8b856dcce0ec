/** @import { Point, View } from "./view.js" */
import { ARROWS } from "./gestures.js";
import { clamp } from "./view.js";

const KEY_STEP = 12;

/** The ring that marks where a tool acts. The arrow keys move it, so that no tool needs a pointer. */
export class Cursor {
  /** In the picture's own pixels. */
  position = { x: 0, y: 0 };
  #staysInView = false;
  #ring;
  #view;

  /** @param {HTMLElement} ring @param {View} view */
  constructor(ring, view) {
    this.#ring = ring;
    this.#view = view;
    view.addEventListener("change", () => this.#draw());
  }

  /**
   * Starts in the middle of the frame.
   * @param {string} label
   * @param {string} helpId
   * @param {{ staysInView?: boolean }} [how] Whether it stops at the frame's edge when a zoom or a pan would carry it out of sight.
   */
  open(label, helpId, { staysInView = false } = {}) {
    this.#staysInView = staysInView;
    this.#ring.setAttribute("aria-label", label);
    this.#ring.setAttribute("aria-describedby", helpId);
    this.moveTo({ x: this.#view.frame.width / 2, y: this.#view.frame.height / 2 });
    this.#ring.focus({ preventScroll: true });
  }

  /** @param {number} diameter In the frame's units. */
  resize(diameter) {
    this.#ring.style.width = `${diameter}px`;
  }

  /** @param {Point} point Of the frame. */
  moveTo(point) {
    this.position = this.#view.ontoPicture(point);
    this.#draw();
  }

  /** @param {KeyboardEvent} event */
  isTargetOf(event) {
    return event.target === this.#ring;
  }

  /** @param {KeyboardEvent} event @returns {boolean} Whether the key moved it. At the frame's edge the picture follows. */
  follow(event) {
    const arrow = this.isTargetOf(event) ? ARROWS[event.key] : undefined;
    if (arrow) {
      event.preventDefault();
      const from = this.#view.toFrame(this.position);
      const to = { x: from.x + arrow.x * KEY_STEP, y: from.y + arrow.y * KEY_STEP };
      this.position = this.#view.ontoPicture(to);
      if (this.#isOutOfFrame(to)) {
        this.#view.panBy(from.x - to.x, from.y - to.y);
      }

      this.#draw();
    }

    return Boolean(arrow);
  }

  /** @param {Point} point */
  #isOutOfFrame({ x, y }) {
    return x < 0 || y < 0 || x > this.#view.frame.width || y > this.#view.frame.height;
  }

  #draw() {
    let { x, y } = this.#view.toFrame(this.position);
    if (this.#staysInView && this.#isOutOfFrame({ x, y })) {
      [x, y] = [clamp(x, 0, this.#view.frame.width), clamp(y, 0, this.#view.frame.height)];
      this.position = this.#view.ontoPicture({ x, y });
    }

    Object.assign(this.#ring.style, { left: `${x}px`, top: `${y}px` });
  }
}
