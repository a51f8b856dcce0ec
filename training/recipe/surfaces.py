"""Scenes that look blurred though they are not: cloudy skies, and the grain of wood, cloth or brushed metal."""

import numpy as np
from scipy import ndimage

from . import printing
from .arrays import Array, Random, log_uniform, to_linear
from .scenes import LINEAR, Scenes, hills, laid_down, thing


def any_surface(random: Random, shape: tuple[int, int], scenes: Scenes) -> Array:
    """In grey, and in linear light."""
    chance = random.random()
    if chance < 0.35:
        return sky(random, shape)
    return calm_crop(random, shape, scenes) if chance < 0.6 else on_grain(random, shape, scenes)


def fractal(random: Random, shape: tuple[int, int], falloff: float, stretch: float, billowing: bool = False) -> Array:
    """Noise at every scale down to a few pixels. Its absolute value has the creases of a heap of clouds."""
    first = int(random.integers(3, 7))
    layers = [hills(random, shape, (int(stretch * (first << octave)), first << octave))[..., 0] for octave in range(7)]
    total = np.sum([falloff**octave * (np.abs(layer) if billowing else layer) for octave, layer in enumerate(layers)], 0)
    return (total - total.mean()) / total.std()


def sky(random: Random, shape: tuple[int, int]) -> Array:
    """Banks of cloud, one before the other, torn by the wind and lit from one side."""
    stored = random.uniform(0.3, 0.85) + random.normal(0, 0.12) * np.linspace(-1, 1, shape[0])[:, None] + np.zeros(shape)
    stretch = log_uniform(random, 1, 2.5)
    for _ in range(random.integers(1, 4)):
        density = fractal(random, shape, random.uniform(0.42, 0.66), stretch, billowing=random.random() < 0.5)
        wind = log_uniform(random, 1, 20) * np.array([fractal(random, shape, 0.5, 1) for _ in range(2)])
        density = ndimage.map_coordinates(density, np.indices(shape) + wind, order=1, mode="mirror")
        cover = 0.5 + 0.5 * np.tanh(log_uniform(random, 0.7, 5) * (density + random.normal(0, 0.6)))
        relief = ndimage.shift(density, random.normal(0, 12, 2), order=0, mode="mirror") - density
        stored += cover * (random.uniform(0.25, 0.95) + random.normal(0, 0.07) * density + random.uniform(0, 0.1) * relief - stored)
    scene = to_linear(stored.clip(0.02, 1.05)).astype(np.float32)[..., None]
    return scene * (1 - 0.9 * thing(random, shape, log_uniform(random, 1e-4, 2e-3)) * (random.random() < 0.3))


def calm_crop(random: Random, shape: tuple[int, int], scenes: Scenes) -> Array:
    """The least busy of a few parts of photographs: mostly sky, fog, water or snow, often with its contrast raised."""
    crops = []
    for picture in (scenes.pictures[index] for index in random.integers(len(scenes.pictures), size=24)):
        side = int(min(picture.shape[:2]) * random.uniform(0.3, 0.6))
        top, left = random.integers(np.array(picture.shape[:2]) - side) * [random.random() < 0.4, 1]
        crops += [picture[top : top + side, left : left + side]] if 3 * side > shape[0] else []

    def busyness(crop: Array) -> float:
        values = crop[::4, :, 0].astype(np.float32)
        return float(np.quantile(np.abs(np.diff(values)), 0.99) / (values.std() + 5))

    crop = min(crops or [scenes.photograph(random, shape)], key=busyness)[: shape[0], : shape[1]]
    light = LINEAR[np.pad(crop, ((0, shape[0] - crop.shape[0]), (0, shape[1] - crop.shape[1]), (0, 0)), "symmetric")] + 0.002
    return (light.mean() * (light / light.mean()) ** log_uniform(random, 1, 2.5)).astype(np.float32)


def grain(random: Random, shape: tuple[int, int]) -> Array:
    """Fine streaks, which mostly run along the frame."""
    side = int(np.hypot(*shape)) + 2
    across = log_uniform(random, 0.5, 3)
    streaks = ndimage.gaussian_filter(random.standard_normal((side, side), np.float32), (across, across * log_uniform(random, 3, 30)))
    angle = random.choice([0, np.pi / 2]) + random.normal(0, random.choice([0, 0.1, 1]))
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    streaks = ndimage.affine_transform(streaks, turn, side / 2 - turn @ np.array(shape) / 2, shape, order=1)
    return (log_uniform(random, 0.04, 0.6) * np.exp(log_uniform(random, 0.03, 0.3) * streaks / streaks.std()))[..., None]


def on_grain(random: Random, shape: tuple[int, int], scenes: Scenes) -> Array:
    """A page, or a thing, with much of the table around it."""
    table = grain(random, shape)
    if random.random() < 0.3:
        return table + thing(random, shape, random.uniform(0.05, 0.5)) * (scenes.day(random, shape) - table)
    extent = random.uniform(0.4, 0.95, 2)
    ink = printing.any_page(random, (int(extent[0] * shape[0]), int(extent[1] * shape[1])))
    laid, paper = laid_down(random, np.concatenate([ink, np.ones_like(ink)], 2), shape), random.uniform(0.4, 1)
    scene = table + laid[..., 1:] * (paper - table) + laid[..., :1] * (log_uniform(random, 0.01, 0.1) - paper)
    return (scene * np.exp(random.uniform(0, 0.15) * hills(random, shape, (2, 2)))).astype(np.float32)
