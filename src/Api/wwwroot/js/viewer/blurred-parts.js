/** @import { Job } from "../api/types.js" */
/** @import { View } from "./view.js" */
import { report } from "../ui/notices.js";
import { tintOf } from "./tint.js";

/** The viewer's switch that tints the picture where the check found it blurred. */
export class BlurredParts {
  #jobId = "";
  #isOn = false;

  /** @type {OffscreenCanvas | undefined} */
  #tint;
  #button;
  #legend;
  #view;
  #redraw;

  /** @param {HTMLElement} button @param {HTMLElement} legend @param {View} view @param {() => void} redraw */
  constructor(button, legend, view, redraw) {
    this.#button = button;
    this.#legend = legend;
    this.#view = view;
    this.#redraw = redraw;
    button.onclick = () => this.turn(!this.#isOn);
  }

  /** @param {Job | undefined} checked A run that has a check. */
  offer(checked) {
    const hasBlur = checked?.check?.verdict === "blurred" || checked?.check?.verdict === "partlyBlurred";
    this.#jobId = checked && hasBlur ? checked.id : "";
    this.#button.hidden = !hasBlur;
  }

  /** @param {boolean} isWanted */
  turn(isWanted) {
    this.#isOn = isWanted && this.#jobId !== "";
    this.#tint = undefined;
    this.#button.setAttribute("aria-pressed", String(this.#isOn));
    this.#legend.hidden = !this.#isOn;
    this.#redraw();
    if (this.#isOn) {
      this.#load(this.#jobId).catch(report);
    }
  }

  /** @param {CanvasRenderingContext2D} context */
  draw(context) {
    if (this.#tint) {
      const { picture, scale } = this.#view;
      const { x, y } = this.#view.toFrame({ x: 0, y: 0 });
      context.drawImage(this.#tint, x, y, picture.width * scale, picture.height * scale);
    }
  }

  /** @param {string} jobId */
  async #load(jobId) {
    const tint = await tintOf(jobId);
    if (this.#isOn && jobId === this.#jobId) {
      this.#tint = tint;
      this.#redraw();
    }
  }
}
