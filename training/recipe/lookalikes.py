"""Sharp scenes with a pattern that a search can take for the blur, or with a softness that is meant and must stay."""

from collections.abc import Callable

import numpy as np
from PIL import Image, ImageDraw

from . import blurs, printing, surfaces
from .arrays import Array, Random, convolve, log_uniform
from .fields import Shape
from .scenes import LAMP_COLOURS, LINEAR, Scenes, clouds, laid_down, silhouette, thing

# Lines are drawn this many times as large and then shrunk, which smooths their edges.
OVERSAMPLING = 3


def any_lookalike(random: Random, shape: Shape, scenes: Scenes) -> Array:
    """In colour, and in linear light."""
    kinds: list[tuple[float, Callable[[Random, Shape, Scenes], Array]]] = [
        (0.42, portrait),
        (0.2, repeating),
        (0.13, trails),
        (0.12, chart),
        (0.13, streaked),
    ]
    return kinds[random.choice(len(kinds), p=[chance for chance, _ in kinds])][1](random, shape, scenes).astype(np.float32)


def portrait(random: Random, shape: Shape, scenes: Scenes) -> Array:
    """A subject before a soft background. Many subjects are nearly blank, as skin or a petal is, so that little shows their focus."""
    near, subject = thing(random, shape, log_uniform(random, 0.06, 0.55)), scenes.day(random, shape)
    if random.random() < 0.5:
        detail = silhouette(random, shape, log_uniform(random, 0.02, 0.3))
        subject = subject.mean((0, 1)) * np.exp(0.25 * clouds(random, shape)) * (1 - detail) + subject * detail
    behind = scenes.day(random, shape) if random.random() < 0.85 else scenes.night(random, shape)
    return near * subject + (1 - near) * convolve(behind, blurs.lens(random, log_uniform(random, 2, 14)))


def repeating(random: Random, shape: Shape, scenes: Scenes) -> Array:
    """Shelves, blinds, tiles or windows. Their period puts troughs into the spectrum, as a blur does."""
    source, scene = scenes.collage(random, shape), scenes.day(random, shape)
    rows, columns = (np.arange(side) % int(log_uniform(random, 6, 70)) for side in shape)
    lattice = ((rows < random.integers(1, 5))[:, None] | (columns < random.integers(0, 4)))[..., None]
    top, left = random.integers(np.array(shape) - 70)
    pattern = source[top + rows][:, left + columns] if random.random() < 0.5 else source
    pattern = np.where(lattice, log_uniform(random, 0.01, 0.9), pattern).astype(np.float32)
    laid = laid_down(random, np.concatenate([pattern, np.ones_like(pattern[..., :1])], 2), shape)
    shown = thing(random, shape, random.uniform(0.3, 0.8)) if random.random() < 0.6 else 1
    return scene + shown * (laid[..., :3] - laid[..., 3:] * scene)


def facades(random: Random, shape: Shape, scenes: Scenes) -> Array:
    """Rows of windows, fences and clapboards. Once restored, they look much like a wrong kernel's echoes."""
    scene = scenes.day(random, shape)
    for _ in range(random.integers(2, 6)):
        periods, widths = np.exp(random.uniform(np.log(5), np.log(45), 2)), random.uniform(0.15, 0.8, 2)
        if random.random() < 0.5:
            widths[random.integers(2)] = 1
        down, across = (np.arange(side) / period % 1 < width for side, period, width in zip(shape, periods, widths, strict=True))
        openings = laid_down(random, np.outer(down, across)[..., None].astype(np.float32), shape)
        wall = log_uniform(random, 0.08, 0.85) * random.uniform(0.8, 1, 3) * np.exp(0.1 * clouds(random, shape))
        behind = scenes.day(random, shape) if random.random() < 0.5 else wall * log_uniform(random, 0.1, 0.8)
        scene = scene + thing(random, shape, random.uniform(0.05, 0.3)) * (wall + openings * (behind - wall) - scene)
    return scene.astype(np.float32)


def trails(random: Random, shape: Shape, scenes: Scenes) -> Array:
    """A long exposure from a tripod: the lamps of cars, or stars, have drawn lines side by side."""
    canvas = Image.new("RGB", (OVERSAMPLING * shape[1], OVERSAMPLING * shape[0]))
    for _ in range(random.integers(1, 4)):
        path = blurs.wander(random, 2)[: blurs.MOMENTS // int(random.integers(1, 5))]
        path = (path - path.mean(0)) / np.ptp(path, axis=0).max() * canvas.width * log_uniform(random, 0.15, 1.5)
        middle, scatter = random.uniform(0.2, 0.8, 2) * canvas.size, canvas.width * log_uniform(random, 0.03, 0.3)
        for _ in range(int(log_uniform(random, 5, 60))):
            points = middle + random.normal(0, scatter, 2) + path * random.uniform(0.7, 1.3)
            colour = 255 * random.uniform(0.3, 1) * LAMP_COLOURS[random.integers(len(LAMP_COLOURS))]
            ImageDraw.Draw(canvas).line(points.ravel().tolist(), tuple(colour.astype(int)), int(log_uniform(random, 2, 12)))
    light = LINEAR[np.asarray(canvas.reduce(OVERSAMPLING))] * log_uniform(random, 0.7, 5)
    ground = scenes.day(random, shape) * log_uniform(random, 0.03, 0.5)
    return ground + light + random.uniform(0, 0.5) * convolve(light, blurs.gaussian(random.uniform(2, 7)))


def chart(random: Random, shape: Shape, scenes: Scenes) -> Array:
    """Thin lines, flat colours and small labels, on a plain ground."""
    ground = 255 if random.random() < 0.7 else int(random.integers(256))
    canvas = Image.new("RGB", (OVERSAMPLING * shape[1], OVERSAMPLING * shape[0]), (ground,) * 3)
    pen, spacing = ImageDraw.Draw(canvas), int(OVERSAMPLING * log_uniform(random, 12, 90))
    for at in range(0, max(canvas.size), spacing):
        pen.line((0, at, canvas.width, at), (abs(ground - 60),) * 3, OVERSAMPLING)
        if random.random() < 0.4:
            pen.rectangle((at, random.random() * canvas.height, at + 0.7 * spacing, canvas.height), tuple(random.integers(256, size=3)))
    for _ in range(random.integers(5)):
        heights = canvas.height * (random.random() + random.normal(0, 0.04, int(random.integers(5, 60))).cumsum())
        points = np.column_stack([np.linspace(0, canvas.width, len(heights)), heights])
        pen.line(points.ravel().tolist(), tuple(random.integers(256, size=3)), int(random.integers(3, 9)))
    scene = LINEAR[np.asarray(canvas.reduce(OVERSAMPLING))]
    labels = printing.prose(random, shape, log_uniform(random, 8, 24)) * thing(random, shape, random.uniform(0.05, 0.4))
    scene = scene + labels * (float(ground < 128) - scene)
    return scene + thing(random, shape, 0.1) * (random.random() < 0.3) * (scenes.day(random, shape) - scene)


def streaked(random: Random, shape: Shape, scenes: Scenes) -> Array:
    """Hair, grass or falling water beside ordinary things."""
    scene, outline = scenes.day(random, shape), thing(random, shape, random.uniform(0.3, 0.8))
    grain = surfaces.grain(random, shape)
    strands = convolve(scene, blurs.gaussian(6)) * (grain / grain.mean()) ** random.uniform(1, 2.5)
    return scene + outline * (strands - scene)
