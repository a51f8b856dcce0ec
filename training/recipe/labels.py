"""What the map should say at each cell of a shot, and where that can be known."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy import ndimage

from . import fields, shards
from .arrays import Array, Random, brightness, halved, to_bytes
from .shots import Shot

SIDE = 640

# After the planes of `Field.truth`: how much its size counts in the loss, whether there is anything to see, and whether that is known.
WEIGHT, DETAIL, DETAIL_KNOWN = 4, 5, 6
PLANES = 7

# A blur of n times this many pixels is seen against the scene's detail at a scale of n pixels.
BLUR_PER_SCALE = 5
OCTAVES = 6

# A perfect edge has half as much energy in one octave as in the next coarser. With less than this share it is soft already.
CRISP_SHARE = 0.27

# As root mean squares of an octave: the least detail in a scene, and the least that shows of it after the blur.
# They are shares of the picture's range of values, or of LEAST_RANGE if that is more.
LEAST_DETAIL, LEAST_VISIBLE, LEAST_RANGE = 0.007, 0.0055, 0.4

# Where the blur has left nothing to see, its size can be guessed only from the neighbours, and counts this much.
BLANK_WEIGHT = 0.1

# Two blurs are quite different if one is this many times as long.
SAME_SIZE_RATIO = 2

RECORD = np.dtype([("picture", np.uint8, (SIDE, SIDE)), ("labels", np.float16, (PLANES, SIDE // 8, SIDE // 8)), ("is_deep", bool)])


def octaves(values: Array) -> Array:
    """The mean energy around each cell in each octave, the finest first."""
    cells, energies = (values.shape[0] // fields.CELL, values.shape[1] // fields.CELL), []
    for octave in range(OCTAVES):
        energy = (values - ndimage.uniform_filter(values, 3)) ** 2
        for _ in range(3 - octave):
            energy = halved(energy)
        energy = ndimage.zoom(energy, np.divide(cells, energy.shape), order=1, grid_mode=True, mode="nearest") if octave > 3 else energy
        energies.append(energy)
        values = halved(values[: len(values) // 2 * 2, : values.shape[1] // 2 * 2])
    return np.array(energies)


def label(shot: Shot) -> Array:
    picture, noiseless = brightness(shot.picture), brightness(shot.noiseless)
    gain = 1 / max(LEAST_RANGE, float(np.ptp(noiseless)))
    scene, seen, noise = (gain**2 * octaves(values) for values in (brightness(shot.sharp), noiseless, picture - noiseless))
    scale = np.log2(np.maximum(1, shot.truth[..., fields.SIZE] / BLUR_PER_SCALE)).astype(int).clip(0, OCTAVES - 3)

    def at_scale(energies: Array, coarser: int) -> Array:
        return np.choose(scale + coarser, ndimage.uniform_filter(energies, (1, 3, 3)))

    def is_crisp(coarser: int) -> Array:
        energy = at_scale(scene, coarser)
        return (energy > CRISP_SHARE * at_scale(scene, coarser + 1)) & (energy > LEAST_DETAIL**2)

    # What the camera added to the blurred picture includes its sharpening, so the noise is taken from the quiet places.
    floor = np.quantile(noise, 0.3, axis=(1, 2), keepdims=True)
    is_visible = shows(seen - floor, scale)
    crisp, crisp_at_twice = is_crisp(0), is_crisp(1)

    # Coarse octaves reach far. A plain wall beside a sharp outline has no blurred detail, so there the scene itself must have some.
    size = np.maximum(shot.truth[..., fields.SIZE], SAME_SIZE_RATIO)
    least = np.choose(scale, [ndimage.minimum_filter(size, 3 + (2 << index)) for index in range(OCTAVES - 2)])
    is_visible &= (size < SAME_SIZE_RATIO * least) | (scene[1] > LEAST_DETAIL**2)
    at_outline = ndimage.maximum_filter(size, 3) > SAME_SIZE_RATIO * ndimage.minimum_filter(size, 3)

    weight = np.where(crisp & is_visible, 1, BLANK_WEIGHT * (~is_visible | (shot.is_deep & ~crisp)))
    is_known = (crisp | ~is_visible | (shot.is_deep & ~crisp_at_twice)) & ~at_outline
    return np.concatenate([np.moveaxis(shot.truth, 2, 0), [weight, crisp & is_visible, is_known]])


def shows(energies: Array, scale: Array) -> Array:
    """Whether anything stands out in an octave up to the blur's own. A thin path leaves fine streaks and ghosts, however long it is."""
    octave = np.arange(OCTAVES)[:, None, None]
    # Shading is strong in the coarse octaves, so more must show there.
    least = LEAST_VISIBLE**2 * 2.0 ** np.maximum(0, octave - 1)
    return ((ndimage.uniform_filter(energies, (1, 3, 3)) > least) & (octave <= scale + 2)).any(0)


def write(folder: Path, take: Callable[[Random, fields.Shape], Shot], seed: int, count: int) -> None:
    def record(random: Random) -> tuple[Array, Array, bool]:
        shot = take(random, (SIDE, SIDE))
        return to_bytes(brightness(shot.picture)), label(shot), shot.is_deep

    shards.write(folder, RECORD, record, seed, count)
