/** @import { Job } from "../api/types.js" */
import { loadImage, previewLink } from "../state/links.js";
import { photoIdOf } from "../state/lineage.js";

/** @typedef {{ job: Job, side: "original" | "result" }} Source */

/** A job's original or result: the preview at first, and the file itself once the zoom asks for more pixels than the preview has. */
export class Picture {
  /** Whether the preview is being enlarged because the browser cannot show the file. */
  isStandIn = false;

  /** @type {HTMLImageElement | undefined} */
  #preview;

  /** @type {HTMLImageElement | undefined} */
  #full;

  /** @type {"unasked" | "asked" | "unshowable"} */
  #fullState = "unasked";
  #job;
  #onLoad;

  /** @param {Source} source @param {() => void} onLoad */
  constructor({ job, side }, onLoad) {
    this.side = side;
    this.#job = job;
    this.#onLoad = onLoad;
    this.preview = this.#loadPreview();
  }

  /** All versions of a photograph have one original. @param {Source} source */
  isOf({ job, side }) {
    return side === this.side && (side === "original" ? photoIdOf(job) === photoIdOf(this.#job) : job.id === this.#job.id);
  }

  get isLoading() {
    return !this.#preview || (this.#fullState === "asked" && !this.#full);
  }

  /** The best that has arrived. @param {number} scale Screen pixels to each of the picture's. */
  imageFor(scale) {
    // A preview may be lossy even at the picture's own size, so single pixels are shown from the file.
    const hasEnoughPixels = !this.#preview || this.#preview.naturalWidth >= this.#job.image.width * Math.min(scale, 1);
    const previewIsEnough = !this.#preview || (hasEnoughPixels && scale < 1);
    if (!previewIsEnough && this.#fullState === "unasked") {
      void this.#loadFull();
    }

    this.isStandIn = !hasEnoughPixels && this.#fullState === "unshowable";
    return previewIsEnough ? this.#preview : (this.#full ?? this.#preview);
  }

  async #loadPreview() {
    const image = new Image();
    if (await loadImage(image, this.#job, previewLink(this.side))) {
      this.#preview = image;
      this.#onLoad();
    }

    return this.#preview;
  }

  async #loadFull() {
    this.#fullState = "asked";
    const image = new Image();
    if (await loadImage(image, this.#job, (job) => job.links[this.side])) {
      this.#full = image;
    } else {
      this.#fullState = "unshowable";
    }

    this.#onLoad();
  }
}
