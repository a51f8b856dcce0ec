"""The outline: given a picture and one kernel, where that kernel is the blur. `inputs` mirrors the product's FitMap."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.fft import irfft2, rfft2
from torch.nn import functional

from . import blurs, cases, fields, refocus, shards, spectra
from .arrays import Array, Random, brightness, log_uniform, smooth, to_bytes
from .depths import crispness
from .mapping import box_mean
from .scenes import Scenes, thing
from .unet import Level, UNet

LEVELS = [Level(16, 0, 0), Level(32, 1, 0), Level(48, 1, 1), Level(64, 3, 0)]

# In pixels: a shot, a patch of it, what is seen around that, and the transform that holds it.
SHOT, SIDE, MARGIN, GRID = 224, 96, 24, 160
BATCH = 12

# In pixels: the blurs' lengths, and the window that holds them. The product shrinks a picture until its kernel is no longer.
SHORTEST, LONGEST, WINDOW = 5, 30, 41

# The Wiener filter's ridge for each unit of roughness, and the power under which the kernel counts as stopping a frequency.
RIDGE, STOP_LEVEL = 0.01, 0.02

# A line fits wholly if its ends are within the first distance of the true one's, and not at all beyond the second. Each is in pixels, plus
# a share of the length.
NEAR, FAR = (0.6, 0.04), (1.6, 0.1)

MOST_LAYERS = 3
RECORD = np.dtype(
    [
        ("picture", np.uint8, (SHOT, SHOT)),
        ("layer", np.uint8, (SHOT // 2, SHOT // 2)),
        ("weight", np.uint8, (SHOT // 2, SHOT // 2)),
        ("kernels", np.float32, (MOST_LAYERS, WINDOW, WINDOW)),
        ("motions", np.float32, (MOST_LAYERS, 2)),
    ]
)


def network() -> UNet:
    return UNet(6, 1, LEVELS)


def line(motion: Array, spread: float = 0) -> blurs.Path:
    return blurs.Path(np.outer(np.linspace(0, 1, blurs.MOMENTS), motion), np.ones(blurs.MOMENTS), spread)


def any_motion(random: Random) -> Array:
    angle = random.uniform(0, np.pi) if random.random() < 0.7 else random.normal(np.pi / 2 * random.integers(2), 0.1)
    return log_uniform(random, SHORTEST, LONGEST) * np.array([np.sin(angle), np.cos(angle)])


@dataclass(frozen=True)
class Layer:
    spread: fields.Spread
    motion: Array  # From end to end, down and across; zeros unless it is straight.

    @staticmethod
    def any(random: Random, still_share: float) -> "Layer":
        chance, motion = random.random(), any_motion(random)
        if random.random() < still_share:
            return Layer(fields.Spread.none(), 0 * motion)
        if chance < 0.72:
            return Layer(fields.Spread.along(line(motion, random.choice([0, random.uniform(0.3, 0.7)])), fields.Kind.MOTION), motion)
        size = float(np.linalg.norm(motion))
        return Layer(fields.Spread.shake(random, size) if chance < 0.86 else fields.Spread.defocus(random, 0.6 * size), 0 * motion)


def write(folder: Path, scenes: Scenes, seed: int, count: int) -> None:
    def record(random: Random) -> tuple[Array, ...]:
        shape, camera = (SHOT, SHOT), cases.any_camera(random)
        layers = [Layer.any(random, share) for share in (0.55, 0.2, 0.1)]
        outlines = [thing(random, shape, random.uniform(0.1, 0.55)) for _ in range(random.choice([0, 1, 1, 1, 2, 2]))]
        scene = scenes.with_things(random, (scenes.day if random.random() < 0.6 else scenes.focused)(random, shape), outlines)
        scene = smooth(scene, random.uniform(0.3, 0.7)) if random.random() < 0.4 else scene
        field, index = fields.even(shape, layers[0].spread), np.zeros(shape)
        for number, outline in enumerate(outlines, 1):
            field, index = fields.layered(field, outline, layers[number].spread), np.where(outline[..., 0] > 0.5, number, index)
        kernels = np.array([blurs.framed(layer.spread.kernel, WINDOW) for layer in layers])
        picture, weight = to_bytes(brightness(camera.shoot(random, scene, field.blur))), to_bytes(crispness(camera.ideal(scene)))
        return picture, index[::2, ::2], weight[::2, ::2], kernels, np.array([layer.motion for layer in layers])

    shards.write(folder, RECORD, record, seed, count)


def question(random: Random, record: np.void, present: Array) -> tuple[Array, Array]:
    """A kernel to ask about, and how well it fits each layer: one layer's own, one near it, or any line."""
    layer, chance = random.choice(present), random.random()
    kernel, motion = record["kernels"][layer], record["motions"][layer]
    if not motion.any() and kernel.max() < 1 and chance < 0.6:
        return kernel, (np.arange(MOST_LAYERS) == layer).astype(np.float32)
    if not motion.any():
        moving = [other for other in record["motions"][present] if other.any()]
        motion = moving[0] if moving and chance < 0.85 else any_motion(random)
    error = random.choice([0.02, 0.1, 0.3], p=[0.6, 0.2, 0.2]) * np.linalg.norm(motion)
    motion = motion * random.choice([1, 0.5, 2], p=[0.92, 0.04, 0.04]) + random.normal(0, error, 2)
    length = float(np.clip(np.linalg.norm(motion), SHORTEST - 1, LONGEST + 2))
    motion *= length / np.linalg.norm(motion)
    distances = np.minimum(*(np.linalg.norm(record["motions"] + sign * motion, axis=1) for sign in (1, -1)))
    near, far = (pixels + share * length for pixels, share in (NEAR, FAR))
    return blurs.framed(line(motion).kernel(), WINDOW), ((far - distances) / (far - near)).clip(0, 1).astype(np.float32)


