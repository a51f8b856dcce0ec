"""Whole blurred photographs and their sharp twins, for the product to work on."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from PIL import Image

from . import blurs, fields
from .arrays import Array, Random, convolve, log_uniform, to_bytes
from .camera import Camera
from .scenes import Scenes, silhouette

# How often each kind of blur comes. A sway is a shake with too little roll to notice.
KINDS = {"shake": 0.35, "sway": 0.1, "long": 0.09, "turn": 0.11, "line": 0.06, "disc": 0.07, "soft": 0.07, "part": 0.05}
SIDES, USUAL_SIDES = {"long": (600, 720), "turn": (520, 620), "part": (520, 620)}, (400, 540)
MARGIN = 24

Blur = Callable[[Array], Array]


def write(folder: Path, scenes: Scenes, seed: list[int], count: int, sharp_share: float) -> None:
    """NUMBER-KIND.blurred.ppm, .sharp.ppm, and .kernel where there is one kernel. What is there already is kept."""
    folder.mkdir(parents=True, exist_ok=True)
    for number in range(count):
        random = np.random.default_rng([*seed, number])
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
            roll = random.uniform(5, 22) if kind == "turn" else random.uniform(1, 4)
            blur = fields.turning(random, (height, width), log_uniform(random, 4, 32), roll).blur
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
        "disc": lambda: blurs.lens(random, log_uniform(random, 1.5, 14)),
        "soft": lambda: blurs.gaussian(random.uniform(1, 3)),
        "none": lambda: np.ones((1, 1)),
    }
    return makers[kind]()


def evenly(kernel: Array) -> Blur:
    return lambda light: convolve(light, kernel)


def moving(random: Random, shape: tuple[int, int]) -> Blur:
    part, kernel = silhouette(random, shape, random.uniform(0.15, 0.8)), blurs.line(random, random.uniform(7, 28)).kernel()
    return lambda light: convolve(part * light, kernel) + (1 - convolve(part, kernel)) * light
