"""Whole blurred photographs and their sharp twins, for the product to work on."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image

from . import blurs, fields
from .arrays import Array, Random, convolve, log_uniform, to_bytes
from .camera import Camera
from .scenes import Scenes, silhouette

MARGIN = 24

# The shares of cameras that compress highlights, and of pictures that are a working copy of a larger one.
SHOULDER_SHARE, SHRUNK_SHARE = 0.25, 0.2

# These kinds need more room, and their sides are this many times as long.
ROOMY_KINDS = {"long": 1.45, "turn": 1.25, "part": 1.25}

Blur = Callable[[Array], Array]


@dataclass(frozen=True)
class Mix:
    """How often each kind of blur comes, and the usual sides. A sway is a shake with too little roll to notice."""

    kinds: dict[str, float]
    sides: tuple[int, int]


BLURRED = {"shake": 35, "sway": 10, "long": 9, "turn": 11, "line": 6, "disc": 9, "soft": 7, "depth": 4, "part": 5}
FOR_CRITIC, FOR_DECISION = Mix({**BLURRED, "none": 12}, (400, 540)), Mix({**BLURRED, "none": 30}, (400, 540))
FOR_FINISH = Mix({"shake": 44, "sway": 8, "long": 3, "turn": 2, "line": 8, "disc": 18, "soft": 7, "depth": 6}, (290, 370))


def write(folder: Path, scenes: Scenes, seed: list[int], count: int, mix: Mix) -> None:
    """NUMBER-KIND.blurred.ppm, .sharp.ppm, and .kernel where one kernel is right or nearly so. What is there already is kept."""
    folder.mkdir(parents=True, exist_ok=True)
    for number in range(count):
        random = np.random.default_rng([*seed, number])
        kind = str(random.choice(list(mix.kinds), p=np.array([*mix.kinds.values()]) / sum(mix.kinds.values())))
        stem = folder / f"{number:04}-{kind}"
        if stem.with_suffix(".blurred.ppm").exists():
            continue
        height, width = (random.integers(*mix.sides, size=2) * ROOMY_KINDS.get(kind, 1)).astype(int)
        scene, camera = scenes.any(random, (height, width), grey=random.random() < 0.12), any_camera(random)
        blur, kernel = any_blur(random, kind, (height, width))
        if kernel is not None:
            kernel.astype("<f4").tofile(stem.with_suffix(".kernel"))
        for name, picture in (("sharp", camera.ideal(scene)), ("blurred", camera.shoot(random, scene, blur))):
            Image.fromarray(to_bytes(picture[MARGIN:-MARGIN, MARGIN:-MARGIN]).squeeze()).save(stem.with_suffix(f".{name}.ppm"))


def any_camera(random: Random) -> Camera:
    camera = Camera.any(random)
    camera = camera.with_shoulder(random) if random.random() < SHOULDER_SHARE else camera
    return camera.shrunk() if random.random() < SHRUNK_SHARE else camera


def any_blur(random: Random, kind: str, shape: tuple[int, int]) -> tuple[Blur, Array | None]:
    if kind in ("turn", "sway"):
        roll = random.uniform(5, 22) if kind == "turn" else random.uniform(1, 4)
        return fields.turning(random, shape, log_uniform(random, 4, 32), roll).blur, None
    if kind == "part":
        return moving(random, shape), None
    if kind == "depth":
        size = log_uniform(random, 6, 18)
        most, rest = fields.Spread.defocus(random, size), fields.Spread.defocus(random, size * log_uniform(random, 0.5, 1.8))
        return fields.layered(fields.even(shape, most), silhouette(random, shape, random.uniform(0.15, 0.45)), rest).blur, most.kernel
    kernel = one_kernel(random, kind)
    return evenly(kernel), kernel


def one_kernel(random: Random, kind: str) -> Array:
    makers: dict[str, Callable[[], Array]] = {
        "shake": lambda: blurs.shake(random, log_uniform(random, 5, 42)).kernel(),
        "long": lambda: blurs.shake(random, log_uniform(random, 42, 110)).kernel(),
        "line": lambda: blurs.line(random, log_uniform(random, 5, 35)).kernel(),
        "disc": lambda: blurs.lens(random, log_uniform(random, 1.5, 11)),
        "soft": lambda: blurs.gaussian(random.uniform(1, 3)),
        "none": lambda: np.ones((1, 1)),
    }
    return makers[kind]()


def evenly(kernel: Array) -> Blur:
    return lambda light: convolve(light, kernel)


def moving(random: Random, shape: tuple[int, int]) -> Blur:
    part, kernel = silhouette(random, shape, random.uniform(0.15, 0.8)), blurs.line(random, random.uniform(7, 28)).kernel()
    return lambda light: convolve(part * light, kernel) + (1 - convolve(part, kernel)) * light
