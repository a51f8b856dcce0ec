"""A restoring network also appraises its own work: it estimates how far the input and the result each are from the truth."""

from torch import Tensor
from torch.nn import functional

# The outputs, averaged over a block of this side, are the logarithms of the mean squared errors there.
BLOCK = 16

# Errors are multiplied by this gain, and this least square is added to them.
ERROR_GAIN, LEAST_ERROR = 16, 0.01

# The judge needs the ratio of two errors more than either.
RATIO_WEIGHT = 4


def loss(logarithms: Tensor, errors: Tensor, counted: Tensor, stress: Tensor | float = 1) -> tuple[Tensor, float]:
    """The loss, and how far off the ratios are. The first plane is for the input, and the others are for results."""
    truth = (functional.avg_pool2d((ERROR_GAIN * errors.detach()).square(), BLOCK) + LEAST_ERROR).log()
    miss = functional.avg_pool2d(logarithms, BLOCK) - truth

    # A picture's error is ruled by its worst blocks.
    weights = stress * functional.avg_pool2d(counted, BLOCK) ** 4 * (truth.amax(1, keepdim=True) / 3).exp()
    weights = weights / (weights.sum() + 1e-3)
    apart = miss[:, 1:] - miss[:, :1]
    level = (weights * functional.smooth_l1_loss(miss, 0 * miss, reduction="none")).mean(1).sum()
    ratio = (weights * functional.smooth_l1_loss(apart, 0 * apart, reduction="none", beta=0.5)).mean(1).sum()
    return level + RATIO_WEIGHT * ratio, ratio.item()
