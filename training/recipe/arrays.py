"""Pictures are arrays of rows, columns and channels, with white at 1."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, signal

Array = NDArray[Any]
Random = np.random.Generator

LUMA = np.array([0.299, 0.587, 0.114], np.float32)

# From red, green and blue to brightness and two colour differences.
OPPONENT = np.stack([LUMA, (np.eye(3)[2] - LUMA) / (2 - 2 * LUMA[2]), (np.eye(3)[0] - LUMA) / (2 - 2 * LUMA[0])]).astype(np.float32)


def to_linear(stored: Array) -> Array:
    return np.where(stored > 0.04045, ((np.abs(stored) + 0.055) / 1.055) ** 2.4, stored / 12.92)


def to_stored(linear: Array) -> Array:
    linear = linear.clip(0, 1)
    return np.where(linear > 0.0031308, 1.055 * linear ** (1 / 2.4) - 0.055, linear * 12.92)


def brightness(picture: Array) -> Array:
    return picture @ LUMA if picture.shape[2] == 3 else picture[..., 0]


def to_bytes(picture: Array) -> Array:
    return np.rint(255 * picture.clip(0, 1)).astype(np.uint8)


def smooth(picture: Array, sigma: float) -> Array:
    return ndimage.gaussian_filter(picture, (sigma, sigma, 0), truncate=3)


def halved(picture: Array) -> Array:
    """The means of 2 x 2 pixels. The sides are even."""
    return (picture[::2, ::2] + picture[1::2, ::2] + picture[::2, 1::2] + picture[1::2, 1::2]) / 4


def convolve(picture: Array, kernel: Array) -> Array:
    """Keeps the size, by mirroring the picture beyond its frame."""
    if kernel.size == 1:
        return picture
    reach = len(kernel) // 2
    mirrored = np.pad(picture, ((reach, reach), (reach, reach), (0, 0)), "symmetric")
    return signal.fftconvolve(mirrored.astype(np.float32), kernel.astype(np.float32)[..., None], "valid", axes=(0, 1))


def log_uniform(random: Random, low: float, high: float) -> float:
    return float(low * (high / low) ** random.random())
