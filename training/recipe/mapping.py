"""The map: one network that reads each level of a pyramid, from the coarsest, and says what blur it sees in each cell.

`MapNetwork.forward` and `inputs` mirror the product's Mapping folder, with the same constants.
"""

from functools import cache
from typing import BinaryIO

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from . import fields, labels
from .arrays import Array, Random
from .fields import CELL
from .unet import Layer, half_precision, write_filter

LEVELS, WIDTH = 4, 64

# The outputs of a cell. The sizes are classes half an octave apart, in the level's own pixels, and the first holds all shorter ones too.
SMALLEST_SIZE, SIZE_CLASSES = 2, 14
SIZES, KINDS, ELONGATION, DETAIL, OUTPUTS = np.s_[:14], np.s_[14:17], np.s_[17:19], 19, 20

# In pixels: a blur shorter than this is the softness of any lens.
LEAST_BLUR = 4

# As a share of the picture's range of values: contrast fainter than this is not raised further. It is measured this many pixels each way.
FAINTEST_CONTRAST, CONTRAST_REACH = 0.002, 3

# Keeps a picture of one value from dividing by zero.
LEAST_RANGE = 1e-6

# Training sees the coarsest level whole, and of each finer one a square of this many cells inside the one before.
CROP_CELLS, BATCH = 12, 16
LEVEL_WEIGHTS = (1, 0.6, 0.4, 0.25)
KIND_WEIGHT, ELONGATION_WEIGHT, DETAIL_WEIGHT, SHARPNESS_WEIGHT = 0.5, 1.5, 0.7, 1


