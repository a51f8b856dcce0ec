"""The finish: two networks that correct a plainly restored tile. `Finish.forward` mirrors the product's LearnedFinish."""

import numpy as np
import torch
from torch import Tensor, nn
from torch.fft import irfft2, rfft2

from . import spectra
from .arrays import Random
from .tiles import BLUE, BRIGHTNESS, CHANGE, CHANGE_GAIN, COUNTED, DETAIL_GAIN, ERROR, NETWORK_CLUES, SETTING, UNEXPLAINED, Tile
from .unet import Level, UNet

DRAFT_LEVELS = [Level(32, 0, 1), Level(48, 1, 1), Level(64, 1, 1), Level(64, 2, 0)]
FINAL_LEVELS = [Level(32, 1, 1), Level(48, 2, 1), Level(64, 2, 0)]
SIDE, GRID, BATCH = 96, 192, 8
FALLBACK_BIAS = -3

# The product's Wiener filter.
RIDGE_PER_VARIANCE, FLAT_RIDGE = 60, 1

# A patch's error counts against itself plus this share of its tile's, so that easy and hard pictures count alike, but plain sky does not.
TILE_SHARE, LEAST_ERROR, COLOUR_WEIGHT = 0.5, 0.004, 0.5

# Tiles that gained less than this, in decibels, will seldom be restored in earnest, and are taken this much less often.
LEAST_GAIN, FAILED_SHARE = 0.3, 0.15


class Finish(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.draft = UNet(len(NETWORK_CLUES), 4, DRAFT_LEVELS)
        self.final = UNet(9, 4, FINAL_LEVELS)

    def forward(self, clues: Tensor, resolved: Tensor) -> tuple[Tensor, Tensor]:
        """The drafted and the final correction, times DETAIL_GAIN."""
        side, grid = clues.shape[-1], resolved.shape[-2]
        draft = self.draft(clues[:, NETWORK_CLUES])
        answer = clues[:, UNEXPLAINED, None] - irfft2(resolved * rfft2(draft[:, :1], (grid, grid)))[..., :side, :side]
        drafted = clues[:, BRIGHTNESS, None] + 2 / DETAIL_GAIN * draft[:, :1]
        final = self.final(torch.cat([drafted, clues[:, BLUE : BLUE + 2], answer, draft, clues[:, SETTING, None]], 1))
        brightness, colours, odds = final.split([1, 2, 1], 1)
        correction, fallback = torch.cat([draft[:, :1] + brightness, colours], 1), clues[:, CHANGE : CHANGE + 3] * DETAIL_GAIN / CHANGE_GAIN
        return draft[:, :1], torch.lerp(correction, fallback, (odds + FALLBACK_BIAS).sigmoid())


def resolved_by(kernel: Tensor, noise: float, grid: int) -> Tensor:
    passed = spectra.power(rfft2(kernel, (grid, grid)))
    return passed / (passed + RIDGE_PER_VARIANCE * noise**2 * (spectra.laplacian(grid) + FLAT_RIDGE))


class Patches:
    def __init__(self, model: Finish, examples: list[Tile]) -> None:
        self.model, self.examples = model, [tile for tile in examples if tile.is_chosen]
        chances = np.array([tile.share * (1 if tile.gain > LEAST_GAIN else FAILED_SHARE) for tile in self.examples])
        self.chances = chances / chances.sum()

    def __call__(self, random: Random) -> tuple[Tensor, dict[str, float]]:
        chosen = [self.examples[index] for index in random.choice(len(self.examples), BATCH, p=self.chances)]
        patches = [tile.patch(random, SIDE) for tile in chosen]
        planes = torch.stack([planes for planes, _ in patches])
        resolved = torch.stack([resolved_by(kernel, tile.noise, GRID) for tile, (_, kernel) in zip(chosen, patches, strict=True)])
        draft, final = self.model(planes, resolved)
        counted, wanted = planes[:, COUNTED, None], planes[:, ERROR : ERROR + 3]
        floor = TILE_SHARE * torch.tensor([tile.error for tile in chosen]) + LEAST_ERROR

        def squares(errors: Tensor) -> Tensor:
            return (counted * errors.square()).sum((2, 3)) / (counted.sum((2, 3)) + 1)

        before, drafted, after = squares(wanted), squares(wanted[:, :1] - draft), squares(wanted - final)
        loss = (after[:, 0] + COLOUR_WEIGHT * after[:, 1:].sum(1) + floor).log() + 0.2 * (drafted[:, 0] + floor).log()
        gains = 10 * ((before + 1e-3) / (after + 1e-3)).log10().mean(0)
        draft_gain = 10 * ((before[:, 0] + 1e-3) / (drafted[:, 0] + 1e-3)).log10().mean()
        return loss.mean(), {"brightness": gains[0].item(), "colour": gains[1:].mean().item(), "draft": draft_gain.item()}
