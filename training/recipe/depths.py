"""Small photographs whose defocus differs with depth, each with its sharp twin and its true radius at every pixel."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from . import blemishes, blurs, cases, shards
from .arrays import Array, Random, brightness, convolve, log_uniform, smooth, to_bytes
from .photographs import Photograph
from .scenes import Scenes, thing

# In pixels. The margin is cut off, so that the picture's edges hold light from beyond them.
SIDE, MARGIN = 192, 8
SHAPE = (SIDE + 2 * MARGIN, SIDE + 2 * MARGIN)
SMALLEST_RADIUS, LARGEST_RADIUS = 1.0, 11.0

# A slanted surface is blended from this many even blurs.
SLANT_STEPS = 4

# Between these radii, in pixels, a place goes from being kept as it is to being restored.
KEPT_RADIUS, RESTORED_RADIUS = 0.6, 1.2

# In pixels: a place this near to ink counts as print.
PRINT_REACH = 8

# `radius` is in sixteenths of a pixel. `weight` is how far the twin can be believed, out of 255.
RADIUS_STEPS = 16
COLOUR, PLANE = (np.uint8, (SIDE, SIDE, 3)), (np.uint8, (SIDE, SIDE))
RECORD = np.dtype([("picture", *COLOUR), ("sharp", *COLOUR), ("radius", *PLANE), ("weight", *PLANE), ("print", *PLANE)])


@dataclass(frozen=True)
class Lens:
    """One shape of disc at every radius."""

    seed: int
    is_soft: bool  # A Gaussian, as haze, diffraction or an enlargement leave.
    fringe: float  # Red's radius is smaller than green's by this share, and blue's larger.
    tremor: Array  # A shake besides, which is not this model's to remove.

    @staticmethod
    def any(random: Random) -> "Lens":
        tremor = blurs.shake(random, log_uniform(random, 2, 20)).kernel() if random.random() < 0.08 else np.ones((1, 1))
        return Lens(int(random.integers(2**32)), random.random() < 0.15, random.uniform(-0.3, 0.3) * (random.random() < 0.15), tremor)

    def kernel(self, radius: float) -> Array:
        if radius < 0.4:
            return np.ones((1, 1))
        return blurs.gaussian(radius / 2.2) if self.is_soft else blurs.lens(np.random.default_rng(self.seed), radius)

    def evenly(self, light: Array, radius: float) -> Array:
        if not self.fringe or light.shape[2] == 1:
            return convolve(light, self.kernel(radius))
        colours = [convolve(light[..., [colour]], self.kernel(radius * (1 + self.fringe * (colour - 1)))) for colour in range(3)]
        return np.concatenate(colours, 2)

    def blur(self, light: Array, radii: Array) -> Array:
        if np.ptp(radii) == 0:
            return self.evenly(light, radii[0, 0])
        steps, gap = np.linspace(radii.min(), radii.max(), SLANT_STEPS, retstep=True)
        shares = [(1 - np.abs(radii - step) / gap).clip(0)[..., None] * self.evenly(light, step) for step in steps]
        return np.asarray(np.sum(shares, 0, np.float32))


def any_radii(random: Random) -> Array:
    """Of one surface: in focus, evenly out of it, or at a slant."""
    radius, chance = log_uniform(random, SMALLEST_RADIUS, LARGEST_RADIUS), random.random()
    radius = random.uniform(2, 7) if random.random() < 0.35 else radius
    if chance > 0.25:
        return np.full(SHAPE, radius * (chance > 0.43), np.float32)
    angle, (down, across) = random.uniform(0, 2 * np.pi), np.indices(SHAPE, np.float32) / SIDE - 0.5
    return np.abs(radius + random.uniform(0.5, 3.5) * (down * np.sin(angle) + across * np.cos(angle))).clip(0, LARGEST_RADIUS)


def any_outline(random: Random) -> Array:
    if random.random() < 0.85:
        return thing(random, SHAPE, random.uniform(0.1, 0.6))
    canvas = Image.new("L", (3 * SHAPE[1], 3 * SHAPE[0]))
    for _ in range(random.integers(1, 7)):  # Twigs, wires and bars.
        ends = random.uniform(-0.3, 1.3, 6) * canvas.width
        ImageDraw.Draw(canvas).line(ends.tolist(), 255, int(log_uniform(random, 4, 60)))
    return np.asarray(canvas.reduce(3), np.float32)[..., None] / 255


def crispness(sharp: Array) -> Array:
    """1 where the twin is sharp or plain, and less where it came out of focus itself."""
    values = brightness(sharp)
    fine, coarse = ndimage.uniform_filter(values, 3), ndimage.uniform_filter(values, 7)
    energies = [ndimage.uniform_filter(band**2, 21) + 0.003**2 for band in (values - fine, fine - coarse)]
    return np.clip((energies[0] / energies[1] / 0.3) ** 2, 0.1, 1)


def any_scene(random: Random, scenes: Scenes) -> tuple[Array, Array]:
    """A scene, and its ink if it is a page of print."""
    chance = random.random()
    if chance < 0.14:
        return scenes.page_and_ink(random, SHAPE)
    return scenes.day(random, SHAPE) if chance < 0.4 else scenes.focused(random, SHAPE, pages=False), np.zeros(SHAPE)


class Depths:
    def __init__(self, photographs: list[Photograph]) -> None:
        self.scenes = {is_deep: Scenes([one for one in photographs if one.is_deep == is_deep]) for is_deep in (True, False)}

    def write(self, folder: Path, seed: int, count: int) -> None:
        shards.write(folder, RECORD, self.record, seed, count)

    def record(self, random: Random) -> tuple[Array, ...]:
        scenes, lens, camera = self.scenes[random.random() < 0.7], Lens.any(random), cases.any_camera(random)
        channels = np.s_[..., 1:2] if random.random() < 0.4 else np.s_[...]
        scene, ink = any_scene(random, scenes)
        softness = random.uniform(0.3, 0.65) * (random.random() < 0.4)

        def as_exposed(light: Array) -> Array:
            light = smooth(light[channels], softness) if softness else light[channels]
            return light if camera.in_light else camera.ideal(light)

        radii, sharp = any_radii(random), as_exposed(scene)
        exposure = lens.blur(sharp, radii)
        for _ in range(random.choice(3, p=[0.5, 0.4, 0.1])):
            outline, near = any_outline(random), any_radii(random)
            front, cover = outline * as_exposed(scenes.with_things(random, scene[::-1], [np.ones(1)])), lens.blur(outline, near)
            sharp, exposure = front + (1 - outline) * sharp, lens.blur(front, near) + (1 - cover) * exposure
            ink = ink * (1 - outline[..., 0])
            radii = np.where((outline[..., 0] > 0.5) | ((cover[..., 0] > 0.1) & (near > radii)), near, radii)

        picture, sharp = camera.record(random, np.maximum(convolve(exposure, lens.tremor), 0)), camera.noiseless(sharp)
        restored = ((radii - KEPT_RADIUS) / (RESTORED_RADIUS - KEPT_RADIUS)).clip(0, 1)
        weight, sharp = crispness(sharp), picture + restored[..., None] * (sharp - picture)
        if random.random() < 0.1:
            cover, shade = blemishes.any_cover(random, SHAPE)
            picture, sharp = (values + cover * (shade - values) for values in (picture, sharp))
        near_ink = ndimage.maximum_filter(ink, 2 * PRINT_REACH + 1) > 0.3
        planes = to_bytes(picture), to_bytes(sharp), np.rint(RADIUS_STEPS * radii), to_bytes(weight), near_ink
        return tuple(plane[MARGIN:-MARGIN, MARGIN:-MARGIN] for plane in planes)