def inputs(seen: Tensor, kernels: Tensor, inside: tuple[slice, slice]) -> Tensor:
    """The picture's detail, and what three filters from the kernel make of it, over the local contrast. Last comes the kernel's shape."""
    raised, transfer = seen + refocus.BLACK_LEVEL, spectra.transfer(kernels, seen.shape[-1])
    passed, roughness = spectra.power(transfer), spectra.laplacian(seen.shape[-1])
    stopped = STOP_LEVEL / (passed + STOP_LEVEL)
    filters = torch.cat([transfer.conj() / (passed + RIDGE * roughness) - 1, stopped - stopped[..., :1, :1], 1 - passed], 1)
    filtered = irfft2(filters * rfft2(raised**2))[..., inside[0], inside[1]]
    values = raised[..., inside[0], inside[1]]
    detail = values - box_mean(values, refocus.DETAIL_REACH)
    contrast = (box_mean(detail.square(), refocus.CONTRAST_REACH) + refocus.FAINTEST_CONTRAST**2).sqrt()
    scaled = filtered / (2 * box_mean(values, refocus.DETAIL_REACH) * contrast) * torch.tensor([0.25, 2, 0.5]).view(-1, 1, 1)
    return torch.cat(
        [scaled, detail / contrast, contrast.log() / 2 + 2, shapes(kernels).tile(values.shape[-2] // 2, values.shape[-1] // 2)], 1
    )


def shapes(kernels: Tensor) -> Tensor:
    """Four numbers in 2 x 2 pixels: the logarithm of the spread, the two of the elongation, and a zero."""
    axis = torch.arange(WINDOW).float()
    down, across = (at - (kernels * at).sum((2, 3), keepdim=True) for at in (axis[:, None], axis[None]))
    xx, yy, xy = ((kernels * product).sum((1, 2, 3)) for product in (across**2, down**2, across * down))
    total = xx + yy + 0.5
    return torch.stack([total.log() / 2 - 1, (xx - yy) / total, 2 * xy / total, 0 * total], 1).view(-1, 1, 2, 2)


class Questions:
    def __init__(self, model: UNet, records: list[np.void]) -> None:
        self.model, self.records = model, records

    def one(self, random: Random) -> tuple[Array, ...]:
        """A patch with its margin, a kernel, and for every 2 x 2 pixels the answer and its weight, all flipped and turned alike."""
        record, (top, left) = self.records[random.integers(len(self.records))], random.integers((SHOT - SIDE) // 2 - MARGIN + 1, size=2)
        cells = np.s_[top + MARGIN // 2 : top + (MARGIN + SIDE) // 2, left + MARGIN // 2 : left + (MARGIN + SIDE) // 2]
        kernel, fits = question(random, record, np.unique(record["layer"][cells]))
        seen = record["picture"][2 * top : 2 * top + SIDE + 2 * MARGIN, 2 * left : 2 * left + SIDE + 2 * MARGIN]
        down, across, turn = random.choice([1, -1], 3)
        planes = (plane[::down, ::across] for plane in (seen / 255, kernel, fits[record["layer"][cells]], record["weight"][cells] / 255))
        return tuple(plane.T if turn < 0 else plane for plane in planes)

    def __call__(self, random: Random) -> tuple[Tensor, dict[str, float]]:
        batch = zip(*(self.one(random) for _ in range(BATCH)), strict=True)
        seen, kernels, fits, weights = (torch.from_numpy(np.stack(planes)).float()[:, None] for planes in batch)
        odds = self.model.folded(inputs(refocus.periodic(seen, GRID), kernels, np.s_[MARGIN : MARGIN + SIDE, MARGIN : MARGIN + SIDE]))[
            :, :1
        ]
        right = ((odds > 0) == (fits > 0.5)).float().mean().item()
        return functional.binary_cross_entropy_with_logits(odds, fits, weights), {"right": right, "fitting": fits.mean().item()}
