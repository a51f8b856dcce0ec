// Before and after in one frame, with zoom, and the tools that work on the picture.

/** @import { Job } from "../api/types.js" */
/** @import { Drag } from "./gestures.js" */
/** @import { Source } from "./picture.js" */
/** @import { Point } from "./view.js" */
import { isCheck } from "../state/options.js";
import { isChanged, isSharpAtPoint } from "../state/verdict.js";
import { element, setText } from "../ui/dom.js";
import { Area } from "./area.js";
import { biggestChange } from "./biggest-change.js";
import { BlurMap } from "./blur-map.js";
import { BlurredParts } from "./blurred-parts.js";
import { Brush } from "./brush.js";
import { Cursor } from "./cursor.js";
import { Divider } from "./divider.js";
import { FocusPoint } from "./focus-point.js";
import { attachGestures, attachTaps, pointIn } from "./gestures.js";
import { attachHolding } from "./holding.js";
import { ShapeOutline } from "./shape-outline.js";
import { Surface } from "./surface.js";
import { View } from "./view.js";
import { attachZoomControls } from "./zoom-controls.js";

/**
 * @typedef {object} Tool Its points are the frame's.
 * @property {(job: Job) => unknown} open
 * @property {() => void} [close]
 * @property {boolean} [showsOriginal] Whether it works on the original, and not on the result.
 * @property {(target: EventTarget | null, start: Point) => Drag | undefined} [startDrag] Nothing lets the drag pan.
 * @property {(point: Point) => void} [tap]
 * @property {(point: Point) => void} [hover]
 * @property {(event: KeyboardEvent) => void} [pressKey]
 * @property {(context: CanvasRenderingContext2D) => void} [draw]
 */

const root = element("#viewer");
const frame = element(".frame", root);
const handle = element("#divider");
const mapButton = element("#show-map");
const view = new View();
const surface = new Surface(frame, view);
const divider = new Divider(handle, surface);
const cursor = new Cursor(element("#cursor"), view);
const area = new Area(element("#area"), element("#area-readout"), view);
const brush = new Brush(element("#brush-controls"), cursor, view, surface.redraw);
const blurredParts = new BlurredParts(element("#show-blurred"), element("#blurred-legend"), view, surface.redraw);
const point = new FocusPoint(element("#run-point"), cursor, view);
const shape = new ShapeOutline(element("#shape-controls"), cursor, view, surface.redraw);
const tools = { area, brush, point, shape, map: new BlurMap(element("#map-readout"), cursor, view, surface.redraw) };

/** @type {{ job: Job, againstId: string | undefined } | undefined} */
let shown;

/** @type {Tool | undefined} */
let tool;

attachZoomControls(element(".zoom-slot", root), view);
attachGestures(frame, view, (target, start) => (tool ? tool.startDrag?.(target, start) : dragDivider(target)));
attachTaps(frame, (place) => tool?.tap?.(place));
attachHolding(frame, element("#hold"), { isAllowed: () => !root.hidden, isFrameFree: () => !tool, onHold: showOriginal });
surface.overlay = drawOverlay;
frame.addEventListener("pointermove", (event) => event.pointerType !== "touch" && tool?.hover?.(pointIn(frame, event)));
mapButton.onclick = () => (tool === tools.map ? stopTool() : useTool("map"));
root.querySelectorAll("[data-stop-tool]").forEach((button) => button.addEventListener("click", stopTool));

// It captures, so that a tool has the arrow keys before they pan.
root.addEventListener("keydown", pressKey, { capture: true });

/**
 * @param {Job} job One that has succeeded.
 * @param {Job | undefined} against Another version, to show in the original's place.
 * @param {{ before: string, after: string }} labels
 * @param {Job | undefined} checked A run of the same photograph that has a check.
 */
export function showViewer(job, against, labels, checked) {
  root.hidden = false;
  blurredParts.offer(checked);
  setText(element(".before", frame), labels.before);
  setText(element(".after", frame), labels.after);
  if (job.id === shown?.job.id && against?.id === shown.againstId) {
    return;
  }

  /** @type {[Source, Source]} */
  const [original, after] = [
    { job, side: "original" },
    { job, side: isCheck(job) ? "original" : "result" },
  ];
  const isPair = Boolean(against) || isChanged(job);
  setTool(undefined);
  blurredParts.turn(isCheck(job) || isSharpAtPoint(job));
  root.dataset.job = job.id;
  root.classList.toggle("unchanged", !isPair);
  mapButton.hidden = !isChanged(job);
  frame.style.setProperty("--shape", String(job.image.width / job.image.height));
  view.show(job.image);
  surface.show(isPair ? [against ? { job: against, side: "result" } : original, after] : [after], isPair ? original : undefined);
  if (!shown) {
    divider.sweepIn();
  }

  shown = { job, againstId: against?.id };
}

export function hideViewer() {
  root.hidden = true;
  shown = undefined;
  tool?.close?.();
}

export const viewedId = () => shown?.job.id;

export const takeArea = () => area.take();

export const takeMask = () => brush.take();

export const takeShape = () => shape.take();

/** The tool closes, so that a double click starts only one run. */
export function takePoint() {
  const place = point.take();
  stopTool();
  return place;
}

/** @param {keyof typeof tools} name */
export async function useTool(name) {
  if (shown) {
    setTool(name);
    root.scrollIntoView({ block: "nearest" });
    await tool?.open(shown.job);
  }
}

export async function lookAtBiggestChange() {
  const [before, after] = await surface.previews();
  if (before && after) {
    const { x, y } = biggestChange(before, after);
    const place = { x: x * view.picture.width, y: y * view.picture.height };
    stopTool();

    // 1:1 would be a step back from a small picture, which is enlarged to fit.
    view.lookAt(place, view.fittedScale < 1 ? 1 : 2 * view.fittedScale);
    divider.moveTo(view.toFrame(place).x / view.frame.width);
    root.scrollIntoView({ block: "nearest" });
  }
}

/** @param {keyof typeof tools | undefined} name */
function setTool(name) {
  tool?.close?.();
  tool = name && tools[name];
  root.dataset.tool = name ?? "none";
  mapButton.setAttribute("aria-pressed", String(name === "map"));
  showOriginal(root.classList.contains("held"));
  if (tool) {
    divider.putAside();
  } else {
    divider.restore();
  }
}

function stopTool() {
  setTool(undefined);
  frame.focus({ preventScroll: true });
}

/** A picture that fits has nowhere to pan, so a drag anywhere on it moves the divider. @param {EventTarget | null} target */
function dragDivider(target) {
  const onHandle = target instanceof Node && handle.contains(target);
  return onHandle || view.isFitted ? { move: (/** @type {Point} */ { x }) => divider.moveTo(x / view.frame.width) } : undefined;
}

/** @param {boolean} isHeld */
function showOriginal(isHeld) {
  root.classList.toggle("held", isHeld);
  surface.peek(isHeld || Boolean(tool?.showsOriginal));
}

/** The tint stays while the user chooses a point, since it shows where to tap. @param {CanvasRenderingContext2D} context */
function drawOverlay(context) {
  if (!root.classList.contains("held")) {
    (tool && tool !== point ? tool : blurredParts).draw?.(context);
  }
}

/** @param {KeyboardEvent} event */
function pressKey(event) {
  if (tool && event.key === "Escape") {
    stopTool();
  } else if (tool && event.key === "Enter" && event.target instanceof Node && frame.contains(event.target)) {
    document.getElementById(`run-${root.dataset.tool}`)?.click();
  } else {
    tool?.pressKey?.(event);
  }
}
