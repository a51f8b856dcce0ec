"""What a camera does with the light that reaches it: noise, a tone curve, noise removal, sharpening and JPEG."""

import io
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from PIL import Image

from .arrays import Array, Random, log_uniform, smooth, to_bytes, to_stored


@dataclass(frozen=True)
class Camera:
    in_light: bool = True  # Otherwise the blur and the noise were added to stored values, as by an editor.
    noise: float = 0  # The deviation at mid grey, in stored values.
    grain: float = 0  # How far demosaicing or resizing spread the noise.
    contrast: float = 0
    gamma: float = 1
    coring: float = 0  # Detail under this many deviations of the noise is removed.
    sharpening: float = 0
    sharpening_sigma: float = 1
    quality: int = 0  # 0 for no JPEG.

    @staticmethod
    def any(random: Random) -> "Camera":
        def sometimes(chance: float, low: float, high: float) -> float:
            return random.uniform(low, high) if random.random() < chance else 0

        if random.random() < 0.33:
            return Camera(False, log_uniform(random, 0.002, 0.03) * (random.random() < 0.9), quality=int(sometimes(0.15, 70, 98)))
        processed = 0.8 if random.random() < 0.45 else 0.05
        return Camera(
            noise=log_uniform(random, 0.002, 0.022),
            grain=sometimes(0.35, 0.4, 0.9),
            contrast=sometimes(processed, -0.1, 0.6),
            gamma=1 + sometimes(processed / 2, -0.2, 0.25),
            coring=sometimes(processed, 0.7, 2.5),
            sharpening=sometimes(processed, 0.2, 1.1),
            sharpening_sigma=random.uniform(0.7, 1.6),
            quality=int(sometimes(0.85, 65 if processed > 0.5 else 78, 98)),
        )

    def ideal(self, scene: Array) -> Array:
        """The picture with no blur, noise or sharpening: the truth to restore."""
        stored = to_stored(scene) ** self.gamma
        return stored + self.contrast * (stored * stored * (3 - 2 * stored) - stored)

    def shoot(self, random: Random, scene: Array, blur: Callable[[Array], Array]) -> Array:
        noise = random.standard_normal(scene.shape, np.float32)
        if self.grain:
            noise = smooth(noise, self.grain)
            noise /= noise.std()
        if not self.in_light:
            return self.save(blur(self.ideal(scene)) + self.noise * noise)

        # Shot noise grows with the root of the light, over a floor of read noise.
        light = np.maximum(blur(scene), 0)
        picture = self.ideal(light + 2 * self.noise * np.sqrt(light + log_uniform(random, 0.0005, 0.01)) * noise)
        if self.coring:
            detail = picture - smooth(picture, random.uniform(0.9, 1.8))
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
