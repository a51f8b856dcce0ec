/** @import { Job } from "../api/types.js" */
/** @import { Drag } from "./gestures.js" */
/** @import { Point, Size, View } from "./view.js" */
import { photoIdOf } from "../state/lineage.js";
import { optionsOf } from "../state/options.js";
import { setText } from "../ui/dom.js";
import { dimensions } from "../ui/words.js";
import { ARROWS } from "./gestures.js";
import { clamp } from "./view.js";

// The API refuses a smaller region.
const LEAST_SIDE = 32;
const KEY_STEP = 12;

/** Whether a box can be less than all of it. @param {Size} picture */
export const hasRoomForArea = ({ width, height }) => Math.min(width, height) >= LEAST_SIDE && Math.max(width, height) > LEAST_SIDE;

/** The box in which the blur is to be measured, in the picture's own pixels. */
export class Area {
  #box = { x: 0, y: 0, width: 0, height: 0 };

  /** Each photograph's last box. A draft has changes that were not run. @type {Map<string, { box: Point & Size, isDraft: boolean }>} */
  #kept = new Map();
  #photoId = "";
  #outline;
  #readout;
  #view;

  /** @param {HTMLElement} outline @param {HTMLElement} readout @param {View} view */
  constructor(outline, readout, view) {
    this.#outline = outline;
    this.#readout = readout;
    this.#view = view;
    view.addEventListener("change", () => this.#draw());
    outline.onkeydown = (event) => this.#pressKey(event);
  }

  /** The box for a run, as the API's `region` takes it. */
  take() {
    const { x, y, width, height } = this.#box;
    this.#set(this.#box, false);
    return [x, y, width, height].join(",");
  }

  /** A box that has not been run outranks the job's own. @param {Job} job */
  open(job) {
    this.#photoId = photoIdOf(job);
    const kept = this.#kept.get(this.#photoId);
    const [x = 0, y = 0, width, height] = optionsOf(job).region?.split(",").map(Number) ?? [];
    const own = width && height && !kept?.isDraft ? { x, y, width, height } : undefined;
    this.#set(own ?? kept?.box ?? this.#middleHalf(), kept?.isDraft ?? false);
    this.#outline.focus({ preventScroll: true });
  }

  /** Of what is on show, so that nobody has to draw. */
  #middleHalf() {
    const { frame, picture, scale } = this.#view;
    const centre = this.#view.toPicture({ x: frame.width / 2, y: frame.height / 2 });
    const width = Math.min(frame.width / scale, picture.width) / 2;
    const height = Math.min(frame.height / scale, picture.height) / 2;
    return { x: centre.x - width / 2, y: centre.y - height / 2, width, height };
  }

  /**
   * Dragging the box's grip moves it, a corner resizes it, and anywhere else draws a new one.
   * @param {EventTarget | null} target
   * @param {Point} start
   * @returns {Drag}
   */
  startDrag(target, start) {
    const box = this.#box;
    const from = this.#view.ontoPicture(start);
    if (target instanceof HTMLElement && "grip" in target.dataset) {
      return {
        move: (point) => {
          const to = this.#view.toPicture(point);
          this.#set({ ...box, x: box.x + to.x - from.x, y: box.y + to.y - from.y });
        },
      };
    }

    const corner = target instanceof HTMLElement ? target.dataset.corner : undefined;
    const anchor = corner
      ? { x: box.x + (corner.includes("left") ? box.width : 0), y: box.y + (corner.includes("top") ? box.height : 0) }
      : from;
    return {
      move: (point) => {
        const to = this.#view.ontoPicture(point);
        this.#set({
          x: Math.min(anchor.x, to.x),
          y: Math.min(anchor.y, to.y),
          width: Math.abs(to.x - anchor.x),
          height: Math.abs(to.y - anchor.y),
        });
      },
    };
  }

  /** @param {KeyboardEvent} event */
  #pressKey(event) {
    const arrow = ARROWS[event.key];
    if (arrow) {
      event.preventDefault();
      const box = this.#box;
      const step = Math.ceil(KEY_STEP / this.#view.scale);
      const [x, y] = [arrow.x * step, arrow.y * step];
      this.#set(event.shiftKey ? { ...box, width: box.width + x, height: box.height + y } : { ...box, x: box.x + x, y: box.y + y });
    }
  }

  /** @param {Point & Size} wanted */
  #set(wanted, isDraft = true) {
    const { picture } = this.#view;
    const width = clamp(Math.round(wanted.width), LEAST_SIDE, picture.width);
    const height = clamp(Math.round(wanted.height), LEAST_SIDE, picture.height);
    const x = clamp(Math.round(wanted.x), 0, picture.width - width);
    const y = clamp(Math.round(wanted.y), 0, picture.height - height);
    this.#box = { x, y, width, height };
    this.#kept.set(this.#photoId, { box: this.#box, isDraft });
    setText(this.#readout, `${dimensions(this.#box)} at ${x}, ${y}`);
    this.#draw();
  }

  #draw() {
    const { x, y } = this.#view.toFrame(this.#box);
    const [width, height] = [this.#box.width * this.#view.scale, this.#box.height * this.#view.scale];
    Object.assign(this.#outline.style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
  }
}
