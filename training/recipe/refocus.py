"""Defocus that varies. One network compares deconvolutions by twelve discs, and names the radius at each place. A second mends the
deconvolutions near that radius. `Refocus` mirrors the product's Focus folder, with the same constants.
"""

from functools import cache

import numpy as np
import torch
from torch import Tensor, nn
from torch.fft import irfft2, rfft2
from torch.nn import functional

from . import appraisal, depths, smoothing, spectra
from .arrays import OPPONENT, Array, Random
from .mapping import box_mean
from .unet import Level, UNet

RADIUS_LEVELS = [Level(32, 0, 0), Level(48, 1, 1), Level(64, 1, 1), Level(64, 2, 0)]
MENDING_LEVELS = [Level(48, 1, 1), Level(64, 1, 1), Level(64, 2, 0)]

# Step 0 is no blur, and step 1 the first radius, in pixels. Each further one is larger by this ratio.
DISCS, FIRST_RADIUS, RADIUS_RATIO = 12, 1.2, 1.22

# The first network's outputs for every 2 x 2 pixels: the log odds of each step, and of there being print.
STEPS, PRINT = np.s_[: DISCS + 1], np.s_[DISCS + 1 : DISCS + 2]

# The Wiener filters' ridge for each unit of roughness, and the width of a disc's rim in pixels and in radii.
RIDGE, RIM, RIM_IN_RADII = 0.005, 1, 0.1

# Deconvolution takes place in the square of stored values plus this, which is near enough to linear light.
BLACK_LEVEL = 0.1

FAINTEST_CONTRAST, CONTRAST_REACH, DETAIL_REACH = 0.004, 7, 2
COLOUR_GAIN, DETAIL_GAIN = 4, 8

# The radius is kept for cells of this side, in pixels.
CELL = 4

# Each of the three deconvolutions starts with this share in the result.
FIRST_SHARE = 0.2

# A patch, what is seen around it, and the transform that holds that.
SIDE, MARGIN, GRID, BATCH = 96, 24, 160, 8

# A patch's squared error counts against itself, plus this share of its input's, plus this least error.
INPUT_SHARE, LEAST_ERROR = 0.15, 0.007**2
COLOUR_WEIGHT, RADIUS_WEIGHT, APPRAISAL_WEIGHT, SMOOTHED_SHARE = 0.5, 0.3, 0.04, 0.1


@cache
def wiener_filters(grid: int) -> Tensor:
    radii = (FIRST_RADIUS * RADIUS_RATIO ** torch.arange(DISCS)).view(-1, 1, 1)
    axis = torch.fft.fftfreq(grid) * grid
    discs = ((radii - torch.hypot(axis[:, None], axis)) / (RIM + RIM_IN_RADII * radii) + 0.5).clamp(0, 1)
    passed = rfft2(discs / discs.sum((1, 2), keepdim=True)).real
    return passed / (passed**2 + RIDGE * spectra.laplacian(grid))


def changes(periodic: Tensor, inside: tuple[slice, slice]) -> Tensor:
    """What each deconvolution adds to the brightness."""
    spectrum = torch.view_as_real(rfft2((periodic + BLACK_LEVEL) ** 2))
    light = irfft2(torch.view_as_complex(spectrum * wiener_filters(periodic.shape[-1])[..., None]))[..., inside[0], inside[1]]
    return light.clamp(BLACK_LEVEL**2, (1 + BLACK_LEVEL) ** 2).sqrt() - (periodic[..., inside[0], inside[1]] + BLACK_LEVEL)


def step_of(radius: Tensor) -> Tensor:
    larger = 1 + (radius.clamp(min=FIRST_RADIUS) / FIRST_RADIUS).log() / np.log(RADIUS_RATIO)
    return torch.where(radius < FIRST_RADIUS, (2 * radius / FIRST_RADIUS - 1).clamp(min=0), larger.clamp(max=DISCS))


