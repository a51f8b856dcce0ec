"""Whole simulated photographs with every kind of blur, or none, and the truth about each place. The map learns from these."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from . import blemishes, fields, surfaces
from .arrays import Array, Random, halved, log_uniform, smooth
from .camera import Camera
from .fields import Field, Shape, Spread
from .photographs import Photograph
from .scenes import Scenes, hills, thing

# In pixels.
SHORTEST_BLUR, LONGEST_MOTION, WIDEST_DEFOCUS = 3.5, 180, 90


@dataclass(frozen=True)
class Shot:
    picture: Array  # As the camera saved it.
    noiseless: Array  # With its blur, but no noise, processing or blemish.
    sharp: Array
    truth: Array  # As `Field.truth`.
    is_deep: bool  # The scene has no blur of its own, so the truth is whole.

    def halved(self) -> "Shot":
        truth = self.truth[::2, ::2].copy()
        truth[..., fields.SIZE] /= 2
        return Shot(halved(self.picture), halved(self.noiseless), halved(self.sharp), truth, self.is_deep)


class Shots:
    def __init__(self, photographs: list[Photograph]) -> None:
        self.scenes = {
            (is_deep, grey): Scenes([photograph for photograph in photographs if photograph.is_deep == is_deep], grey)
            for is_deep in (True, False)
            for grey in (True, False)
        }

    def any(self, random: Random, shape: Shape) -> Shot:
        """Some are taken at twice the size and halved, as the product shrinks a large picture. More only look so, which is quicker."""
        camera, chance = Camera.any(random), random.random()
        if chance < 0.05:
            return self.take(random, (2 * shape[0], 2 * shape[1]), camera, grey=True, magnification=2).halved()
        return self.take(random, shape, camera.shrunk() if chance < 0.25 else camera, grey=random.random() < 0.85, magnification=1)

    def take(self, random: Random, shape: Shape, camera: Camera, grey: bool, magnification: int) -> Shot:
        is_deep = random.random() < 0.75
        scenes = self.scenes[is_deep, grey]
        scene = blank(random, shape)[..., : scenes.channels] if random.random() < 0.015 else scenes.focused(random, shape)
        field, outlines = any_field(random, shape, magnification)
        return photographed(random, scenes.with_things(random, scene, outlines), field, camera, magnification, is_deep)

    def deceptive(self, random: Random, shape: Shape) -> Shot:
        """A scene that is soft or streaked by nature. Some are blurred all the same."""
        scene, camera = surfaces.any_surface(random, shape, self.scenes[True, True]), Camera.any(random)
        field = any_field(random, shape, 1)[0] if random.random() < 0.3 else fields.even(shape, Spread.none())
        return photographed(random, scene, field, camera.shrunk() if random.random() < 0.4 else camera, magnification=1, is_deep=True)


def photographed(random: Random, scene: Array, field: Field, camera: Camera, magnification: int, is_deep: bool) -> Shot:
    # No lens is perfect, and this much softness is no blur.
    softness = random.uniform(0.3, 0.65) * magnification * (random.random() < 0.35)
    exposure = camera.expose(smooth(scene, softness) if softness else scene, field.blur)
    picture, truth = camera.record(random, exposure), field.truth.copy()
    truth[..., fields.SIZE] = np.hypot(truth[..., fields.SIZE], 4 * softness)
    if random.random() < 0.12:
        cover, shade = blemishes.any_cover(random, (scene.shape[0], scene.shape[1]))
        picture = picture + cover * (shade - picture)
    return Shot(picture, camera.noiseless(exposure), camera.ideal(scene), truth, is_deep)


def blank(random: Random, shape: Shape) -> Array:
    """A wall or a clear sky."""
    shading = np.exp(random.uniform(0, 0.3) * hills(random, shape, (2, 2)))
    return (log_uniform(random, 0.005, 0.9) * random.uniform(0.7, 1, 3) * shading).astype(np.float32)


def any_field(random: Random, shape: Shape, magnification: int) -> tuple[Field, list[Array]]:
    """A blur, and the outlines of the things that have one of their own."""

    def size(longest: float, shortest: float = SHORTEST_BLUR) -> float:
        return log_uniform(random, magnification * shortest, min(magnification * longest, 0.4 * min(shape)))

    def even(spread: Spread) -> Field:
        return fields.even(shape, spread)

    def things(behind: Field, spreads: list[Spread], largest_share: float) -> tuple[Field, list[Array]]:
        outlines = [thing(random, shape, log_uniform(random, largest_share / 8, largest_share)) for _ in spreads]
        for outline, spread in zip(outlines, spreads, strict=True):
            behind = fields.layered(behind, outline, spread)
        return behind, outlines

    def soft_background(subject: Spread, shake: Spread) -> tuple[Field, list[Array]]:
        background = Spread.defocus(random, max(size(WIDEST_DEFOCUS, 5), 1.3 * subject.size))
        return things(even(background.then(shake)), [subject.then(shake)], 0.7)

    def moving_things() -> tuple[Field, list[Array]]:
        count = int(random.integers(1, 4))
        return things(even(Spread.none()), [Spread.line(random, size(70, 5)) for _ in range(count)], 0.6 / count)

    # How often each comes, and how it is made.
    kinds: list[tuple[float, Callable[[], tuple[Field, list[Array]]]]] = [
        (26, lambda: (even(Spread.none()), [])),
        (22, lambda: (even(Spread.shake(random, size(LONGEST_MOTION))), [])),
        (8, lambda: (even(Spread.shake(random, size(25, 6))), [])),
        (3, lambda: (even(Spread.shake(random, size(80)).then(Spread.defocus(random, size(10)))), [])),
        (7, lambda: (even(Spread.line(random, size(LONGEST_MOTION))), [])),
        (11, lambda: (fields.coloured(random, shape, size(WIDEST_DEFOCUS)), [])),
        (4, lambda: (even(Spread.softness(size(40) / 4)), [])),
        (5, lambda: (fields.turning(random, shape, size(60), size(40)), [])),
        (4, lambda: (fields.slanted(random, shape, size(45, 8)), [])),
        (2, lambda: (fields.passing(random, shape, size(50, 8)), [])),
        (9, lambda: soft_background(Spread.none(), Spread.none())),
        (3, lambda: soft_background(Spread.none(), Spread.shake(random, size(50)))),
        (4, lambda: soft_background(Spread.defocus(random, size(20)), Spread.none())),
        (4, lambda: things(even(Spread.none()), [Spread.defocus(random, size(45))], 0.7)),
        (3, lambda: things(even(Spread.line(random, size(80, 6))), [Spread.none()], 0.6)),
        (7, moving_things),
    ]
    chances = np.array([chance for chance, _ in kinds])
    return kinds[random.choice(len(kinds), p=chances / chances.sum())][1]()
