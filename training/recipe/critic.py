"""The critic: from a plainly restored tile, how far the result and the input each are from the truth."""

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from .arrays import Random
from .tiles import COUNTED, ERROR, INPUT_ERROR, NETWORK_CLUES, Tile
from .unet import Level, UNet

LEVELS = [Level(16, 0, 0), Level(32, 1, 0), Level(48, 1, 1), Level(64, 3, 0)]
SIDE, BATCH, BLOCK = 96, 12, 16
LEAST_ERROR = 0.01

# The decision needs the ratio of the two errors more than either.
RATIO_WEIGHT = 4


def network() -> UNet:
    return UNet(len(NETWORK_CLUES), 2, LEVELS)


class Blocks:
    """Its outputs, averaged over a block, are the logarithms of the two mean squared errors there."""

    def __init__(self, model: UNet, examples: list[Tile]) -> None:
        self.model, self.examples = model, examples
        self.chances = np.array([tile.share for tile in examples]) / sum(tile.share for tile in examples)

    def __call__(self, random: Random) -> tuple[Tensor, dict[str, float]]:
        chosen = random.choice(len(self.examples), BATCH, p=self.chances)
        planes = torch.stack([self.examples[index].patch(random, SIDE)[0] for index in chosen])
        truth = (functional.avg_pool2d(planes[:, [ERROR, INPUT_ERROR]].square(), BLOCK) + LEAST_ERROR).log()
        miss = functional.avg_pool2d(self.model(planes[:, NETWORK_CLUES]), BLOCK) - truth

        # A picture's error is ruled by its worst blocks.
        say = functional.avg_pool2d(planes[:, COUNTED, None], BLOCK) ** 8 * (truth.amax(1, keepdim=True) / 3).exp()
        level = (say * functional.smooth_l1_loss(miss, 0 * miss, reduction="none")).sum() / (say.sum() + 1e-3)
        ratio = (say * functional.smooth_l1_loss(miss[:, :1], miss[:, 1:], reduction="none", beta=0.5)).sum() / (say.sum() + 1e-3)
        return level + RATIO_WEIGHT * ratio, {"level": level.item(), "ratio": ratio.item()}
