"""What the user's `smoothing` asks of a network: the truth itself at 1, a softer picture above that, and a crisper one below."""

import torch
from torch import Tensor
from torch.nn import functional

from . import blurs

# In pixels: the softest result is the truth under a Gaussian of this deviation.
SOFTEST_SIGMA = 1.5

# The crispest has this share of the truth's finest detail added to it.
CRISPEST_SHARE = 0.5


def softness(smoothing: Tensor) -> Tensor:
    """From -1 to 1, and 0 at a smoothing of 1. The networks are told this, as the product's Restoration/Softness."""
    return (smoothing**2 - 1) / (smoothing**2 + 1)


def change(truth: Tensor, softnesses: Tensor) -> Tensor:
    """What to add to each true brightness of a batch."""
    row = torch.from_numpy(blurs.gaussian(SOFTEST_SIGMA).sum(0)).float()
    side, reach = truth.shape[-1], len(row) // 2
    matrix = row @ functional.one_hot((torch.arange(side)[:, None] + torch.arange(-reach, reach + 1)).clamp(0, side - 1), side).float()
    return functional.leaky_relu(softnesses, CRISPEST_SHARE).view(-1, 1, 1, 1) * (matrix @ truth @ matrix.T - truth)
