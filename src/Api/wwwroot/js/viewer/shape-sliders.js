// The controls that set a blur's kind, size and angle.

/** @import { Check } from "../api/types.js" */
/** @import { Shape } from "../state/shape.js" */
/** @import { Size } from "./view.js" */
import { element, find, setText } from "../ui/dom.js";

/**
 * `most` is the largest size that the API takes, in pixels. The blur's visible `extent` and its `kernelSide` are multiples of the size.
 * @type {Record<Shape["kind"], { measure: string, most: number, extent: number, kernelSide: number }>}
 */
const KINDS = {
  disc: { measure: "Radius", most: 126, extent: 2, kernelSide: 2 },
  gaussian: { measure: "Sigma", most: 42, extent: 4, kernelSide: 6 },
  line: { measure: "Length", most: 250, extent: 1, kernelSide: 1 },
};

/** @param {number} first @param {number} last @param {number} step */
const range = (first, last, step) =>
  Array.from({ length: Math.round((last - first) / step) + 1 }, (_, index) => Number((first + index * step).toFixed(1)));

// In pixels: the sizes at which the slider stops. They are closest where a small error matters most.
const STOPS = [...range(0.5, 10, 0.1), ...range(10.5, 30, 0.5), ...range(31, 100, 1), ...range(102, 250, 2)];

// In pixels: the extent to start from where the check found no blur.
const USUAL_EXTENT = 6;

// In degrees. A line is the same after half a turn.
const HALF_TURN = 180;

/** How far the blur visibly spreads a point of light, in pixels. @param {Shape} shape */
export const extentOf = ({ kind, size }) => size * KINDS[kind].extent;

/** A shape to start from. @param {Check | null | undefined} check @returns {Shape} */
export function shapeLike(check) {
  const kind = check?.kind === "motion" || check?.kind === "shake" ? "line" : "disc";
  return { kind, size: (check?.size || USUAL_EXTENT) / KINDS[kind].extent, degrees: 0 };
}

export class ShapeSliders {
  /** @type {Shape} */
  shape = shapeLike(undefined);
  #shorterSide = Infinity;
  #root;
  #size;
  #angle;

  /** @param {HTMLElement} root @param {() => void} onEdit */
  constructor(root, onEdit) {
    this.#root = root;
    this.#size = find("#shape-size", HTMLInputElement, root);
    this.#angle = find("#shape-angle", HTMLInputElement, root);
    root.oninput = () => {
      this.#set(this.#read());
      onEdit();
    };
  }

  /** @param {Shape} shape @param {Size} picture */
  show(shape, { width, height }) {
    this.#shorterSide = Math.min(width, height);
    this.#set(shape);
  }

  /** Another kind keeps the extent. @returns {Shape} */
  #read() {
    const kind = /** @type {Shape["kind"]} */ (find(":checked", HTMLInputElement, this.#root).value);
    const size = kind === this.shape.kind ? STOPS[this.#size.valueAsNumber] : extentOf(this.shape) / KINDS[kind].extent;
    return { kind, size: size ?? this.shape.size, degrees: this.#angle.valueAsNumber };
  }

  /** Takes the nearest shape that the sliders can show. Its kernel spans at most half of the picture. @param {Shape} wanted */
  #set(wanted) {
    const { measure, most, kernelSide } = KINDS[wanted.kind];
    const stops = STOPS.filter((stop, index) => index === 0 || (stop <= most && stop * kernelSide <= this.#shorterSide / 2));
    const size = stops.reduce((best, stop) => (Math.abs(stop - wanted.size) < Math.abs(best - wanted.size) ? stop : best));
    const degrees = ((Math.round(wanted.degrees) % HALF_TURN) + HALF_TURN) % HALF_TURN;
    this.shape = { kind: wanted.kind, size, degrees };

    find(`[value=${wanted.kind}]`, HTMLInputElement, this.#root).checked = true;
    setText(element("[for=shape-size]", this.#root), measure);
    this.#size.max = String(stops.length - 1);
    showValue(this.#size, stops.indexOf(size), `${size} px`, `${size} pixels`);
    showValue(this.#angle, degrees, `${degrees}°`, `${degrees} degrees`);
    element("#shape-direction", this.#root).hidden = wanted.kind !== "line";
  }
}

/** @param {HTMLInputElement} slider @param {number} position @param {string} written @param {string} spoken */
function showValue(slider, position, written, spoken) {
  slider.valueAsNumber = position;
  slider.setAttribute("aria-valuetext", spoken);
  setText(element(`#${slider.id}-value`), written);
}
