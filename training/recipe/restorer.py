"""The learned restorer: a network, a step of the data term, and a second network, trained through from a plainly restored tile.

`Restorer.forward` mirrors the product's LearnedRestorer, with the same constants.
"""

import numpy as np
import torch
from torch import Tensor, nn
from torch.fft import irfft2, rfft2
from torch.nn import functional

from . import appraisal, smoothing, spectra
from .arrays import Random
from .tiles import (
    BLUE,
    BRIGHTNESS,
    CHANGE,
    CHANGE_GAIN,
    COUNTED,
    DETAIL_GAIN,
    ERROR,
    INPUT_ERROR,
    NETWORK_CLUES,
    RINGING,
    SETTINGS,
    SOFTNESS,
    UNEXPLAINED,
    Pool,
    Tile,
)
from .unet import Level, UNet

DRAFT_LEVELS = [Level(32, 0, 1), Level(48, 1, 1), Level(64, 1, 1), Level(64, 2, 0)]
FINAL_LEVELS = [Level(32, 1, 1), Level(48, 1, 1), Level(64, 1, 1), Level(64, 1, 0)]
SIDE, GRID, BATCH = 96, 160, 8

# The log odds of falling back to the input are this many times an output, plus this.
FALLBACK_GAIN, FALLBACK_BIAS = 2, -3.5

# The product's Wiener filter.
RIDGE_PER_VARIANCE, FLAT_RIDGE = 60, 1

# A patch's error counts against itself plus this share of its tile's, so that easy and hard pictures count alike, but plain sky does not.
TILE_SHARE, LEAST_ERROR = 0.3, 0.004
COLOUR_WEIGHT, DRAFT_WEIGHT, APPRAISAL_WEIGHT = 0.5, 0.15, 0.06

# A change to the mean of a block this large shows as a stain on a sky, or as a seam between tiles, and costs this much besides.
SHADING_BLOCK, SHADING_WEIGHT = 32, 4

# The judge turns most failures away, and a network that meets many learns to doubt a good kernel too. So a tile is taken the more often
# the more it gained, from the first of these rates at the first gain, in decibels, to the second at the second.
GAINS, RATES = (0.3, 7), (0.2, 2)


class Restorer(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.draft = UNet(len(NETWORK_CLUES), 8, DRAFT_LEVELS)
        self.final = UNet(11, 8, FINAL_LEVELS)

    def forward(self, clues: Tensor, resolved: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """The drafted and the final correction, times DETAIL_GAIN, and the appraisal of the input, the result and the plain result."""
        side, grid, unexplained = clues.shape[-1], resolved.shape[-2], clues[:, UNEXPLAINED, None]
        added, unexplained_share, ringing_share, notes = self.draft(clues[:, NETWORK_CLUES]).split([1, 1, 1, 5], 1)
        draft = added + unexplained_share * unexplained + ringing_share * clues[:, RINGING, None]
        answer = unexplained - irfft2(resolved * rfft2(draft, (grid, grid)))[..., :side, :side]
        drafted = clues[:, BRIGHTNESS, None] + 2 / DETAIL_GAIN * draft
        final = self.final(torch.cat([drafted, clues[:, BLUE : BLUE + 2], answer, draft, notes, clues[:, CHANGE, None]], 1))
        added, colours, answer_share, odds, errors = final.split([1, 2, 1, 1, 3], 1)
        correction = torch.cat([draft + added + answer_share * answer, colours], 1)
        return draft, with_fallback(correction, clues, odds), errors


def with_fallback(correction: Tensor, clues: Tensor, odds: Tensor) -> Tensor:
    """Mixes a correction with the way back to the input, as the product's Fallback does."""
    to_input = clues[:, CHANGE : CHANGE + 3] * DETAIL_GAIN / CHANGE_GAIN
    return torch.lerp(correction, to_input, (FALLBACK_GAIN * odds + FALLBACK_BIAS).sigmoid())


def resolved_by(kernel: Tensor, noise: float, grid: int) -> Tensor:
    passed = spectra.power(rfft2(kernel, (grid, grid)))
    return passed / (passed + RIDGE_PER_VARIANCE * noise**2 * (spectra.laplacian(grid) + FLAT_RIDGE))


def softness_of(planes: Tensor) -> Tensor:
    return planes[:, SETTINGS[SOFTNESS // 4], SOFTNESS % 4 // 2, SOFTNESS % 2]


def wanted_change(planes: Tensor) -> Tensor:
    """From a batch's results to their truths, as soft or as crisp as the user asked, times DETAIL_GAIN."""
    wanted = planes[:, ERROR : ERROR + 3].clone()
    wanted[:, :1] += smoothing.change(DETAIL_GAIN / 2 * planes[:, BRIGHTNESS, None] + wanted[:, :1], softness_of(planes))
    return wanted


def error_floors(tiles: list[Tile]) -> Tensor:
    return TILE_SHARE * torch.tensor([tile.error for tile in tiles]) + LEAST_ERROR


def cost_of_stains(planes: Tensor, missed: Tensor) -> Tensor:
    return SHADING_WEIGHT * functional.avg_pool2d(planes[:, COUNTED, None] * missed, SHADING_BLOCK).square().mean((2, 3)).sum(1)


def rate(tile: Tile) -> float:
    return float(np.interp(tile.gain, GAINS, RATES))


class Patches:
    def __init__(self, model: Restorer, examples: list[Tile]) -> None:
        self.model, self.pool = model, Pool(examples, rate)

    def __call__(self, random: Random) -> tuple[Tensor, dict[str, float]]:
        chosen = self.pool.draw(random, BATCH)
        patches = [tile.patch(random, SIDE) for tile in chosen]
        planes = torch.stack([planes for planes, _ in patches])
        resolved = torch.stack([resolved_by(kernel, tile.noise, GRID) for tile, (_, kernel) in zip(chosen, patches, strict=True)])
        draft, final, errors = self.model(planes, resolved)

        counted, wanted = planes[:, COUNTED, None], wanted_change(planes)
        floor = error_floors(chosen)

        def squares(misses: Tensor) -> Tensor:
            return (counted * misses.square()).sum((2, 3)) / (counted.sum((2, 3)) + 1)

        missed = wanted - final
        before, drafted, after = squares(wanted), squares(wanted[:, :1] - draft), squares(missed)
        loss = (after[:, 0] + COLOUR_WEIGHT * after[:, 1:].sum(1) + cost_of_stains(planes, missed) + floor).log()
        loss = loss + DRAFT_WEIGHT * (drafted[:, 0] + floor).log()
        misses = torch.cat([planes[:, INPUT_ERROR, None], missed[:, :1], wanted[:, :1]], 1) / DETAIL_GAIN

        # The appraisal is what tells the judge of a failure, so there the rare tiles count the more.
        stress = (softness_of(planes) == 0) / torch.tensor([rate(tile) for tile in chosen])
        appraised, ratio = appraisal.loss(errors, misses, counted, stress.view(-1, 1, 1, 1))
        gains = 10 * ((before + 1e-3) / (after + 1e-3)).log10()
        helped = torch.tensor([tile.gain > GAINS[0] for tile in chosen])
        figures = {"brightness": gains[helped, 0].mean().item(), "colour": gains[:, 1:].mean().item(), "ratio": ratio}
        return loss.mean() + APPRAISAL_WEIGHT * appraised, figures
