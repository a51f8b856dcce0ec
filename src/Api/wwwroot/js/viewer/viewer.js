// Before and after in one frame, with zoom, and the choosing of an area.

/** @import { Job } from "../api/types.js" */
import { element } from "../ui/dom.js";
import { Area } from "./area.js";
import { Divider } from "./divider.js";
import { attachGestures } from "./gestures.js";
import { Surface } from "./surface.js";
import { View } from "./view.js";
import { attachZoomControls } from "./zoom-controls.js";

const root = element("#viewer");
const frame = element(".frame", root);
const handle = element("#divider");
const outline = element("#area");
const view = new View();
const surface = new Surface(frame, view);
const area = new Area(outline, element("#area-readout"), view);
const divider = new Divider(handle, surface);

/** @type {string | undefined} */
let shownId;

attachZoomControls(element(".zoom-slot", root), view);
attachGestures(frame, view, (target, start) => {
  if (root.classList.contains("choosing")) {
    return area.startDrag(target, start);
  }

  // A picture that fits has nowhere to pan, so a drag anywhere on it moves the divider.
  const onHandle = target instanceof Node && handle.contains(target);
  return onHandle || view.isFitted ? (point) => divider.moveTo(point.x / view.frame.width) : undefined;
});

element("#cancel-area").onclick = stopChoosing;
root.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && root.classList.contains("choosing")) {
    stopChoosing();
  } else if (event.key === "Enter" && event.target === outline) {
    element("#run-area").click();
  }
});

/** @param {Job} job One that has succeeded. */
export function showViewer(job) {
  root.hidden = false;
  if (job.id !== shownId) {
    const changed = job.outcome === "deblurred";
    root.classList.remove("choosing");
    root.classList.toggle("unchanged", !changed);
    frame.style.setProperty("--shape", String(job.image.width / job.image.height));
    view.show(job.image);
    surface.show(job, changed ? ["original", "result"] : ["result"]);
    if (shownId) {
      divider.restore();
    } else {
      divider.sweepIn();
    }

    shownId = job.id;
  }
}

export function hideViewer() {
  root.hidden = true;
  shownId = undefined;
}

export function chooseArea() {
  root.classList.add("choosing");
  divider.putAside();
  area.reset();
  outline.focus({ preventScroll: true });
  root.scrollIntoView({ block: "nearest" });
}

export const chosenArea = () => area.region;

function stopChoosing() {
  root.classList.remove("choosing");
  divider.restore();
  frame.focus();
}
