/** @import { Point, View } from "./view.js" */
import { ARROWS } from "./gestures.js";

const KEY_STEP = 12;

/** The ring that marks where a tool acts. The arrow keys move it, so that no tool needs a pointer. */
export class Cursor {
  /** In the picture's own pixels. */
  position = { x: 0, y: 0 };
  #ring;
  #view;

  /** @param {HTMLElement} ring @param {View} view */
  constructor(ring, view) {
    this.#ring = ring;
    this.#view = view;
    view.addEventListener("change", () => this.#draw());
  }

  /** Starts in the middle of the frame. @param {string} label @param {string} helpId */
  open(label, helpId) {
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
      this.moveTo(to);
      if (to.x < 0 || to.y < 0 || to.x > this.#view.frame.width || to.y > this.#view.frame.height) {
        this.#view.panBy(from.x - to.x, from.y - to.y);
      }
    }

    return Boolean(arrow);
  }

  #draw() {
    const { x, y } = this.#view.toFrame(this.position);
    Object.assign(this.#ring.style, { left: `${x}px`, top: `${y}px` });
  }
}
