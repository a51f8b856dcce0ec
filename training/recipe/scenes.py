"""Sharp scenes in linear light: photographs, collages, pages, drawings, nights, and subjects before a soft background."""

import string
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from . import blurs
from .arrays import Array, Random, brightness, convolve, log_uniform, smooth, to_linear

SCALES = (1, 0.7, 0.5, 0.35, 0.24)
LAMP_COLOURS = np.array([(1, 1, 1), (1, 0.8, 0.5), (1, 0.55, 0.15), (0.6, 0.85, 1), (1, 0.1, 0.08), (0.2, 1, 0.5)], np.float32)
LINEAR = to_linear(np.arange(256, dtype=np.float32) / 255)


class Scenes:
    def __init__(self, photographs: list[Path]) -> None:
        opened = [Image.open(path).convert("RGB") for path in photographs]
        self.pictures = [
            np.asarray(picture.resize((round(picture.width * scale), round(picture.height * scale)), Image.Resampling.LANCZOS))
            for picture in opened
            for scale in SCALES
        ]

    def any(self, random: Random, shape: tuple[int, int], grey: bool) -> Array:
        kinds = [self.day, self.collage, self.night, self.shallow, self.page, self.drawing]
        scene = kinds[random.choice(len(kinds), p=[0.5, 0.16, 0.13, 0.14, 0.045, 0.025])](random, shape)
        scene = brightness(scene)[..., None] if grey else scene
        return smooth(scene, random.uniform(0.3, 0.7)) if random.random() < 0.25 else scene

    def day(self, random: Random, shape: tuple[int, int]) -> Array:
        scene = self.photograph(random, shape) ** log_uniform(random, 0.65, 1.25) * random.uniform(0.85, 1.15, 3).astype(np.float32)
        scene = scene[..., random.permutation(3)] if random.random() < 0.3 else scene
        scene *= log_uniform(random, 0.5, 1.5) if random.random() < 0.5 else 1
        # What the photograph clipped was brighter than white.
        return scene + random.uniform(0, 25) * np.maximum(scene - 0.93, 0).clip(0, 0.1) if random.random() < 0.6 else scene

    def collage(self, random: Random, shape: tuple[int, int]) -> Array:
        """Pieces of several photographs. The few that we may train on have too many plain faces and skies, and too few busy streets."""
        scene = self.day(random, shape)
        for _ in range(random.integers(2, 6)):
            canvas = Image.new("L", (3 * shape[1], 3 * shape[0]))
            for size in np.exp(random.uniform(np.log(30), np.log(canvas.width / 2), random.integers(3, 14))):
                corners = random.random(2) * canvas.size + size * random.uniform(-0.6, 0.6, (random.integers(3, 6), 2))
                ImageDraw.Draw(canvas).polygon(corners.ravel().tolist(), 255)
            piece = np.asarray(canvas.reduce(3), np.float32)[..., None] / 255
            other = self.day(random, shape)
            scene += piece * (other * np.sqrt((scene.mean() + 0.01) / (other.mean() + 0.01)) - scene)
        return scene

    def night(self, random: Random, shape: tuple[int, int]) -> Array:
        photograph = self.photograph(random, shape)
        scene = photograph ** random.uniform(1, 1.8) * log_uniform(random, 0.06, 0.7)
        lamps = np.zeros_like(scene)
        if random.random() < 0.4:
            lamps += (brightness(photograph) > np.quantile(photograph, 0.995))[..., None] * photograph * log_uniform(random, 1, 12)
        for _ in range(random.poisson(scene[..., 0].size / log_uniform(random, 6e3, 6e4))):
            lamp = blurs.disc(log_uniform(random, 0.5, 10))[:: random.choice([1, 1, 2])]
            place = lamps[random.integers(shape[0]) :, random.integers(shape[1]) :][: lamp.shape[0], : lamp.shape[1]]
            power = log_uniform(random, 1.5, 200) / lamp.max() * LAMP_COLOURS[random.integers(len(LAMP_COLOURS))]
            place += lamp[: place.shape[0], : place.shape[1], None] * power
        return scene + lamps + log_uniform(random, 0.002, 0.05) * convolve(lamps, blurs.gaussian(random.uniform(2, 9)))

    def shallow(self, random: Random, shape: tuple[int, int]) -> Array:
        near = silhouette(random, shape, random.uniform(0.15, 0.6))
        return near * self.day(random, shape) + (1 - near) * convolve(self.day(random, shape), blurs.disc(log_uniform(random, 1.2, 10)))

    def page(self, random: Random, shape: tuple[int, int]) -> Array:
        ink = lettering(random, shape, log_uniform(random, 10, 50))
        paper, print_ = log_uniform(random, 0.3, 1.15) * random.uniform(0.9, 1, 3), log_uniform(random, 0.003, 0.1) * np.ones(3)
        paper, print_ = (paper, print_) if random.random() < 0.85 else (print_, paper)
        return (paper + ink * (print_ - paper)).astype(np.float32)

    def drawing(self, random: Random, shape: tuple[int, int]) -> Array:
        canvas = Image.new("RGB", (2 * shape[1], 2 * shape[0]), tuple(random.integers(256, size=3)))
        pen = ImageDraw.Draw(canvas)
        for size in np.sort(np.geomspace(8, canvas.width, 200)[random.integers(200, size=random.integers(10, 150))])[::-1]:
            x, y = random.random(2) * canvas.size
            figure = pen.ellipse if random.random() < 0.5 else pen.rectangle
            figure((x - size / 2, y - size * random.random() / 2, x + size / 2, y + size / 2), tuple(random.integers(256, size=3)))
        return LINEAR[np.asarray(canvas.reduce(2))]

    def photograph(self, random: Random, shape: tuple[int, int]) -> Array:
        """The busiest of a few crops, as the product also chooses its windows. A small picture is mirrored to fill the frame."""
        turned = random.random() < 0.3
        height, width = shape[::-1] if turned else shape
        large = [picture for picture in self.pictures if 2 * picture.shape[0] >= height and 2 * picture.shape[1] >= width]
        crops = []
        for picture in (large[index] for index in random.integers(len(large), size=4)):
            top, left = random.integers([max(1, picture.shape[0] - height), max(1, picture.shape[1] - width)])
            crops.append(picture[top : top + height, left : left + width])
        crop = max(crops, key=lambda crop: float(np.abs(np.diff(crop[::4, ::2, 1].astype(np.float32))).mean()) * random.random())
        crop = np.pad(crop, ((0, height - crop.shape[0]), (0, width - crop.shape[1]), (0, 0)), "symmetric")
        crop = crop[:: random.choice([1, -1]), :: random.choice([1, -1])]
        return LINEAR[crop.swapaxes(0, 1) if turned else crop]


