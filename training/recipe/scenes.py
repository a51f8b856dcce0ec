"""Sharp scenes in linear light: photographs, collages, pages, drawings, nights, stars, and subjects before a soft background."""

from collections.abc import Callable

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from . import blurs, printing
from .arrays import Array, Random, brightness, convolve, log_uniform, smooth, to_linear
from .photographs import Photograph

SCALES = (1, 0.7, 0.5, 0.35, 0.24)
LAMP_COLOURS = np.array([(1, 1, 1), (1, 0.8, 0.5), (1, 0.55, 0.15), (0.6, 0.85, 1), (1, 0.1, 0.08), (0.2, 1, 0.5)], np.float32)
LINEAR = to_linear(np.arange(256, dtype=np.float32) / 255)


class Scenes:
    def __init__(self, photographs: list[Photograph], grey: bool = False) -> None:
        """Grey scenes have one channel, and are made three times as fast."""
        self.channels = 1 if grey else 3
        opened = (Image.open(photograph.path).convert("L" if grey else "RGB") for photograph in photographs)
        self.pictures = [
            np.atleast_3d(picture.resize((round(picture.width * scale), round(picture.height * scale)), Image.Resampling.LANCZOS))
            for picture in opened
            for scale in SCALES
        ]

    def any(self, random: Random, shape: tuple[int, int], grey: bool) -> Array:
        scene = self.shallow(random, shape) if random.random() < 0.12 else self.focused(random, shape)
        scene = brightness(scene)[..., None] if grey else scene
        return smooth(scene, random.uniform(0.3, 0.7)) if random.random() < 0.25 else scene

    def focused(self, random: Random, shape: tuple[int, int], pages: bool = True) -> Array:
        """A scene with no blur but what its photographs came with."""
        kinds: list[tuple[float, Callable[[Random, tuple[int, int]], Array]]] = [
            (0.35, self.day),
            (0.12, self.collage),
            (0.16, self.sparse),
            (0.15, self.night),
            (0.16, self.page if pages else self.day),
            (0.04, self.drawing),
            (0.02, stars),
        ]
        return kinds[random.choice(len(kinds), p=[chance for chance, _ in kinds])][1](random, shape)[..., : self.channels]

    def with_things(self, random: Random, scene: Array, outlines: list[Array]) -> Array:
        """Most outlines are filled from another photograph. The rest keep the scene's own pattern, so only their blur tells them apart."""
        for outline in outlines:
            if random.random() < 0.6:
                other = self.day(random, (scene.shape[0], scene.shape[1]))
                scene = scene + outline * (other * np.sqrt((scene.mean() + 0.01) / (other.mean() + 0.01)) - scene)
        return scene

    def day(self, random: Random, shape: tuple[int, int]) -> Array:
        light = LINEAR ** log_uniform(random, 0.65, 1.25) * (log_uniform(random, 0.4, 2.5) if random.random() < 0.5 else 1)
        # What the photograph clipped was brighter than white.
        light += log_uniform(random, 3, 100) * (random.random() < 0.6) * (light - 0.93).clip(0, 0.1)
        scene = light.take(self.photograph(random, shape)) * random.uniform(0.85, 1.15, self.channels).astype(np.float32)
        return scene[..., random.permutation(self.channels)] if random.random() < 0.3 else scene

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

    def sparse(self, random: Random, shape: tuple[int, int]) -> Array:
        """A few things before a wall or a sky. Most of it is plain or soft, though nothing is blurred."""
        tint = random.uniform(0.7, 1, self.channels).astype(np.float32)
        shading = log_uniform(random, 0.03, 0.6) * clouds(random, shape)
        if random.random() < 0.3:
            shading = np.logaddexp(4 * shading, 0) / 3
        scene = log_uniform(random, 0.05, 0.8) * tint * np.exp(shading)
        for _ in range(random.integers(1, 6)):
            outline = thing(random, shape, log_uniform(random, 0.001, 0.3))
            inside = self.day(random, shape) if random.random() < 0.55 else scene * log_uniform(random, 0.2, 2.5)
            scene = scene + outline * (inside - scene)
        return scene.astype(np.float32)

    def night(self, random: Random, shape: tuple[int, int]) -> Array:
        photograph = LINEAR.take(self.photograph(random, shape))
        scene = photograph ** random.uniform(1, 1.8) * log_uniform(random, 0.06, 0.7)
        lamps = np.zeros_like(scene)
        if random.random() < 0.4:
            lamps += (
                (brightness(photograph) > np.quantile(photograph[::3, ::3], 0.995))[..., None] * photograph * log_uniform(random, 1, 12)
            )
        if random.random() < 0.25:
            lamps += self.signs(random, shape)
        largest, faintest = log_uniform(random, 1, 10), log_uniform(random, 1.5, 20)
        for _ in range(random.poisson(scene[..., 0].size / log_uniform(random, 6e3, 8e4))):
            lamp = blurs.disc(log_uniform(random, 0.5, largest))[:: random.choice([1, 1, 2])]
            power = log_uniform(random, faintest, 200) / lamp.max() * LAMP_COLOURS[random.integers(len(LAMP_COLOURS)), : self.channels]
            # Some hang in a string.
            steps = random.normal(0, 8, 2) + random.normal(0, 3, (int(random.integers(3, 25)) if random.random() < 0.15 else 1, 2))
            for top, left in (random.integers(shape) + steps.cumsum(0)).astype(int) % shape:
                place = lamps[top : top + lamp.shape[0], left : left + lamp.shape[1]]
                place += lamp[: place.shape[0], : place.shape[1], None] * power
        return scene + lamps + log_uniform(random, 0.002, 0.05) * convolve(lamps, blurs.gaussian(random.uniform(2, 9)))

    def signs(self, random: Random, shape: tuple[int, int]) -> Array:
        """Lit letters and windows, far brighter than white."""
        letters = np.roll(printing.prose(random, shape, log_uniform(random, 10, 60), most_lines=2), random.integers(shape), (0, 1))
        return log_uniform(random, 1, 20) * (letters + thing(random, shape, log_uniform(random, 0.002, 0.05)))

    def shallow(self, random: Random, shape: tuple[int, int]) -> Array:
        near = silhouette(random, shape, random.uniform(0.15, 0.6))
        far = convolve(self.day(random, shape), blurs.lens(random, log_uniform(random, 1.2, 10)))
        return near * self.day(random, shape) + (1 - near) * far

    def page(self, random: Random, shape: tuple[int, int]) -> Array:
        return self.page_and_ink(random, shape)[0]

    def page_and_ink(self, random: Random, shape: tuple[int, int]) -> tuple[Array, Array]:
        """A sheet at a slant, unevenly lit, which fills the frame or lies on a table."""
        extent = (1.1, 1.1) if random.random() < 0.4 else random.uniform(0.4, 1.1, 2)
        ink = printing.any_page(random, (int(extent[0] * shape[0]), int(extent[1] * shape[1])))
        paper, print_ = log_uniform(random, 0.2, 1.15) * random.uniform(0.9, 1, 3), log_uniform(random, 0.003, 0.15) * np.ones(3)
        paper, print_ = (paper, print_) if random.random() < 0.88 else (print_, paper)
        paper, print_ = np.array([paper, print_], np.float32)[:, : self.channels]
        laid = laid_down(random, np.concatenate([ink, np.ones_like(ink)], 2), shape)
        table = wood(random, shape)[..., : self.channels] if random.random() < 0.6 else self.day(random, shape)
        scene = table + laid[..., 1:] * (paper - table) + laid[..., :1] * (print_ - paper)
        return (scene * np.exp(log_uniform(random, 0.02, 0.3) * clouds(random, shape))).astype(np.float32), laid[..., 0]

    def brochure(self, random: Random, shape: tuple[int, int]) -> Array:
        """Coloured panels and banners with pale print or a photograph on them. All of their long edges run the same two ways."""
        page = np.broadcast_to(random.uniform(0.15, 0.8, 3), (*shape, 3)).astype(np.float32)
        for _ in range(random.integers(5, 16)):
            height, width = int(log_uniform(random, 10, 0.5 * shape[0])), int(random.uniform(0.2, 0.8) * shape[1])
            top, left = random.integers([shape[0] - height, shape[1] - width])
            colour = random.uniform(0.4, 0.8) * (np.ones(3) if random.random() < 0.5 else random.random(3) ** 2)
            ink = log_uniform(random, 0.3, 0.95) * printing.prose(random, (height, width), log_uniform(random, 6, 20))
            is_picture = random.random() < 0.15
            page[top : top + height, left : left + width] = self.day(random, (height, width)) if is_picture else colour * (1 - ink)
        return ndimage.rotate(page, random.normal(0, 12), reshape=False, order=1, mode="nearest")[..., : self.channels]

    def drawing(self, random: Random, shape: tuple[int, int]) -> Array:
        canvas = Image.new("RGB", (2 * shape[1], 2 * shape[0]), tuple(random.integers(256, size=3)))
        pen = ImageDraw.Draw(canvas)
        for size in np.sort(np.geomspace(8, canvas.width, 200)[random.integers(200, size=random.integers(10, 150))])[::-1]:
            x, y = random.random(2) * canvas.size
            figure = pen.ellipse if random.random() < 0.5 else pen.rectangle
            figure((x - size / 2, y - size * random.random() / 2, x + size / 2, y + size / 2), tuple(random.integers(256, size=3)))
        return LINEAR[np.asarray(canvas.reduce(2))]

    def photograph(self, random: Random, shape: tuple[int, int]) -> Array:
        """In bytes: the busiest of a few crops, as the product chooses its windows. A small picture is mirrored to fill the frame."""
        turned = random.random() < 0.3
        height, width = shape[::-1] if turned else shape
        large = [picture for picture in self.pictures if 2 * picture.shape[0] >= height and 2 * picture.shape[1] >= width]
        crops = []
        for picture in (large[index] for index in random.integers(len(large), size=4)):
            top, left = random.integers([max(1, picture.shape[0] - height), max(1, picture.shape[1] - width)])
            crops.append(picture[top : top + height, left : left + width])
        crop = max(crops, key=lambda crop: float(np.abs(np.diff(crop[::4, ::2, 0].astype(np.float32))).mean()) * random.random())
        crop = np.pad(crop, ((0, height - crop.shape[0]), (0, width - crop.shape[1]), (0, 0)), "symmetric")
        crop = crop[:: random.choice([1, -1]), :: random.choice([1, -1])]
        return crop.swapaxes(0, 1) if turned else crop


