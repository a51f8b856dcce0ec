"""Blurs of whole pictures, which may differ from place to place, each with the truth about it at every place."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
from scipy import signal

from . import blurs
from .arrays import Array, Random, convolve, log_uniform

Shape = tuple[int, int]

# In pixels: the truth is given for cells of this side, and a smoothly varying blur has a kernel at this spacing.
CELL, WINDOW = 8, 96

# The planes of the truth: the blur's longest extent in pixels, its kind, and the two of `Spread.elongation`.
SIZE, KIND, ELONGATION = 0, 1, np.s_[2:4]


class Kind(IntEnum):
    """In the order of the product's BlurKind."""

    MOTION = 0
    SHAKE = 1
    DEFOCUS = 2


@dataclass(frozen=True)
class Spread:
    """What one point of light became."""

    kernel: Array
    size: float
    kind: Kind

    @staticmethod
    def none() -> "Spread":
        return Spread(np.ones((1, 1)), 0, Kind.DEFOCUS)

    @staticmethod
    def along(path: blurs.Path, kind: Kind) -> "Spread":
        points = path.points[:: blurs.MOMENTS // 40]
        return Spread(path.kernel(), float(np.hypot(np.linalg.norm(points[:, None] - points, axis=2).max(), 4 * path.spread)), kind)

    @staticmethod
    def line(random: Random, size: float) -> "Spread":
        return Spread.along(blurs.line(random, size), Kind.MOTION)

    @staticmethod
    def shake(random: Random, size: float) -> "Spread":
        path = blurs.shake(random, size)
        path = path.halting(random) if random.random() < 0.3 else path
        return Spread.along(replace(path, spread=path.spread * random.random()) if random.random() < 0.5 else path, Kind.SHAKE)

    @staticmethod
    def defocus(random: Random, size: float) -> "Spread":
        return Spread(blurs.lens(random, size / 2), size, Kind.DEFOCUS) if size > 1.5 else Spread.none()

    @staticmethod
    def softness(sigma: float) -> "Spread":
        return Spread(blurs.gaussian(sigma), 4 * sigma, Kind.DEFOCUS)

    def then(self, other: "Spread") -> "Spread":
        kernel = np.maximum(signal.fftconvolve(self.kernel, other.kernel), 0)
        return Spread(kernel, float(np.hypot(self.size, other.size)), max(self, other, key=lambda spread: spread.size).kind)

    def elongation(self) -> tuple[float, float]:
        """The cosine and sine of twice the angle from the right towards the bottom, times 1 for a line and 0 for a disc."""
        down, across = np.indices(self.kernel.shape).reshape(2, -1)
        (yy, xy), (_, xx) = np.cov(down, across, aweights=self.kernel.ravel(), ddof=0) + np.eye(2) / 4
        return (xx - yy) / (xx + yy), 2 * xy / (xx + yy)

    def truth(self) -> Array:
        return np.array([self.size, self.kind, *self.elongation()], np.float32)


@dataclass(frozen=True)
class Field:
    blur: Callable[[Array], Array]
    truth: Array  # Rows and columns of cells, and the planes named above.


def cells(shape: Shape) -> Shape:
    return shape[0] // CELL, shape[1] // CELL


def even(shape: Shape, spread: Spread) -> Field:
    return Field(lambda light: convolve(light, spread.kernel), np.tile(spread.truth(), (*cells(shape), 1)))


def coloured(random: Random, shape: Shape, size: float) -> Field:
    """Defocus by a lens that focuses each colour at another depth."""
    seed, step = random.integers(2**32), random.uniform(-0.2, 0.2)
    spreads = [Spread.defocus(np.random.default_rng(seed), size * (1 + step * colour)) for colour in (-1, 0, 1)]

    def blur(light: Array) -> Array:
        if light.shape[2] == 1:
            return convolve(light, spreads[1].kernel)
        return np.concatenate([convolve(light[..., [colour]], spread.kernel) for colour, spread in enumerate(spreads)], 2)

    return Field(blur, even(shape, spreads[1]).truth)


def layered(behind: Field, outline: Array, spread: Spread) -> Field:
    """What is inside the outline has its own blur, and lets the rest show through at its edge: k∗(αF) + (1 − k∗α)·B."""
    rows, columns = behind.truth.shape[:2]
    inside = outline[CELL // 2 :: CELL, CELL // 2 :: CELL][:rows, :columns] > 0.5

    def blur(light: Array) -> Array:
        return convolve(outline * light, spread.kernel) + (1 - convolve(outline, spread.kernel)) * behind.blur(light)

    return Field(blur, np.where(inside, spread.truth(), behind.truth))


def smoothly(shape: Shape, spread_at: Callable[[float, float], Spread]) -> Field:
    """Overlapping windows, each with the kernel of its centre (Hirsch, Schuler, Harmeling and Schölkopf 2011).

    `spread_at` takes a place down and across from the picture's centre, in half diagonals.
    """
    centres, half_diagonal = [np.arange(0, side + WINDOW, WINDOW) for side in shape], np.hypot(*shape) / 2
    spreads = [[spread_at((y - shape[0] / 2) / half_diagonal, (x - shape[1] / 2) / half_diagonal) for x in centres[1]] for y in centres[0]]
    down, across = (np.maximum(0, 1 - np.abs(np.arange(side) - at[:, None]) / WINDOW) for side, at in zip(shape, centres, strict=True))
    room = max(len(spread.kernel) for row in spreads for spread in row) // 2

    def blur(light: Array) -> Array:
        mirrored, result = np.pad(light, ((room, room), (room, room), (0, 0)), "symmetric"), np.zeros_like(light)
        for row, column in np.ndindex(len(down), len(across)):
            rows, columns, kernel = down[row].nonzero()[0], across[column].nonzero()[0], spreads[row][column].kernel
            if rows.size and columns.size:
                top, bottom, left, right, reach = rows[0], rows[-1] + 1, columns[0], columns[-1] + 1, len(kernel) // 2
                seen = mirrored[top + room - reach : bottom + room + reach, left + room - reach : right + room + reach]
                blurred = signal.fftconvolve(seen, kernel.astype(np.float32)[..., None], "valid", axes=(0, 1))
                result[top:bottom, left:right] += np.outer(down[row, rows], across[column, columns])[..., None] * blurred
        return result

    truths, at_cells = np.array([[spread.truth() for spread in row] for row in spreads]), np.s_[:, CELL // 2 :: CELL]
    truth = np.einsum("ry,cx,rct->yxt", down[at_cells], across[at_cells], truths, optimize=True)[: cells(shape)[0], : cells(shape)[1]]
    truth[..., KIND] = truth[..., KIND].round()
    return Field(blur, truth)


def turning(random: Random, shape: Shape, shift: float, roll: float) -> Field:
    """A shaken camera that also rolls, by `roll` pixels at the corners. A rolling shutter shows each row another stretch of the shake."""
    path, angles = blurs.shake(random, shift), blurs.wander(random, 1)
    angles = (angles - np.average(angles, 0, path.weights)) * roll / np.ptp(angles)
    readout = random.uniform(0.2, 1) * (random.random() < 0.35)

    def spread_at(down: float, across: float) -> Spread:
        exposed = np.abs(np.linspace(-1, 1, blurs.MOMENTS) - 0.5 * readout * down) < 1 - 0.3 * readout
        points = path.points + angles * [across, -down]
        return Spread.along(blurs.Path(points, path.weights * exposed, path.spread), Kind.SHAKE)

    return smoothly(shape, spread_at)


def with_parallax(random: Random, outline: Array, size: float) -> Field:
    """A shaken camera that also moves sideways, or a thing that moves meanwhile. Inside the outline the shake takes another path."""
    path = blurs.shake(random, size)
    drift = blurs.wander(random, 2)
    near = replace(path, points=path.points + drift * size * log_uniform(random, 0.15, 0.9) / np.ptp(drift, axis=0).max())
    return layered(even((outline.shape[0], outline.shape[1]), Spread.along(path, Kind.SHAKE)), outline, Spread.along(near, Kind.SHAKE))


def uneven(random: Random, shape: Shape, path: blurs.Path, change: float) -> Field:
    """A camera that slides past a slanted surface. Towards the corners its path stretches and turns by about this share."""
    slopes = change * random.normal(size=(2, 3))

    def spread_at(down: float, across: float) -> Spread:
        stretch, turn, bend = np.array([down, across]) @ slopes
        moved = np.exp(stretch + bend * down * across) * np.array([[1, turn / 2], [-turn / 2, 1]])
        return Spread.along(replace(path, points=path.points @ moved), Kind.SHAKE)

    return smoothly(shape, spread_at)


def bent(random: Random, shape: Shape, path: blurs.Path) -> Field:
    """The same path over most of the frame, and quite another length and direction towards one side or corner, as on a curled page."""
    towards, reach = random.uniform(0, 2 * np.pi), random.uniform(0.4, 0.75)
    middle = 0.75 * np.array([np.sin(towards), np.cos(towards)])
    stretch, turn = random.uniform(-0.6, 0.3), random.uniform(-0.45, 0.45)

    def spread_at(down: float, across: float) -> Spread:
        share = np.exp(-np.square((np.array([down, across]) - middle) / reach).sum())
        cosine, sine = np.cos(share * turn), np.sin(share * turn)
        moved = np.exp(share * stretch) * np.array([[cosine, sine], [-sine, cosine]])
        return Spread.along(replace(path, points=path.points @ moved), Kind.SHAKE)

    return smoothly(shape, spread_at)


def slanted(random: Random, shape: Shape, size: float) -> Field:
    """A surface that passes through the plane of focus, or near it, and reaches this defocus at the frame."""
    seed, angle, focus = random.integers(2**32), random.uniform(0, 2 * np.pi), random.uniform(0, 1.1)

    def spread_at(down: float, across: float) -> Spread:
        depth = down * np.sin(angle) + across * np.cos(angle)
        return Spread.defocus(np.random.default_rng(seed), size * abs(depth - focus) / (0.8 + focus))

    return smoothly(shape, spread_at)


def passing(random: Random, shape: Shape, size: float) -> Field:
    """From a car: straight motion that grows towards what is near, or outwards from where the car is heading."""
    heading = random.normal(size=2) * (0.3 if random.random() < 0.5 else 10)

    def spread_at(down: float, across: float) -> Spread:
        away = np.array([down, across]) - heading
        motion = size * away / max(1, float(np.linalg.norm(heading))) * (0.6 + 0.5 * down)
        return Spread.along(blurs.Path(np.outer(np.linspace(0, 1, blurs.MOMENTS), motion), np.ones(blurs.MOMENTS), 0.4), Kind.MOTION)

    return smoothly(shape, spread_at)
