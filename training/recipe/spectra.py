"""Batches of planes (batch, 1, row, column), and their transforms."""

import functools
import math

import torch
from torch import Tensor
from torch.fft import irfft2, rfft2


@functools.cache
def frequencies(side: int) -> tuple[Tensor, Tensor]:
    """Down and across, in radians a pixel."""
    return 2 * math.pi * torch.fft.fftfreq(side)[:, None], 2 * math.pi * torch.fft.rfftfreq(side)[None]


@functools.cache
def laplacian(side: int) -> Tensor:
    down, across = frequencies(side)
    return 4 - 2 * down.cos() - 2 * across.cos()


def power(spectrum: Tensor) -> Tensor:
    return spectrum.real**2 + spectrum.imag**2


def transfer(kernel: Tensor, side: int) -> Tensor:
    reach = kernel.shape[-1] // 2
    return rfft2(torch.nn.functional.pad(kernel, (0, side - kernel.shape[-1]) * 2).roll((-reach, -reach), (-2, -1)))


def around_origin(plane: Tensor, side: int) -> Tensor:
    return plane.roll((side // 2, side // 2), (-2, -1))[..., :side, :side]


def gradients(plane: Tensor) -> Tensor:
    return torch.cat([plane.roll(-1, -1) - plane, plane.roll(-1, -2) - plane], 1)


def shifted(spectrum: Tensor, shift: Tensor) -> Tensor:
    down, across = frequencies(spectrum.shape[-2])
    return spectrum * torch.exp(-1j * down * shift[:, 0, None, None, None]) * torch.exp(-1j * across * shift[:, 1, None, None, None])


@torch.no_grad()
def shift_between(moving: Tensor, fixed: Tensor, weights: Tensor) -> Tensor:
    """The shift (down, across) that lays one spectrum's plane on the other's: the correlation's peak, refined by Newton's method."""
    side = moving.shape[-2]
    cross = weights * fixed * moving.conj()
    peak = irfft2(cross).flatten(1).argmax(1)
    shift = ((torch.stack([peak // side, peak % side], 1) + side // 2) % side - side // 2).float()
    axes = torch.stack(torch.broadcast_tensors(*frequencies(side)))
    curvature = torch.einsum("bchw,ihw,jhw->bij", cross.abs(), axes, axes) + 1e-9 * torch.eye(2)
    for _ in range(4):
        slope = torch.einsum("bchw,ihw->bi", shifted(cross, -shift).imag, axes)
        shift -= torch.linalg.solve(curvature, slope).clamp(-0.5, 0.5)
    return shift