class Refocus(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.radius = UNet(DISCS + 3, 4, RADIUS_LEVELS)
        self.mending = UNet(9, 8, MENDING_LEVELS)

    def forward(self, picture: Tensor, bank: Tensor, softness: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """From opponent colours and their `changes`: the first network's outputs, the correction, and its appraisal."""
        brightness = picture[:, :1]
        detail = brightness - box_mean(brightness, DETAIL_REACH)
        contrast = (box_mean(detail.square(), CONTRAST_REACH) + FAINTEST_CONTRAST**2).sqrt()
        planes = torch.cat([bank / (4 * contrast), detail / contrast, contrast.log() / 2 + 2, 2 * brightness - 1], 1)
        odds = self.radius.folded(planes)

        # Squaring the chances favours the likeliest step over a mean of distant ones.
        steps = ((2 * odds[:, STEPS].detach()).softmax(1) * torch.arange(DISCS + 1).view(-1, 1, 1)).sum(1, keepdim=True)
        steps = functional.interpolate(functional.avg_pool2d(steps, CELL // 2), scale_factor=CELL, mode="bilinear")
        near, bank = (steps + torch.tensor([-1, 0, 1]).view(-1, 1, 1)).clamp(0, DISCS - 1e-3), functional.pad(bank, (0, 0, 0, 0, 1, 0))
        near = torch.lerp(bank.gather(1, near.long()), bank.gather(1, near.long() + 1), near.frac())
        planes = torch.cat(
            [
                *(DETAIL_GAIN * near, 2 * DETAIL_GAIN * detail, 2 * brightness - 1, COLOUR_GAIN * picture[:, 1:]),
                *(2 * steps / DISCS - 1, softness.view(-1, 1, 1, 1).expand_as(steps)),
            ],
            1,
        )
        shares, added, colours, errors = self.mending(planes).split([3, 1, 2, 2], 1)
        added = ((FIRST_SHARE + shares) * near).sum(1, keepdim=True) + added / DETAIL_GAIN
        return odds, torch.cat([added, colours / (2 * DETAIL_GAIN)], 1), errors


def periodic(values: Tensor, side: int) -> Tensor:
    """Blends each edge into the opposite one."""
    for _ in range(2):
        ramp = torch.linspace(0, 1, side - values.shape[-1] + 2)[1:-1]
        values = torch.cat([values, torch.lerp(values[..., -1:], values[..., :1], ramp)], -1).transpose(-1, -2)
    return values


def patch(random: Random, record: np.void) -> tuple[Array, Array]:
    """Flipped and turned: the picture with its margin, which is mirrored beyond its frame, and the planes of the truth without."""
    mirrored, room = np.pad(np.arange(depths.SIDE), MARGIN, "symmetric"), depths.SIDE - SIDE
    starts = random.integers(-MARGIN // 2, room + MARGIN // 2, 2).clip(0, room)
    rows, columns = (mirrored[start : start + SIDE + 2 * MARGIN][:: random.choice([1, -1])] for start in starts)
    inner = np.s_[MARGIN:-MARGIN]
    picture = record["picture"].take(rows, 0).take(columns, 1)
    truth = np.dstack([record[name].take(rows[inner], 0).take(columns[inner], 1) for name in ("sharp", "radius", "weight", "print")])
    order = (2, 0, 1) if random.random() < 0.5 else (2, 1, 0)
    return picture.transpose(order), truth.transpose(order)


def opponent(samples: Tensor) -> Tensor:
    return torch.einsum("oc,bchw->bohw", torch.from_numpy(OPPONENT) / 255, samples)


class Patches:
    def __init__(self, model: Refocus, records: list[np.void]) -> None:
        self.model, self.records = model, records

    def __call__(self, random: Random) -> tuple[Tensor, dict[str, float]]:
        patches = [patch(random, self.records[index]) for index in random.integers(len(self.records), size=BATCH)]
        seen, truth = (torch.from_numpy(np.stack(planes)).float() for planes in zip(*patches, strict=True))
        seen, sharp, radius, weight = opponent(seen), opponent(truth[:, :3]), truth[:, 3:4] / depths.RADIUS_STEPS, truth[:, 4:5] / 255
        inside = np.s_[MARGIN : MARGIN + SIDE, MARGIN : MARGIN + SIDE]
        picture, steps = seen[..., inside[0], inside[1]], step_of(radius)
        softness = torch.from_numpy(random.uniform(-1, 1, BATCH) * (random.random(BATCH) < SMOOTHED_SHARE)).float()
        wanted = sharp - picture
        wanted[:, :1] += steps.clamp(max=1) * smoothing.change(sharp[:, :1], softness)
        odds, correction, errors = self.model(picture, changes(periodic(seen[:, :1], GRID), inside), softness)

        before, after = ((weight * miss.square()).mean((2, 3)) for miss in (wanted, wanted - correction))
        loss = (after[:, 0] + COLOUR_WEIGHT * after[:, 1:].sum(1) + INPUT_SHARE * before[:, 0] + LEAST_ERROR).log().mean()

        # Where the twin is plain, the radius cannot be known and does not matter.
        busy = box_mean((sharp[:, :1] - box_mean(sharp[:, :1], 2)).square(), 6)
        counted = (weight * (0.1 + busy / (busy + 0.01**2)))[..., ::2, ::2]
        classes = functional.relu(1 - (steps[..., ::2, ::2] - torch.arange(DISCS + 1).view(-1, 1, 1)).abs())
        radius_loss = -(counted * classes * odds[:, STEPS].log_softmax(1)).sum(1).mean()
        print_loss = functional.binary_cross_entropy_with_logits(odds[:, PRINT], truth[:, 5:, ::2, ::2], counted)
        appraised, ratio = appraisal.loss(errors, torch.cat([wanted[:, :1], (wanted - correction)[:, :1]], 1), weight)
        gains = 10 * ((before + 1e-5) / (after + 1e-5)).log10().mean(0)
        figures = {
            "brightness": gains[0].item(),
            "colour": gains[1:].mean().item(),
            "radius": radius_loss.item(),
            "print": print_loss.item(),
            "ratio": ratio,
        }
        return loss + RADIUS_WEIGHT * (radius_loss + print_loss) + APPRAISAL_WEIGHT * appraised, figures
