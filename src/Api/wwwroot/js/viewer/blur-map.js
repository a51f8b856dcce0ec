/** @import { Job } from "../api/types.js" */
/** @import { Cursor } from "./cursor.js" */
/** @import { Drag } from "./gestures.js" */
/** @import { Sketch } from "./kernel-sketch.js" */
/** @import { Point, Size, View } from "./view.js" */
import { getKernelAt } from "../api/client.js";
import { patiently } from "../api/patience.js";
import { setText } from "../ui/dom.js";
import { report } from "../ui/notices.js";
import { dimensions } from "../ui/words.js";
import { drawSketch, sketchOf } from "./kernel-sketch.js";
import { clamp } from "./view.js";

const TILES_ON_THE_LONGER_SIDE = 6;
const TILE_SHARE_OF_CELL = 0.55;
const LARGEST_TILE = 72;
const LOUPE = 112;
const RING = 24;

// In pixels of the picture: a tile shows this much more than the longest blur, and a sharp place stays a dot.
const MARGIN = 4;
const LEAST_REACH = 15;

// The colour of a tile where nothing was removed, so that the places that were restored stand out.
const FAINT_GROUND = "#00000038";

// With the loupe's one, half of a browser's six connections.
const REQUESTS_AT_ONCE = 2;

/** The tool that draws the blur at a grid of places, all to one scale, and enlarges the blur under the pointer. */
export class BlurMap {
  /** Replaced at each opening, so that late answers to an earlier one are dropped. @type {ReturnType<typeof survey> | undefined} */
  #survey;
  #readout;
  #cursor;
  #view;
  #redraw;

  /** @param {HTMLElement} readout @param {Cursor} cursor @param {View} view @param {() => void} redraw */
  constructor(readout, cursor, view, redraw) {
    this.#readout = readout;
    this.#cursor = cursor;
    this.#view = view;
    this.#redraw = redraw;
  }

  /** @param {Job} job */
  async open(job) {
    const own = (this.#survey = survey(job, this.#view));
    const places = gridOver(job.image);
    this.#cursor.resize(RING);
    this.#cursor.open("The place whose blur is shown", "map-keys");
    this.#probe();

    const fetchTiles = async () => {
      for (let place = places.shift(); place && own === this.#survey; place = places.shift()) {
        own.tiles.push({ place, sketch: await own.sketchAt(place) });
        this.#redraw();
      }
    };
    await Promise.all(Array.from({ length: REQUESTS_AT_ONCE }, fetchTiles)).catch(report);
  }

  close() {
    this.#survey = undefined;
  }

  /** @param {EventTarget | null} _target @param {Point} start @returns {Drag | undefined} */
  startDrag(_target, start) {
    this.hover(start);
    return this.#view.isFitted ? { move: (point) => this.hover(point) } : undefined;
  }

  /** @param {Point} point */
  hover(point) {
    this.#cursor.moveTo(point);
    this.#probe();
  }

  /** @param {KeyboardEvent} event */
  pressKey(event) {
    if (this.#cursor.follow(event)) {
      this.#probe();
    }
  }

  /** @param {CanvasRenderingContext2D} context */
  draw(context) {
    const { tiles = [], loupe } = this.#survey ?? {};
    const { picture, frame, scale } = this.#view;
    const reach = Math.max(LEAST_REACH, ...tiles.map(({ sketch }) => reachOf(sketch)));
    const side = Math.min(LARGEST_TILE, (TILE_SHARE_OF_CELL * scale * Math.max(picture.width, picture.height)) / TILES_ON_THE_LONGER_SIDE);
    for (const { place, sketch } of tiles) {
      drawSketch(context, sketch, this.#view.toFrame(place), side, reach, isPoint(sketch) ? FAINT_GROUND : undefined);
    }

    if (loupe) {
      // Above the pointer where there is room, so that a finger does not hide it.
      const { x, y } = this.#view.toFrame(this.#cursor.position);
      const lift = LOUPE / 2 + RING;
      const centre = { x: clamp(x, LOUPE / 2, frame.width - LOUPE / 2), y: y > lift + LOUPE / 2 ? y - lift : y + lift };
      drawSketch(context, loupe, centre, LOUPE, Math.max(reach, reachOf(loupe)), "black");
    }
  }

  #probe() {
    this.#redraw();
    this.#followCursor().catch(report);
  }

  /** Asks for one place at a time, and skips those that the pointer has left by then. */
  async #followCursor() {
    const own = this.#survey;
    if (own && !own.isProbing) {
      own.isProbing = true;
      for (let place; own === this.#survey && place !== this.#cursor.position;) {
        place = this.#cursor.position;
        own.loupe = await own.sketchAt(place);
        setText(this.#readout, describe(own.loupe, place));
        this.#redraw();
      }

      own.isProbing = false;
    }
  }
}

/** What has been fetched of one job's blur. @param {Job} job @param {View} view */
function survey({ id, field }, view) {
  /** @param {Point} place */
  const fetchAt = async (place) => {
    const { x, y } = view.pixelAt(place);
    return sketchOf(await patiently(() => getKernelAt(id, x, y)));
  };

  const everywhere = field && field.kind !== "uniform" ? undefined : fetchAt({ x: 0, y: 0 });
  return {
    sketchAt: (/** @type {Point} */ place) => everywhere ?? fetchAt(place),
    tiles: /** @type {{ place: Point, sketch: Sketch }[]} */ ([]),
    loupe: /** @type {Sketch | undefined} */ (undefined),
    isProbing: false,
  };
}

/** @param {Size} picture @returns {Point[]} */
function gridOver({ width, height }) {
  const cell = Math.max(width, height) / TILES_ON_THE_LONGER_SIDE;

  /** @param {number} length */
  const centres = (length) => {
    const cells = Math.max(1, Math.round(length / cell));
    return Array.from({ length: cells }, (_, index) => ((index + 0.5) * length) / cells);
  };
  return centres(height).flatMap((y) => centres(width).map((x) => ({ x, y })));
}

/** @param {Sketch} sketch */
const reachOf = ({ span }) => Math.max(span.width, span.height) + MARGIN;

/** @param {Sketch} sketch */
const isPoint = ({ span }) => span.width * span.height === 1;

/** @param {Sketch} sketch @param {Point} place */
function describe(sketch, { x, y }) {
  const blur = isPoint(sketch) ? "no blur was removed" : `the blur spans ${dimensions(sketch.span)} pixels`;
  return `At ${Math.floor(x)}, ${Math.floor(y)} ${blur}.`;
}
