/** @import { Source } from "./picture.js" */
/** @import { View } from "./view.js" */
import { element, find, setText } from "../ui/dom.js";
import { Picture } from "./picture.js";

// From this zoom on, pixels are drawn as squares.
const CRISP_ZOOM = 3;

/** Draws one picture in a frame, or two that meet at a line. The canvas is only as large as the frame, however far the zoom goes. */
export class Surface {
  /** Where the second picture begins, as a fraction of the frame's width. */
  #split = 0;

  /** @type {Picture[]} */
  #pictures = [];

  /** The one that `peek` shows in their place. @type {Picture | undefined} */
  #spare;
  #isPeeking = false;

  /** Draws over the pictures, in the frame's units. @type {((context: CanvasRenderingContext2D) => void) | undefined} */
  overlay;
  #scheduled = false;
  #frame;
  #view;
  #observer;

  /** @param {HTMLElement} frame @param {View} view */
  constructor(frame, view) {
    this.#frame = frame;
    this.#view = view;
    this.#observer = new ResizeObserver(([entry]) => entry?.contentRect.width && view.resize(entry.contentRect));
    this.#observer.observe(frame);
    view.addEventListener("change", this.redraw);
  }

  /** A picture that is here already is not loaded again. @param {Source[]} sources From the left. @param {Source} [spare] */
  show(sources, spare) {
    const known = [...this.#pictures, this.#spare];

    /** @param {Source} source */
    const pictureOf = (source) => known.find((picture) => picture?.isOf(source)) ?? new Picture(source, this.redraw);
    this.#pictures = sources.map(pictureOf);
    known.push(...this.#pictures);
    this.#spare = spare && pictureOf(spare);
    this.#frame.setAttribute("aria-busy", "true");
    this.redraw();
  }

  /** Of the pictures on show, once they have arrived. */
  previews() {
    return Promise.all(this.#pictures.map((picture) => picture.preview));
  }

  /** @param {boolean} isPeeking */
  peek(isPeeking) {
    this.#isPeeking = isPeeking;
    this.redraw();
  }

  get #drawn() {
    return this.#isPeeking && this.#spare ? [this.#spare] : this.#pictures;
  }

  /** @param {number} fraction */
  splitAt(fraction) {
    this.#split = fraction;
    this.redraw();
  }

  dispose() {
    this.#observer.disconnect();
    this.#view.removeEventListener("change", this.redraw);
  }

  redraw = () => {
    if (!this.#scheduled) {
      this.#scheduled = true;
      requestAnimationFrame(() => {
        this.#scheduled = false;
        this.#draw();
        this.#explain();
      });
    }
  };

  #draw() {
    const { frame, picture, scale, isFitted } = this.#view;
    const canvas = find("canvas", HTMLCanvasElement, this.#frame);
    const context = canvas.getContext("2d");
    const corner = this.#view.toFrame({ x: 0, y: 0 });
    canvas.width = Math.round(frame.width * devicePixelRatio);
    canvas.height = Math.round(frame.height * devicePixelRatio);
    this.#frame.classList.toggle("zoomed", !isFitted);
    this.#drawn.forEach((layer, index) => {
      const image = layer.imageFor(scale * devicePixelRatio);
      const left = index === 0 ? 0 : Math.round(this.#split * canvas.width);
      if (context && image) {
        context.save();
        context.beginPath();
        context.rect(left, 0, canvas.width, canvas.height);
        context.clip();

        // The first picture must not show through where the second is transparent.
        context.clearRect(0, 0, canvas.width, canvas.height);
        context.imageSmoothingEnabled = scale < CRISP_ZOOM;
        context.imageSmoothingQuality = "high";
        context.translate(Math.round(corner.x * devicePixelRatio), Math.round(corner.y * devicePixelRatio));
        context.drawImage(image, 0, 0, picture.width * scale * devicePixelRatio, picture.height * scale * devicePixelRatio);
        context.restore();
      }
    });
    if (context) {
      context.scale(devicePixelRatio, devicePixelRatio);
      this.overlay?.(context);
    }
  }

  #explain() {
    const isLoading = this.#drawn.some((picture) => picture.isLoading);
    const standIns = this.#drawn.filter((picture) => picture.isStandIn).map((picture) => picture.side);
    const note = standIns.length > 0 ? `This browser cannot show the ${standIns.join(" or ")} at full size, so you see a preview.` : "";
    this.#frame.setAttribute("aria-busy", String(isLoading));
    setText(element(".note", this.#frame), isLoading ? "Loading…" : note);
  }
}
