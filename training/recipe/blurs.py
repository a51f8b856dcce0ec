"""Kernels: a hand's shake, straight motion, defocus and softness. All are square and odd-sided."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from .arrays import Array, Random, log_uniform

MOMENTS = 400
HARMONICS = np.arange(1, 25)


def wander(random: Random, axes: int) -> Array:
    """A stretch of a tremor whose amplitude falls with frequency: nearly straight if it is short, and tangled if it is long."""
    time = np.linspace(0, random.uniform(0.1, 0.7), MOMENTS)[:, None, None]
    amplitudes = random.normal(size=(axes, len(HARMONICS))) * HARMONICS ** -random.uniform(1.4, 2.6)
    path = (amplitudes * np.sin(2 * np.pi * (HARMONICS * time + random.random(amplitudes.shape)))).sum(2)
    return path - path.mean(0)


@dataclass(frozen=True)
class Path:
    """Where a point of light went, how bright it was at each moment, and how much the lens spread it."""

    points: Array
    weights: Array
    spread: float

    def kernel(self) -> Array:
        points = self.points - np.average(self.points, 0, self.weights)
        reach = int(np.abs(points).max() + 1 + 2.5 * self.spread) + 1
        shares = np.maximum(0, 1 - np.abs(points[:, :, None] - np.arange(-reach, reach + 1)))
        kernel = ndimage.gaussian_filter((shares[:, 0].T * self.weights) @ shares[:, 1], self.spread, truncate=2.5)
        return kernel / kernel.sum()

    def halting(self, random: Random) -> "Path":
        """The hand rests at one or two places for a part of the exposure, which leaves sharp ghosts."""
        weights = self.weights / self.weights.sum()
        for _ in range(random.integers(1, 3)):
            weights[random.choice([0, MOMENTS - 1, int(random.integers(MOMENTS))])] += random.uniform(0.1, 0.5)
        return replace(self, weights=weights)

    def mistaken(self, random: Random, degree: float) -> "Path":
        """What a coarser scale may have made of it: bent, uneven, thick, and perhaps without an end."""
        error = wander(random, 3)
        error *= degree / error.std(0)
        weights = self.weights * np.exp(0.6 * error[:, 2])
        if random.random() < degree / 2:
            weights[: int(random.uniform(0, 0.35) * MOMENTS)] = 0
        points = self.points * (1 + degree * random.uniform(-0.15, 0.08)) + 0.7 * error[:, :2]
        return replace(self, points=points, weights=weights, spread=random.uniform(0.4, 0.7 + degree / 2))


def shake(random: Random, extent: float) -> Path:
    points = wander(random, 2)
    spread = 0.0 if random.random() < 0.15 else random.uniform(0.3, 0.8)
    # Light that flickers, or a hand that halts, makes beads on the path.
    beads = ndimage.gaussian_filter1d(random.normal(size=MOMENTS), random.uniform(5, 30))
    weights = np.exp(beads / beads.std() * random.uniform(0.2, 0.8) * (random.random() < 0.3))
    return Path(points * extent / np.ptp(points, axis=0).max(), weights, spread)


def line(random: Random, length: float) -> Path:
    return line_at(random, length, random.uniform(0, np.pi))


def level_line(random: Random, length: float) -> Path:
    """Nearly along the edges of man-made things. There a small error in its direction is a large one in how much it blurs them."""
    return line_at(random, length, random.normal(0, 0.15))


def line_at(random: Random, length: float, angle: float) -> Path:
    points = np.outer(np.linspace(0, length, MOMENTS), [np.sin(angle), np.cos(angle)])
    return Path(points, np.ones(MOMENTS), 0.0 if random.random() < 0.5 else random.uniform(0.3, 0.7))


def disc(radius: float) -> Array:
    axis = np.arange(-int(radius) - 1, int(radius) + 2)
    kernel = np.clip(radius + 0.5 - np.hypot(*np.meshgrid(axis, axis)), 0, 1)
    return kernel / kernel.sum()


def lens(random: Random, radius: float) -> Array:
    """A real lens's disc. Its rim is soft or bright, its iris may have blades, and towards the frame's corners the barrel cuts it."""
    if random.random() < 0.3:
        return disc(radius)
    softness = 1 + radius * log_uniform(random, 0.02, 0.5)
    reach = int(radius + softness) + 1
    down, across = np.mgrid[-reach : reach + 1, -reach : reach + 1]
    distance, angle = np.hypot(down, across), np.arctan2(down, across) + random.uniform(0, 2 * np.pi)
    if random.random() < 0.3:
        sector = 2 * np.pi / random.integers(5, 10)
        distance = distance * np.cos(angle % sector - sector / 2) / np.cos(sector / 4)
    if random.random() < 0.3:
        offset = radius * random.uniform(0.1, 0.35)
        distance = np.hypot(np.abs(distance * np.cos(angle)) + offset, distance * np.sin(angle))
    kernel = np.clip((radius - distance) / softness + 0.5, 0, 1) * np.exp(random.uniform(-1, 1) * (distance / radius).clip(0, 1) ** 2)
    return kernel / kernel.sum()


def gaussian(sigma: float) -> Array:
    row = np.exp(-0.5 * (np.arange(-int(3 * sigma) - 1, int(3 * sigma) + 2) / sigma) ** 2)
    return np.outer(row, row) / row.sum() ** 2


def framed(kernel: Array, side: int) -> Array:
    """In a window of this side, centred by its bounding box."""
    rows, columns = np.nonzero(kernel > 0)
    top, left = ((at.min() + at.max() + 1) // 2 + side - side // 2 for at in (rows, columns))
    cut = np.pad(kernel, side)[top : top + side, left : left + side]
    return cut / cut.sum() if cut.any() else framed(np.ones((1, 1)), side)