class MapNetwork(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.encoder = nn.ModuleList([nn.Conv2d(12, 32, 3, padding=1), nn.Conv2d(32, 48, 2, 2), Layer(48), nn.Conv2d(48, WIDTH, 2, 2)])
        for index in (0, 1, 3):
            nn.init.kaiming_normal_(self.encoder[index].weight)
        self.own = Layer(WIDTH)
        self.handed_down = nn.Conv2d(WIDTH, WIDTH, 3, padding=1)
        self.joint = nn.Sequential(Layer(WIDTH), Layer(WIDTH), Layer(WIDTH))
        self.head = nn.Conv2d(WIDTH, OUTPUTS, 3, padding=1)
        self.head.weight.data *= 0.1
        self.to(memory_format=torch.channels_last)

    def forward(self, planes: Tensor, coarser: Tensor | None) -> tuple[Tensor, Tensor]:
        """From one level's inputs and what the coarser level handed down: its outputs, and what it hands down."""
        features = functional.pixel_unshuffle(planes, 2).contiguous(memory_format=torch.channels_last)
        for layer in self.encoder:
            features = layer(features) if isinstance(layer, Layer) else functional.relu_(layer(features))
        features = self.own(features)
        if coarser is not None:
            features = features + functional.interpolate(coarser, scale_factor=2)
        features = self.joint(features)
        return self.head(features), self.handed_down(features)

    def whole(self, picture: Array) -> Tensor:
        """The finest level's outputs, for a grey picture whose sides are multiples of 64."""
        handed_down, pyramid = None, Pyramid(picture)
        for level in reversed(pyramid.levels):
            outputs, handed_down = self(inputs(torch.from_numpy(pyramid.normalised(level))[None, None]), handed_down)
        return outputs

    def write(self, file: BinaryIO) -> None:
        for layer in (*self.encoder, self.own, *self.joint, self.head, self.handed_down):
            write_filter(file, layer.weight, layer.bias)


class Pyramid:
    """The finest level first. The range of values is that of the third, where noise and specks have little say."""

    def __init__(self, picture: Array) -> None:
        self.levels = [picture]
        while len(self.levels) < LEVELS:
            rows = np.add(self.levels[-1][::2], self.levels[-1][1::2], dtype=np.float32)
            self.levels.append((rows[:, ::2] + rows[:, 1::2]) / 4)
        self.low, self.range = self.levels[2].min(), np.ptp(self.levels[2])

    def normalised(self, values: Array) -> Array:
        return (values.astype(np.float32) - self.low) / max(self.range, np.float32(LEAST_RANGE))


def inputs(level: Tensor) -> Tensor:
    """The finest detail over its local contrast, that contrast, and the brightness."""
    detail = level - box_mean(level, 1)
    contrast = (box_mean(detail.square(), CONTRAST_REACH) + FAINTEST_CONTRAST**2).sqrt()
    return torch.cat([detail / contrast, contrast.log() / 2 + 2, 2 * level.clamp(-1, 2) - 1], 1)


def box_mean(planes: Tensor, reach: int) -> Tensor:
    return box_matrix(planes.shape[-2], reach) @ planes @ box_matrix(planes.shape[-1], reach).T


@cache
def box_matrix(side: int, reach: int) -> Tensor:
    """Edges repeat. On small planes a product of matrices is far quicker than a convolution of one channel."""
    neighbours = (torch.arange(side)[:, None] + torch.arange(-reach, reach + 1)).clamp(0, side - 1)
    return functional.one_hot(neighbours, side).float().mean(1)


def size_class(size: Tensor) -> Tensor:
    return (2 * (size.clamp(min=SMALLEST_SIZE) / SMALLEST_SIZE).log2()).clamp(max=SIZE_CLASSES - 1)


def chance_of_blur(size_chances: Tensor) -> Tensor:
    """The class that is centred on LEAST_BLUR counts half."""
    boundary = round(float(size_class(torch.tensor(LEAST_BLUR))))
    return size_chances[:, boundary + 1 :].sum(1) + size_chances[:, boundary] / 2


def losses(outputs: Tensor, truth: Tensor, level: int) -> dict[str, Tensor]:
    """`truth` has the planes of `labels.label`, at this level's cells."""
    size, weight = truth[:, fields.SIZE] / 2**level, truth[:, labels.WEIGHT]
    wanted = functional.relu(1 - (size_class(size)[:, None] - torch.arange(SIZE_CLASSES)[:, None, None]).abs())
    sizes, blurred_weight = outputs[:, SIZES].log_softmax(1), weight * (size > LEAST_BLUR)
    blurred = chance_of_blur(sizes.exp()).clamp(1e-5, 1 - 1e-5)
    cell_losses = {
        "size": -weight * (wanted * sizes).sum(1),
        "sharpness": weight * functional.binary_cross_entropy(blurred, chance_of_blur(wanted).clamp(0, 1), reduction="none"),
        "kind": blurred_weight * functional.cross_entropy(outputs[:, KINDS], truth[:, fields.KIND].long(), reduction="none"),
        "elongation": blurred_weight * (outputs[:, ELONGATION] - truth[:, fields.ELONGATION]).square().sum(1),
        "detail": truth[:, labels.DETAIL_KNOWN]
        * functional.binary_cross_entropy_with_logits(outputs[:, DETAIL], truth[:, labels.DETAIL], reduction="none"),
    }
    return {name: values.mean() for name, values in cell_losses.items()}


class Turned:
    """A shot and its labels, flipped and transposed alike."""

    def __init__(self, random: Random, record: np.void) -> None:
        self.pyramid, self.truth = Pyramid(record["picture"]), record["labels"]
        self.down, self.across, self.transposed = random.choice([1, -1], 3)

    def square(self, planes: Array, corner: Array, side: int) -> Array:
        view = (planes.swapaxes(-1, -2) if self.transposed < 0 else planes)[..., :: self.down, :: self.across]
        return view[..., corner[0] : corner[0] + side, corner[1] : corner[1] + side]

    def values(self, level: int, corner: Array, side: int) -> Array:
        return self.pyramid.normalised(self.square(self.pyramid.levels[level], CELL * corner, CELL * side))

    def labels(self, level: int, corner: Array, side: int) -> Array:
        """Those of the middle of each of the level's cells."""
        step = 2**level
        truth = self.square(self.truth, step * corner, step * side)[:, step // 2 :: step, step // 2 :: step].astype(np.float32)
        truth[fields.ELONGATION] *= np.array([self.transposed, self.down * self.across])[:, None, None]
        return truth


class Crops:
    def __init__(self, model: MapNetwork, records: list[np.void]) -> None:
        self.model, self.records = model, records

    def __call__(self, random: Random) -> tuple[Tensor, dict[str, float]]:
        shots = [Turned(random, self.records[index]) for index in random.integers(len(self.records), size=BATCH)]
        handed_down, corner, side, total = None, np.zeros(2, int), labels.SIDE // CELL >> LEVELS - 1, torch.zeros(())
        for level in reversed(range(LEVELS)):
            if handed_down is not None:
                down, across = random.integers(side - CROP_CELLS // 2 + 1, size=2)
                handed_down = handed_down[..., down : down + CROP_CELLS // 2, across : across + CROP_CELLS // 2]
                corner, side = 2 * (corner + [down, across]), CROP_CELLS
            planes = inputs(torch.from_numpy(np.stack([shot.values(level, corner, side) for shot in shots]))[:, None])
            with half_precision():
                outputs, handed_down = self.model(planes, handed_down)
            parts = losses(outputs.float(), torch.from_numpy(np.stack([shot.labels(level, corner, side) for shot in shots])), level)
            weighted = SHARPNESS_WEIGHT * parts["sharpness"] + KIND_WEIGHT * parts["kind"] + DETAIL_WEIGHT * parts["detail"]
            total = total + LEVEL_WEIGHTS[level] * (parts["size"] + ELONGATION_WEIGHT * parts["elongation"] + weighted)
        return total, {name: value.item() for name, value in parts.items()}
