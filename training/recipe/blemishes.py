"""What is added to a picture after its blur, and is sharp though the scene is not: stamps, dust, borders and filled corners."""

import numpy as np
from PIL import Image, ImageDraw

from . import printing
from .arrays import Array, Random, log_uniform


def any_cover(random: Random, shape: tuple[int, int]) -> tuple[Array, float]:
    """How much of each pixel is covered, and by what grey."""
    return (stamp, stamp, dust, border, corners)[random.integers(5)](random, shape)


def stamp(random: Random, shape: tuple[int, int]) -> tuple[Array, float]:
    size = log_uniform(random, 0.015, 0.05) * max(shape)
    height, width = min(shape[0], int(4 * size)), int(shape[1] * random.uniform(0.15, 0.5))
    top, left = int(random.choice([0, 1, 1, random.random()]) * (shape[0] - height)), int(random.random() * (shape[1] - width))
    cover = np.zeros((*shape, 1), np.float32)
    cover[top : top + height, left : left + width] = printing.prose(random, (height, width), size, most_lines=1)
    return cover * random.uniform(0.4, 1), float(random.choice([0, 0.7, 0.9, 1]))


def dust(random: Random, shape: tuple[int, int]) -> tuple[Array, float]:
    """Specks and hairs on a scanned print, or a sensor's hot pixels."""
    canvas = Image.new("L", (2 * shape[1], 2 * shape[0]))
    pen = ImageDraw.Draw(canvas)
    for _ in range(int(log_uniform(random, 5, 150))):
        place = random.random(2) * canvas.size
        if random.random() < 0.1:
            pen.line((place + random.normal(0, 3, (12, 2)).cumsum(0).cumsum(0) / 2).ravel().tolist(), 255, int(random.integers(1, 4)))
        else:
            pen.circle(place.tolist(), log_uniform(random, 0.8, 5), int(random.integers(100, 256)))
    return np.asarray(canvas.reduce(2), np.float32)[..., None] / 255, float(random.choice([0, 1]))


def border(random: Random, shape: tuple[int, int]) -> tuple[Array, float]:
    down, across = (int(side * log_uniform(random, 0.003, 0.12)) * (random.random() < 0.7) for side in shape)
    cover = np.ones((*shape, 1), np.float32)
    cover[down : shape[0] - down, across : shape[1] - across] = 0
    return cover, float(random.choice([0, 1, random.random()]))


def corners(random: Random, shape: tuple[int, int]) -> tuple[Array, float]:
    """What an editor fills in when it straightens a picture."""
    frame = Image.new("L", shape[::-1], 255).rotate(random.uniform(-12, 12), Image.Resampling.BILINEAR)
    return 1 - np.asarray(frame, np.float32)[..., None] / 255, float(random.choice([0, 1]))
