"""Small windows of blurred pictures, made as the product's EstimationView makes them, each with a wrong kernel to start from."""

from dataclasses import dataclass

import numpy as np
import torch
from scipy import ndimage
from torch import Tensor

from . import blurs, printing, spectra
from .arrays import Array, Random, brightness, convolve, log_uniform, to_linear
from .camera import Camera
from .scenes import Scenes, silhouette

CONTRAST, MOST_GAIN, QUIET_ENERGY = 0.8, 12, 0.4
BLOB_SIGMA = 1.2


@dataclass(frozen=True)
class Size:
    side: int  # Of the view, with its padding.
    window: int  # Of the kernel.
    grid: int  # Of the transforms of kernels.
    batch: int


@dataclass
class View:
    blurred: Tensor
    clipped: Tensor
    weights: Tensor
    noise: Tensor
    scene: Tensor  # The power spectrum of the sharp picture.
    truth: Tensor  # The transfer of the blur and of any sharpening after it.
    kernel: Tensor


def any_blur(random: Random, window: int) -> tuple[Array, Array]:
    """A kernel that fits the window, and a guess at it."""
    extent, kind, blob = random.uniform(0.25 * window, window - 4), random.random(), blurs.gaussian(BLOB_SIGMA)
    is_small = window < 20
    if kind < 0.86:
        path = (blurs.shake if kind < 0.76 else blurs.line)(random, extent)
        return path.kernel(), blob if random.random() < (0.5 if is_small else 0.03) else path.mistaken(
            random, log_uniform(random, 0.15, 1.2)
        ).kernel()
    if kind < 0.93 or not is_small:
        radius = min(extent / 2, random.uniform(1.5, 8))
        return blurs.disc(radius), blob if is_small else ndimage.gaussian_filter(blurs.disc(radius * random.uniform(0.8, 1.1)), 1)
    return blurs.gaussian(random.uniform(0.7, 2.2) if kind < 0.96 else 0.1), blob


def make(random: Random, scenes: Scenes, size: Size) -> View:
    kernel, guess = any_blur(random, size.window)
    seen, margin = size.side - 4 - size.window * 2 // 3, size.window // 3
    scene, camera = scenes.any(random, (seen + 2 * margin,) * 2, grey=random.random() < 0.6), Camera.any(random)
    if random.random() < (0.7 if size.window < 20 else 0.25):
        camera = camera.shrunk()
    inside = np.s_[margin:-margin, margin:-margin]
    picture, sharp = camera.shoot(random, scene, lambda light: convolve(light, kernel))[inside], camera.ideal(scene)[inside]
    clipped = np.where(picture.max(2) > 0.98, 1.0, 0.0)
    picture, clipped = overlaid(random, picture, clipped)

    # The search runs halfway between the two lights, and the polish in the one that it believes.
    linear = random.choice([camera.in_light, 0.5, not camera.in_light], p=[0.45, 0.45, 0.1])
    values, truth = (brightness(linear * to_linear(stored) + (1 - linear) * stored) for stored in (picture, sharp))
    gain = CONTRAST / max(CONTRAST / MOST_GAIN, float(np.ptp(np.quantile(values[::2, ::2], [0.005, 0.995]))))
    blurred = padded(gain * values, size.side)
    down, across = spectra.frequencies(size.grid)
    sharpening = 1 + camera.sharpening * (1 - torch.exp(-0.5 * camera.sharpening_sigma**2 * (down**2 + across**2)))
    return View(
        tensor(blurred),
        tensor(np.pad(clipped, (0, size.side - seen))),
        tensor(weights(blurred, seen, size.window)),
        tensor(np.full((1, 1), gain * noise_level(brightness(picture)) * log_uniform(random, 0.6, 1.4))),
        scene_spectrum(gain * truth, size.grid),
        spectra.transfer(tensor(blurs.framed(kernel, size.window + 4)), size.grid) * sharpening,
        tensor(blurs.framed(guess, size.window)),
    )


def overlaid(random: Random, picture: Array, clipped: Array) -> tuple[Array, Array]:
    """Now and then a stamp that the blur did not touch, or a transparent part."""
    chance, shape = random.random(), (picture.shape[0], picture.shape[1])
    if chance < 0.05:
        ink = np.roll(printing.prose(random, shape, random.uniform(10, 26), most_lines=1), random.integers(shape[0]), 0)
        picture = picture + ink * random.uniform(0.4, 1) * (random.choice([0, 0.7, 0.9, 1]) - picture)
        return picture, np.maximum(clipped, (picture > 0.98).any(2))
    if chance < 0.07:
        hole = silhouette(random, shape, random.uniform(0.1, 0.4)) > 0.5
        return picture * ~hole, np.maximum(clipped, hole[..., 0])
    return picture, clipped


def weights(blurred: Array, seen: int, window: int) -> Array:
    reach, at = max(1, round(window / 4)), np.arange(len(blurred))
    fade = np.clip((np.minimum(at, seen - 2 - at) + 1 - reach // 2) / (2 * reach), 0, 1)
    frame = np.outer(fade, fade)
    energy = (np.roll(blurred, -1, 0) - blurred) ** 2 + (np.roll(blurred, -1, 1) - blurred) ** 2
    for _ in range(2):
        energy = ndimage.uniform_filter(energy, 2 * (2 + window // 2) + 1)
    return frame / np.sqrt((np.abs(energy) / (np.average(energy, weights=frame) + 1e-12) + QUIET_ENERGY) / (1 + QUIET_ENERGY))


def scene_spectrum(sharp: Array, grid: int) -> Tensor:
    """From that of its gradients, which leaks less: the mean periodogram of half-overlapping windows (Welch 1967)."""
    slopes = spectra.gradients(tensor(sharp))[..., :-1, :-1].unfold(2, grid, grid // 2).unfold(3, grid, grid // 2)
    window = torch.hann_window(grid)[:, None] * torch.hann_window(grid)
    mean = spectra.power(torch.fft.rfft2(slopes * window)).mean((2, 3)).sum(1, keepdim=True) / window.square().sum()
    return (mean + 1e-6) / (spectra.laplacian(grid) + 1e-3)


def padded(values: Array, side: int) -> Array:
    """Blends each edge into the opposite one."""
    for _ in range(2):
        values = np.concatenate([values, np.linspace(values[-1], values[0], side - len(values) + 2)[1:-1]]).T
    return values


def noise_level(values: Array) -> float:
    return float(np.abs(np.diff(np.diff(values, 2, 0), 2, 1)).mean() / 6 * np.sqrt(np.pi / 2))


def tensor(values: Array) -> Tensor:
    return torch.from_numpy(np.ascontiguousarray(values, np.float32))[None, None]
