// Zoom and pan by mouse, touch and keyboard.

import { preventFlings } from "./flicks.js";

/** @import { Point, View } from "./view.js" */

/**
 * @typedef {object} Drag
 * @property {(point: Point) => void} move Called with each new position in the frame.
 * @property {() => void} [abandon] Called if a second finger makes it a pinch.
 */

export const ZOOM_STEP = 1.5;
const PAN_STEP = 60;
const WHEEL_PIXELS_TO_DOUBLE = 250;
const PINCH_PIXELS_TO_DOUBLE = 70;
const PIXELS_IN_A_LINE = 30;

/** In CSS pixels: how far a press may wander and still count as staying in its place. */
export const MOST_DRIFT_PIXELS = 8;

/** @type {Record<string, Point>} */
export const ARROWS = { ArrowLeft: { x: -1, y: 0 }, ArrowRight: { x: 1, y: 0 }, ArrowUp: { x: 0, y: -1 }, ArrowDown: { x: 0, y: 1 } };

/** @param {HTMLElement} frame @param {MouseEvent} event @returns {Point} */
export function pointIn(frame, event) {
  const { left, top } = frame.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

/**
 * @param {HTMLElement} frame
 * @param {View} view
 * @param {(target: EventTarget | null, start: Point) => Drag | undefined} [claimDrag] Takes a drag that would otherwise pan.
 */
export function attachGestures(frame, view, claimDrag) {
  /** @param {MouseEvent} event */
  const pointOf = (event) => pointIn(frame, event);

  /** @type {Map<number, Point>} */
  const pointers = new Map();

  /** @type {Drag | undefined} */
  let drag;

  frame.onpointerdown = (event) => {
    if (event.button === 0) {
      frame.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, pointOf(event));
      if (pointers.size > 1) {
        drag?.abandon?.();
      }

      drag = pointers.size === 1 ? claimDrag?.(event.target, pointOf(event)) : undefined;
    }
  };

  frame.onpointermove = (event) => {
    const [from, to] = [pointers.get(event.pointerId), pointOf(event)];
    if (!from) {
      return;
    }

    const other = [...pointers.values()].find((point) => point !== from);
    pointers.set(event.pointerId, to);
    if (other) {
      pinch(view, other, from, to);
    } else if (drag) {
      drag.move(to);
    } else {
      view.panBy(to.x - from.x, to.y - from.y);
    }
  };

  frame.onpointerup = frame.onpointercancel = (event) => pointers.delete(event.pointerId);
  frame.ondblclick = (event) => {
    // Two dabs of a brush are not a wish to zoom.
    if (!drag?.abandon) {
      return view.isFitted ? view.zoomTo(Math.max(1, 3 * view.scale), pointOf(event)) : view.fit();
    }
  };
  frame.onkeydown = (event) => pressKey(view, event);
  frame.addEventListener("wheel", (event) => turnWheel(view, event, pointOf(event)), { passive: false });
  preventFlings(frame);
}

/**
 * Reports a click, or one finger that is lifted where it was put down. A drag or a pinch is none.
 * @param {HTMLElement} frame
 * @param {(point: Point) => void} onTap
 */
export function attachTaps(frame, onTap) {
  /** Undefined once the press can no longer be a tap. @type {PointerEvent | undefined} */
  let press;

  frame.addEventListener("pointerdown", (event) => (press = event.isPrimary && event.button === 0 ? event : undefined));
  frame.addEventListener("pointercancel", () => (press = undefined));
  frame.addEventListener("pointermove", ({ clientX, clientY }) => {
    if (press && Math.hypot(clientX - press.clientX, clientY - press.clientY) > MOST_DRIFT_PIXELS) {
      press = undefined;
    }
  });
  frame.addEventListener("pointerup", (event) => {
    if (press) {
      press = undefined;
      onTap(pointIn(frame, event));
    }
  });
}

/** @param {View} view @param {Point} still @param {Point} from @param {Point} to */
function pinch(view, still, from, to) {
  /** @param {Point} point */
  const distance = (point) => Math.max(1, Math.hypot(point.x - still.x, point.y - still.y));
  view.zoomTo((view.scale * distance(to)) / distance(from), { x: (still.x + from.x) / 2, y: (still.y + from.y) / 2 });
  view.panBy((to.x - from.x) / 2, (to.y - from.y) / 2);
}

/** A touchpad's pinch arrives as a wheel with Ctrl. @param {View} view @param {WheelEvent} event @param {Point} point */
function turnWheel(view, event, point) {
  const scrollsPage = view.isFitted && !event.ctrlKey && (event.deltaY > 0 || scrollY > 0);
  if (!scrollsPage) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_IN_A_LINE);
    view.zoomTo(view.scale * 2 ** (-pixels / (event.ctrlKey ? PINCH_PIXELS_TO_DOUBLE : WHEEL_PIXELS_TO_DOUBLE)), point);
  }
}

/** @param {View} view @param {KeyboardEvent} event */
function pressKey(view, event) {
  const arrow = ARROWS[event.key];
  const zoomIn = () => view.zoomTo(view.scale * ZOOM_STEP);

  /** @type {Record<string, () => void>} */
  const zooms = { "+": zoomIn, "=": zoomIn, "-": () => view.zoomTo(view.scale / ZOOM_STEP), 0: () => view.fit(), 1: () => view.zoomTo(1) };
  const action = arrow && !view.isFitted ? () => view.panBy(-arrow.x * PAN_STEP, -arrow.y * PAN_STEP) : zooms[event.key];
  if (action && !event.defaultPrevented && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    action();
  }
}
