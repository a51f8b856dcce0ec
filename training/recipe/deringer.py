"""The deringer: a network that sees far, and takes out the ringing and the ghosts that the restorer leaves where its kernel is wrong.

`Deringer.forward` mirrors the product's Deringer. Its tiles are those of tiles.py, with the learned result in place of the plain one.
"""

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from .arrays import Random
from .restorer import COLOUR_WEIGHT, cost_of_stains, error_floors, wanted_change, with_fallback
from .tiles import (
    CHANGE,
    CHANGE_GAIN,
    CLUES,
    CORRECTION,
    COUNTED,
    DETAIL_GAIN,
    ERROR,
    INPUT_ERROR,
    LOOSENESS,
    RINGING,
    SETTINGS,
    Pool,
    Tile,
)
from .unet import Level, UNet

LEVELS = [Level(16, 0, 1), Level(32, 1, 1), Level(48, 1, 1), Level(64, 1, 1), Level(64, 2, 0)]
SIDE, BATCH = 160, 4
NETWORK_CLUES = [*range(CLUES), *SETTINGS]

# Squared error alone is content with half a ghost, which hardly adds to it but is plain to see. So harm costs this much besides.
HARM_WEIGHT = 7

# A block of this side is harmed by its squared error beyond this many times the input's.
HARM_BLOCK, HARM_FACTOR = 8, 1.5

# Harm is measured against the input's error around the block, which hides it, plus these. They are the squares of about 2 grey
# levels and of 1 over two pixels, times DETAIL_GAIN.
LEAST_HIDING, LEAST_HIDING_SLOPE = 0.02, 0.005

# A slight softening of everything pays in the simulation, and loses in other photographs. So a change has to pay even if its correlation
# with the error is this much less than it is here.
DOUBTED_CORRELATION = 0.22

# The judge turns most failures away, and a network that meets many learns to doubt a good kernel too. So a tile is taken at these rates
# for these gains, in decibels.
GAINS, RATES = (0, 2, 7), (0.15, 1, 2.5)

# A line is trusted for what it does to most of a picture, and is then removed from a corner where it fails too. So a tile whose kernel is
# a fitted shape is taken at least at this rate.
LEAST_SHAPE_RATE = 0.8

# Most tiles have no harm, and teach little. The rates are multiplied by these, for these amounts of it.
HARMS, HARM_RATES = (0, 0.6), (1, 3)


class Deringer(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.network = UNet(len(NETWORK_CLUES), 8, LEVELS)

    def forward(self, clues: Tensor) -> Tensor:
        """The change to each channel, times DETAIL_GAIN."""
        added, colours, correction_share, ringing_share, odds, _ = self.network(clues[:, NETWORK_CLUES]).split([1, 2, 1, 1, 2, 1], 1)
        brightness = added + correction_share * clues[:, CORRECTION, None] + ringing_share * clues[:, RINGING, None]
        return with_fallback(torch.cat([brightness, colours], 1), clues, odds[:, [0, 1, 1]])


def blocks(planes: Tensor, errors: Tensor) -> Tensor:
    """The mean square of each channel in each block, scaled so that the mean over the blocks is that over the pixels that count."""
    counted = planes[:, COUNTED, None]
    return functional.avg_pool2d(counted * errors.square(), HARM_BLOCK) / counted_share(planes)


def counted_share(planes: Tensor) -> Tensor:
    return planes[:, COUNTED, None].mean((2, 3), keepdim=True) + 1e-4


def with_colour(errors: Tensor) -> Tensor:
    return errors[:, :1] + COLOUR_WEIGHT * errors[:, 1:].sum(1, keepdim=True)


def slope_blocks(planes: Tensor, errors: Tensor) -> Tensor:
    """As `blocks`, for the slopes of the errors at half size."""
    counted, halved = functional.avg_pool2d(planes[:, COUNTED, None], 2), functional.avg_pool2d(errors, 2)
    across, down = halved.diff(dim=3, append=halved[..., -1:]), halved.diff(dim=2, append=halved[..., -1:, :])
    return functional.avg_pool2d(counted * (across.square() + down.square()), HARM_BLOCK // 2) / counted_share(planes)


def harm(planes: Tensor, errors: Tensor) -> Tensor:
    """For each of a batch, from the errors of a result.

    Beside an edge the input's blur has a large error, which would excuse a ghost. But that error is smooth, so slopes are compared too.
    """
    colours = planes[:, ERROR + 1 : ERROR + 3] - planes[:, CHANGE + 1 : CHANGE + 3] * DETAIL_GAIN / CHANGE_GAIN
    input_errors, total = torch.cat([planes[:, INPUT_ERROR, None], colours], 1), torch.zeros(len(planes))
    for measure, least in ((blocks, LEAST_HIDING), (slope_blocks, LEAST_HIDING_SLOPE)):
        of_input, of_result = with_colour(measure(planes, input_errors)), with_colour(measure(planes, errors))
        hiding = counted_share(planes) * functional.avg_pool2d(of_input, 3, stride=1, padding=1, count_include_pad=False) + least
        total = total + ((of_result - HARM_FACTOR * of_input).relu() / hiding).mean((1, 2, 3))
    return total


def rate(tile: Tile) -> float:
    planes = torch.from_numpy(tile.planes[None]).float()
    for_gain = max(float(np.interp(tile.gain, GAINS, RATES)), LEAST_SHAPE_RATE if tile.settings[LOOSENESS] == -1 else 0)
    return for_gain * float(np.interp(harm(planes, planes[:, ERROR : ERROR + 3]).item(), HARMS, HARM_RATES))


class Patches:
    def __init__(self, model: Deringer, examples: list[Tile]) -> None:
        self.model, self.pool = model, Pool(examples, rate)

    def __call__(self, random: Random) -> tuple[Tensor, dict[str, float]]:
        chosen = self.pool.draw(random, BATCH)
        planes = torch.stack([tile.patch(random, SIDE)[0] for tile in chosen])
        wanted, change = wanted_change(planes), self.model(planes)
        missed = wanted - change
        before, after, harmed = blocks(planes, wanted), blocks(planes, missed), harm(planes, missed)

        risk = 2 * DOUBTED_CORRELATION * (blocks(planes, change[:, :1]) * before[:, :1] + 1e-8).sqrt()
        floor = error_floors(chosen)
        loss = ((with_colour(after) + risk).mean((1, 2, 3)) + cost_of_stains(planes, missed) + floor).log() + HARM_WEIGHT * harmed.log1p()

        gains = 10 * ((before.mean((2, 3)) + 1e-3) / (after.mean((2, 3)) + 1e-3)).log10()
        figures = {"brightness": gains[:, 0], "colour": gains[:, 1:], "harm": harmed, "harm_before": harm(planes, wanted)}
        return loss.mean(), {name: values.mean().item() for name, values in figures.items()}