def hills(random: Random, shape: tuple[int, int], counts: tuple[int, int]) -> Array:
    """Smooth noise with a deviation near 1, and about this many hills down and across."""
    heights = Image.fromarray(random.standard_normal(counts, np.float32)).resize(shape[::-1], Image.Resampling.BICUBIC)
    return np.asarray(heights)[..., None]


def silhouette(random: Random, shape: tuple[int, int], share: float) -> Array:
    """1 inside a random shape that covers this share of the frame."""
    height = hills(random, shape, (4, 4))
    return np.clip((height - np.quantile(height[::4, ::4], 1 - share)) * min(shape) / 3, 0, 1).astype(np.float32)


def thing(random: Random, shape: tuple[int, int], share: float) -> Array:
    """The outline of one thing that covers about this share of the frame: a silhouette, or a box or an oval."""
    if random.random() < 0.5:
        return silhouette(random, shape, share)
    half_sides, angle = np.sqrt(share) / 2 * np.exp(random.uniform(-0.7, 0.7) * np.array([1, -1])) * shape, random.normal(0, 0.3)
    down, across = (np.arange(side, dtype=np.float32) - random.uniform(0.15, 0.85) * side for side in shape)
    along = np.abs(down[:, None] * np.cos(angle) + across * np.sin(angle)) / half_sides[0]
    aside = np.abs(across * np.cos(angle) - down[:, None] * np.sin(angle)) / half_sides[1]
    distance = np.maximum(along, aside) if random.random() < 0.5 else 0.9 * np.hypot(along, aside)
    return np.clip((1 - distance) * half_sides.min(), 0, 1).astype(np.float32)[..., None]