def silhouette(random: Random, shape: tuple[int, int], share: float) -> Array:
    """1 inside a random shape that covers this share of the frame."""
    hills = Image.fromarray(random.normal(size=(4, 4)).astype(np.float32)).resize(shape[::-1], Image.Resampling.BICUBIC)
    height = np.asarray(hills)
    return np.clip((height - np.quantile(height, 1 - share)) * min(shape) / 3, 0, 1)[..., None].astype(np.float32)


def lettering(random: Random, shape: tuple[int, int], size: float, lines: int = 1000) -> Array:
    """1 under ink, in the font that Pillow carries."""
    canvas, font = Image.new("L", (2 * shape[1], 2 * shape[0])), ImageFont.load_default(2 * size)
    letters, bold = list(2 * string.ascii_lowercase + string.ascii_uppercase + string.digits + 16 * " "), int(size * random.random() / 12)
    for top in np.arange(random.uniform(0, size), canvas.height, size * random.uniform(2.3, 3.4))[:lines]:
        words = "".join(random.choice(letters, int(canvas.width / size * random.uniform(0.7, 1.1)) + 1))
        ImageDraw.Draw(canvas).text((0, top), words, 255, font, stroke_width=bold)
    tilted = canvas.rotate(random.normal(0, 6), Image.Resampling.BILINEAR)
    return np.asarray(tilted.reduce(2), np.float32)[..., None] / 255
