"""What a camera does with the light that reaches it: a mosaic, noise, a tone curve, noise removal, sharpening and JPEG."""

import io
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from PIL import Image
from scipy import ndimage

from .arrays import Array, Random, log_uniform, smooth, to_bytes, to_stored

# A camera with a shoulder exposes this many times as long.
SHOULDER_GAIN = 2


@dataclass(frozen=True)
class Camera:
    in_light: bool = True  # Otherwise the blur and the noise were added to stored values, as by an editor.
    noise: float = 0  # The deviation at mid grey, in stored values.
    mosaic: bool = False  # Each pixel records one colour, and the others are interpolated.
    grain: float = 0  # In pixels: how far resizing or the merging of frames spread the noise.
    shoulder: float = 0  # If not 0, highlights are compressed before they clip, and the more gradually the nearer this is to 1.
    contrast: float = 0
    gamma: float = 1
    coring: float = 0  # Detail under this many deviations of the noise is removed,
    coring_sigma: float = 1  # if it is finer than this, in pixels. Coarser noise stays.
    sharpening: float = 0
    sharpening_sigma: float = 1
    quality: int = 0  # 0 for no JPEG.

    @staticmethod
    def any(random: Random) -> "Camera":
        def sometimes(chance: float, low: float, high: float) -> float:
            return random.uniform(low, high) if random.random() < chance else 0

        if random.random() < 0.25:
            return Camera(False, log_uniform(random, 0.002, 0.04) * (random.random() < 0.9), quality=int(sometimes(0.2, 60, 98)))
        processed = 0.8 if random.random() < 0.55 else 0.05
        return Camera(
            noise=log_uniform(random, 0.002, 0.03),
            mosaic=random.random() < 0.4,
            grain=sometimes(0.4, 0.4, 1.3),
            contrast=sometimes(processed, -0.1, 0.6),
            gamma=1 + sometimes(processed / 2, -0.2, 0.25),
            coring=sometimes(processed, 0.7, 2.5),
            coring_sigma=log_uniform(random, 0.8, 2.5),
            sharpening=sometimes(processed, 0.2, 1.5),
            sharpening_sigma=random.uniform(0.7, 1.8),
            quality=int(sometimes(0.85, 45 if processed > 0.5 else 75, 98)),
        )

    @staticmethod
    def clean(random: Random) -> "Camera":
        """White noise, and no processing."""
        return Camera(random.random() < 0.2, log_uniform(random, 0.002, 0.02))

    @staticmethod
    def raw(random: Random) -> "Camera":
        """Little noise, which demosaicing or resampling has spread, and no other processing."""
        return Camera(random.random() < 0.25, log_uniform(random, 0.0015, 0.012), grain=random.uniform(0.5, 1.1))

    def shrunk(self) -> "Camera":
        """As its pictures look at a coarse scale, where little is left of the noise and of what the camera did about it."""
        return replace(self, noise=self.noise / 3, mosaic=False, grain=0, coring=0, sharpening=self.sharpening / 3, quality=0)

    def with_shoulder(self, random: Random) -> "Camera":
        """As a phone, which keeps its highlights by bending its tone curve far from sRGB's."""
        return replace(self, in_light=True, shoulder=log_uniform(random, 1, 4))

    def of_phone(self, random: Random) -> "Camera":
        """A phone's picture at a coarse scale. Its curve is steep, and its local contrast leaves halos that are as wide as a blur."""
        return replace(
            self.with_shoulder(random).shrunk(),
            contrast=random.uniform(0.1, 0.7),
            sharpening=random.uniform(0.05, 0.5),
            sharpening_sigma=random.uniform(1.5, 5),
        )

    def ideal(self, scene: Array) -> Array:
        """The picture with no blur, noise or sharpening: the truth to restore."""
        if self.shoulder:
            bright = SHOULDER_GAIN * np.maximum(scene, 0)
            scene = bright / (1 + bright**self.shoulder) ** (1 / self.shoulder)
        stored = to_stored(scene) ** self.gamma
        return stored + self.contrast * (stored * stored * (3 - 2 * stored) - stored)

    def shoot(self, random: Random, scene: Array, blur: Callable[[Array], Array]) -> Array:
        return self.record(random, self.expose(scene, blur))

    def expose(self, scene: Array, blur: Callable[[Array], Array]) -> Array:
        """The light on the sensor."""
        return np.maximum(blur(scene), 0) if self.in_light else blur(self.ideal(scene))

    def noiseless(self, exposure: Array) -> Array:
        return self.ideal(exposure) if self.in_light else exposure

    def record(self, random: Random, exposure: Array) -> Array:
        noise = random.standard_normal(exposure.shape, np.float32)
        if self.grain:
            noise = smooth(noise, self.grain)
            noise /= noise.std()
        if not self.in_light:
            return self.save(exposure + self.noise * noise)

        # Shot noise grows with the root of the light, over a floor of read noise.
        light = exposure + 2 * self.noise * np.sqrt(exposure + log_uniform(random, 0.0005, 0.01)) * noise
        picture = self.ideal(demosaiced(light.clip(0, 1)) if self.mosaic and light.shape[2] == 3 else light)
        if self.coring:
            detail = picture - smooth(picture, self.coring_sigma)
            energy = smooth((detail**2).mean(2, keepdims=True), 1.5)
            picture -= detail / (1 + (energy / (self.coring * self.noise) ** 2) ** 2)
        if self.sharpening:
            picture += self.sharpening * (picture - smooth(picture, self.sharpening_sigma))
        return self.save(picture)

    def save(self, picture: Array) -> Array:
        samples = to_bytes(picture)
        if self.quality:
            file = io.BytesIO()
            Image.fromarray(samples.squeeze()).save(file, "JPEG", quality=self.quality)
            samples = np.asarray(Image.open(file)).reshape(picture.shape)
        return samples.astype(np.float32) / 255


def demosaiced(light: Array) -> Array:
    """Through a Bayer mosaic and back. Green is interpolated along edges, and red and blue as their differences from it."""
    green = light[..., 1].copy()
    around = np.pad(green, 1, "reflect")
    left, right, above, below = around[1:-1, :-2], around[1:-1, 2:], around[:-2, 1:-1], around[2:, 1:-1]
    between = np.where(np.abs(left - right) < np.abs(above - below), left + right, above + below) / 2
    colours = []
    for channel, sites in ((0, np.s_[::2, ::2]), (2, np.s_[1::2, 1::2])):
        green[sites] = between[sites]
        difference = np.zeros_like(green)
        difference[sites] = light[..., channel][sites] - green[sites]
        for axis in (0, 1):
            difference = ndimage.convolve1d(difference, [0.5, 1, 0.5], axis, mode="mirror")
        colours.append(difference)
    return np.stack([green + colours[0], green, green + colours[1]], 2)