def clouds(random: Random, shape: tuple[int, int]) -> Array:
    """Fractal noise, soft at every scale as clouds, fog and shadows are, with a deviation near 1."""
    falloff, octaves = random.uniform(0.35, 0.6), int(random.integers(2, 8))
    stretch = log_uniform(random, 1, 3)
    layers = [falloff**octave * hills(random, shape, (int(stretch * (3 << octave)), 3 << octave)) for octave in range(octaves)]
    return np.sum(layers, 0)


def wood(random: Random, shape: tuple[int, int]) -> Array:
    """A table. Its grain is faint and streaked, as a blur would leave a texture, but it is none."""
    counts = (int(shape[0] / log_uniform(random, 1.5, 12)) + 2, int(shape[1] / log_uniform(random, 10, 200)) + 2)
    grain = hills(random, shape, counts if random.choice([True, False]) else (counts[1], counts[0]))
    return random.uniform(0.5, 1, 3).astype(np.float32) * log_uniform(random, 0.02, 0.4) * np.exp(log_uniform(random, 0.01, 0.2) * grain)


def laid_down(random: Random, planes: Array, shape: tuple[int, int]) -> Array:
    """The planes in the middle of the frame, turned a little and seen in perspective, with zeros around them."""
    angle, tilt = random.normal(0, 0.1), random.normal(0, 0.15, 2) / max(shape)
    from_middle, to_sheet = np.eye(3), np.eye(3)
    from_middle[:2, 2], to_sheet[:2, 2] = -np.array(shape[::-1]) / 2, np.array(planes.shape[1::-1]) / 2
    view = to_sheet @ np.array([[np.cos(angle), -np.sin(angle), 0], [np.sin(angle), np.cos(angle), 0], [*tilt, 1]]) @ from_middle
    coefficients = (view / view[2, 2]).ravel()[:8].tolist()
    pictures = (Image.fromarray(np.ascontiguousarray(plane)) for plane in np.moveaxis(planes, 2, 0))
    seen = [picture.transform(shape[::-1], Image.Transform.PERSPECTIVE, coefficients, Image.Resampling.BILINEAR) for picture in pictures]
    return np.stack(seen, 2)


def glare(random: Random, shape: tuple[int, int]) -> Array:
    """Light to add to a scene: a few windows, ceiling lamps or their reflections, which are brighter than white."""
    tint = random.uniform(0.7, 1, 3).astype(np.float32)
    patches = [log_uniform(random, 0.6, 10) * thing(random, shape, log_uniform(random, 0.001, 0.02)) for _ in range(random.integers(1, 6))]
    return (tint * np.sum(patches, 0)).astype(np.float32)


def stars(random: Random, shape: tuple[int, int]) -> Array:
    """Many faint points and a few bright ones, on a faintly glowing sky."""
    points, count = np.zeros((*shape, 1), np.float32), int(shape[0] * shape[1] / log_uniform(random, 150, 3000)) + 1
    points[random.integers(shape[0], size=count), random.integers(shape[1], size=count), 0] = 0.08 * (1 + random.pareto(0.8, count))
    sky = log_uniform(random, 0.001, 0.03) * np.exp(0.4 * hills(random, shape, (5, 5)))
    return ((smooth(points.clip(0, 300), random.uniform(0.4, 0.7)) + sky) * random.uniform(0.8, 1.2, 3)).astype(np.float32)
