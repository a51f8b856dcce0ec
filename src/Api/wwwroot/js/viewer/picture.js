/** @import { Job } from "../api/types.js" */
import { loadImage, previewLink } from "../state/links.js";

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

  /** @param {Job} job @param {"original" | "result"} side @param {() => void} onLoad */
  constructor(job, side, onLoad) {
    this.side = side;
    this.#job = job;
    this.#onLoad = onLoad;
    void this.#loadPreview();
  }

  get isLoading() {
    return !this.#preview || (this.#fullState === "asked" && !this.#full);
  }

  /** The best that has arrived. @param {number} scale Screen pixels to each of the picture's. */
  imageFor(scale) {
    const previewIsEnough = !this.#preview || this.#preview.naturalWidth >= this.#job.image.width * Math.min(scale, 1);
    if (!previewIsEnough && this.#fullState === "unasked") {
      void this.#loadFull();
    }

    this.isStandIn = !previewIsEnough && this.#fullState === "unshowable";
    return previewIsEnough ? this.#preview : (this.#full ?? this.#preview);
  }

  async #loadPreview() {
    const image = new Image();
    if (await loadImage(image, this.#job, previewLink(this.side))) {
      this.#preview = image;
      this.#onLoad();
    }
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
