"""What a camera does to a scene: it blurs the light, counts photons, and stores a JPEG."""

from pathlib import Path

import numpy as np
from PIL import Image
from scipy import ndimage, signal

READ_NOISE = 0.0005
MOMENTS = 64  # of an exposure that is summed view by view


def to_linear(stored: np.ndarray) -> np.ndarray:
    return np.where(stored <= 0.04045, stored / 12.92, ((stored + 0.055) / 1.055) ** 2.4)


def to_stored(light: np.ndarray) -> np.ndarray:
    light = light.clip(0, 1)
    return np.where(light <= 0.0031308, light * 12.92, 1.055 * light ** (1 / 2.4) - 0.055)


def hand_path(extent: float, moments: int) -> np.ndarray:
    """Rows of (down, across), for a hand that drifts and trembles over so many pixels while the shutter is open."""
    time = np.linspace(0, 1, moments)
    path = np.stack([0.5 * time + 0.32 * np.sin(6.5 * time + 0.4), time + 0.22 * np.sin(9 * time + 2)], axis=1)
    return (path - path.mean(axis=0)) * extent / np.ptp(path, axis=0).max()


def shaken(light: np.ndarray, extent: float, side: int) -> np.ndarray:
    """One kernel blurs everything. It brings in the scene beyond the frame, so the result is `side` - 1 smaller."""
    path = hand_path(extent, 4000)
    edges = np.arange(side + 1) - side / 2
    dwell, _, _ = np.histogram2d(path[:, 0], path[:, 1], bins=[edges, edges])
    kernel = ndimage.gaussian_filter(dwell, 0.5)
    return signal.fftconvolve(light, (kernel / kernel.sum())[..., None], mode="valid", axes=(0, 1))


def turned(light: np.ndarray, extent: float, roll_degrees: float) -> np.ndarray:
    """The camera shakes and also rolls about its axis, so each corner is blurred another way."""
    centre = (np.array(light.shape[:2]) - 1) / 2
    total = np.zeros_like(light)
    for shift, angle in zip(hand_path(extent, MOMENTS), np.radians(roll_degrees) * np.linspace(-0.5, 0.5, MOMENTS)):
        rotation = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
        for channel in range(3):
            total[..., channel] += ndimage.affine_transform(light[..., channel], rotation, centre - rotation @ centre + shift, order=1)
    return total / MOMENTS


def passing(background: np.ndarray, subject: np.ndarray, cover: np.ndarray, pixels: int) -> np.ndarray:
    """The camera is still, and a subject moves across it. `cover` is the share of each pixel that the subject hides."""
    smeared, hidden = (ndimage.uniform_filter1d(layer, pixels, axis=1) for layer in (subject * cover, cover))
    return smeared + (1 - hidden) * background


def defocused(light: np.ndarray, radius: float) -> np.ndarray:
    """A lens spreads each point into a disc."""
    axis = np.arange(-int(radius) - 1, int(radius) + 2)
    disc = np.clip(radius + 0.5 - np.hypot(*np.meshgrid(axis, axis)), 0, 1)
    mirrored = np.pad(light, [(len(axis) // 2,) * 2] * 2 + [(0, 0)], "symmetric")
    return signal.fftconvolve(mirrored, (disc / disc.sum())[..., None], mode="valid", axes=(0, 1))


def missed(background: np.ndarray, subject: np.ndarray, cover: np.ndarray, near: float, far: float) -> np.ndarray:
    """The focus lands between a subject and its background, and leaves each with a disc of its own radius."""
    return defocused(subject * cover, near) + (1 - defocused(cover, near)) * defocused(background, far)


def tilted(light: np.ndarray, radius: int) -> np.ndarray:
    """A page is in focus at its foot, and out of it by `radius` at its head."""
    radii = np.linspace(radius, 0, len(light))[:, None, None]
    return np.sum([(1 - np.abs(radii - step)).clip(0) * defocused(light, step) for step in range(radius + 1)], axis=0)


def expose(light: np.ndarray, photons: int, file: Path) -> None:
    """`photons` is what a white pixel collects."""
    random = np.random.default_rng(1)
    measured = random.poisson(light.clip(0) * photons) / photons + random.normal(0, READ_NOISE, light.shape)
    Image.fromarray(np.rint(to_stored(measured) * 255).astype(np.uint8)).save(file, quality=95)
