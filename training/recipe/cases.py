"""Whole blurred photographs and their sharp twins, for the product to work on."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from PIL import Image
from scipy import signal

from . import blurs
from .arrays import Array, Random, convolve, log_uniform, to_bytes
from .camera import Camera
from .scenes import Scenes, silhouette

# How often each kind of blur comes. A sway is a shake with too little roll to notice.
KINDS = {"shake": 0.35, "sway": 0.1, "long": 0.09, "turn": 0.11, "line": 0.06, "disc": 0.07, "soft": 0.07, "part": 0.05}
SIDES, USUAL_SIDES = {"long": (600, 720), "turn": (520, 620), "part": (520, 620)}, (400, 540)
MARGIN, WINDOW = 24, 48

Blur = Callable[[Array], Array]


def write(folder: Path, scenes: Scenes, seed: int, count: int, sharp_share: float) -> None:
    """NUMBER-KIND.blurred.ppm, .sharp.ppm, and .kernel where there is one kernel. What is there already is kept."""
    folder.mkdir(parents=True, exist_ok=True)
    for number in range(count):
        random = np.random.default_rng([seed, number])
        kind = (
            "none"
            if random.random() < sharp_share
            else str(random.choice(list(KINDS), p=np.array([*KINDS.values()]) / sum(KINDS.values())))
        )
        stem = folder / f"{number:04}-{kind}"
        if stem.with_suffix(".blurred.ppm").exists():
            continue
        height, width = random.integers(*SIDES.get(kind, USUAL_SIDES), size=2)
        scene, camera = scenes.any(random, (height, width), grey=random.random() < 0.12), Camera.any(random)
        if kind in ("turn", "sway"):
            blur = turning(random, log_uniform(random, 4, 32), random.uniform(5, 22) if kind == "turn" else random.uniform(1, 4))
        elif kind == "part":
            blur = moving(random, (height, width))
        else:
            kernel = one_kernel(random, kind)
            kernel.astype("<f4").tofile(stem.with_suffix(".kernel"))
            blur = evenly(kernel)
        for name, picture in (("sharp", camera.ideal(scene)), ("blurred", camera.shoot(random, scene, blur))):
            Image.fromarray(to_bytes(picture[MARGIN:-MARGIN, MARGIN:-MARGIN]).squeeze()).save(stem.with_suffix(f".{name}.ppm"))


def one_kernel(random: Random, kind: str) -> Array:
    makers: dict[str, Callable[[], Array]] = {
        "shake": lambda: blurs.shake(random, log_uniform(random, 5, 42)).kernel(),
        "long": lambda: blurs.shake(random, log_uniform(random, 42, 110)).kernel(),
        "line": lambda: blurs.line(random, log_uniform(random, 5, 35)).kernel(),
        "disc": lambda: blurs.disc(log_uniform(random, 1.5, 9)),
        "soft": lambda: blurs.gaussian(random.uniform(1, 3)),
        "none": lambda: np.ones((1, 1)),
    }
    return makers[kind]()


def evenly(kernel: Array) -> Blur:
    return lambda light: convolve(light, kernel)


def moving(random: Random, shape: tuple[int, int]) -> Blur:
    part, kernel = silhouette(random, shape, random.uniform(0.15, 0.8)), blurs.line(random, random.uniform(7, 28)).kernel()
    return lambda light: convolve(part * light, kernel) + (1 - convolve(part, kernel)) * light


def turning(random: Random, shift: float, roll: float) -> Blur:
    """Overlapping windows, each with the kernel of its centre (Hirsch, Schuler, Harmeling and Schölkopf 2011)."""
    path, angles = blurs.shake(random, shift), blurs.wander(random, 1)
    angles = (angles - np.average(angles, 0, path.weights)) * roll / np.ptp(angles)
    ramp = 1 - np.abs(np.arange(2 * WINDOW) + 0.5 - WINDOW) / WINDOW

    def blur(light: Array) -> Array:
        room, centre = 4 * WINDOW, np.array(light.shape[:2]) / 2
        mirrored = np.pad(light, ((room, room), (room, room), (0, 0)), "symmetric")
        result = np.zeros_like(mirrored)
        for top in range(room - WINDOW, room + light.shape[0], WINDOW):
            for left in range(room - WINDOW, room + light.shape[1], WINDOW):
                down, across = (np.array([top, left]) + WINDOW - room - centre) / np.hypot(*centre)
                kernel = blurs.Path(path.points + angles * [across, -down], path.weights, path.spread).kernel().astype(np.float32)
                reach, window = len(kernel) // 2, np.s_[top : top + 2 * WINDOW, left : left + 2 * WINDOW]
                seen = mirrored[top - reach : top + 2 * WINDOW + reach, left - reach : left + 2 * WINDOW + reach]
                result[window] += np.outer(ramp, ramp)[..., None] * signal.fftconvolve(seen, kernel[..., None], "valid", axes=(0, 1))
        return result[room:-room, room:-room]

    return blur
