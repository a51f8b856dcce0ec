/** @typedef {{ x: number, y: number }} Point */
/** @typedef {{ width: number, height: number }} Size */

const MOST_ZOOM = 32;
const MOST_FITTED_ZOOM = 2;

/** @param {number} value @param {number} least @param {number} most */
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/** Which part of a picture a frame shows, and how large. It fires "change". The frame's units are CSS pixels. */
export class View extends EventTarget {
  picture = { name: "", width: 1, height: 1 };
  frame = { width: 1, height: 1 };

  /** The point of the picture in the middle of the frame. */
  #centre = { x: 0, y: 0 };

  /** Undefined while the picture fits the frame, whatever size that takes. @type {number | undefined} */
  #zoom;

  get scale() {
    return this.#zoom ?? this.fittedScale;
  }

  get isFitted() {
    return this.#zoom === undefined;
  }

  get fittedScale() {
    return Math.min(this.frame.width / this.picture.width, this.frame.height / this.picture.height, MOST_FITTED_ZOOM);
  }

  /** Another run of the same picture keeps the view, so that details can be compared. @param {Size & { name: string }} picture */
  show({ name, width, height }) {
    if (name !== this.picture.name || width !== this.picture.width || height !== this.picture.height) {
      this.picture = { name, width, height };
      this.fit();
    }
  }

  /** @param {Size} frame */
  resize({ width, height }) {
    this.frame = { width, height };
    this.#settle();
  }

  fit() {
    this.#zoom = undefined;
    this.#settle();
  }

  /** @param {number} scale @param {Point} anchor The point of the frame that stays still. */
  zoomTo(scale, anchor = { x: this.frame.width / 2, y: this.frame.height / 2 }) {
    const before = this.toPicture(anchor);
    const zoom = clamp(scale, Math.min(this.fittedScale, 1), MOST_ZOOM);
    this.#zoom = Math.abs(zoom / this.fittedScale - 1) < 1e-6 ? undefined : zoom;
    const after = this.toPicture(anchor);
    this.#centre = { x: this.#centre.x + before.x - after.x, y: this.#centre.y + before.y - after.y };
    this.#settle();
  }

  /** Puts a point of the picture in the middle of the frame. @param {Point} point @param {number} scale */
  lookAt(point, scale) {
    this.zoomTo(scale);
    this.#centre = point;
    this.#settle();
  }

  /** Moves the picture in the frame. @param {number} x @param {number} y */
  panBy(x, y) {
    this.#centre = { x: this.#centre.x - x / this.scale, y: this.#centre.y - y / this.scale };
    this.#settle();
  }

  /** @param {Point} point */
  toPicture({ x, y }) {
    return { x: this.#centre.x + (x - this.frame.width / 2) / this.scale, y: this.#centre.y + (y - this.frame.height / 2) / this.scale };
  }

  /** The nearest point that lies on the picture. @param {Point} point Of the frame. */
  ontoPicture(point) {
    const { x, y } = this.toPicture(point);
    return { x: clamp(x, 0, this.picture.width), y: clamp(y, 0, this.picture.height) };
  }

  /** The column and row of the pixel that holds a point. @param {Point} point On the picture. */
  pixelAt({ x, y }) {
    return { x: Math.min(Math.floor(x), this.picture.width - 1), y: Math.min(Math.floor(y), this.picture.height - 1) };
  }

  /** @param {Point} point */
  toFrame({ x, y }) {
    return { x: (x - this.#centre.x) * this.scale + this.frame.width / 2, y: (y - this.#centre.y) * this.scale + this.frame.height / 2 };
  }

  // A side that overflows the frame leaves no gap, and one that does not is centred.
  #settle() {
    /** @param {number} centre @param {"width" | "height"} side */
    const held = (centre, side) => {
      const reach = Math.min(this.frame[side] / this.scale, this.picture[side]) / 2;
      return clamp(centre, reach, this.picture[side] - reach);
    };

    this.#centre = { x: held(this.#centre.x, "width"), y: held(this.#centre.y, "height") };
    this.dispatchEvent(new Event("change"));
  }
}
