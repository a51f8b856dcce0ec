"""A learned round of the kernel search: one network corrects the sketch of the sharp edges, and another the kernel that is fitted to it.

They are trained through that fit, on the kernels that their own earlier rounds produced. `Round.forward` mirrors the product's
LearnedRound, with the same constants.
"""

from dataclasses import fields

import torch
from torch import Tensor, nn
from torch.fft import irfft2, rfft2
from torch.nn import functional

from . import blurs, spectra, views
from .arrays import Random
from .scenes import Scenes
from .spectra import gradients, laplacian, power
from .unet import Level, UNet
from .views import Size, View

EDGE_LEVELS = [Level(16, 0, 1), Level(32, 2, 1), Level(48, 3, 0)]
KERNEL_LEVELS = [Level(32, 1, 1), Level(48, 2, 0)]
SIZES = [Size(128, 15, 32, 6), Size(192, 23, 48, 3), Size(256, 23, 48, 2), Size(256, 31, 64, 2), Size(320, 47, 96, 1)]
POOL_IN_BATCHES, MOST_ROUNDS = 16, 8

EDGE_PRICE, MOST_ENERGY, PRICE_PER_VARIANCE, PENALTIES = 0.06, 0.15, 3, 8
WIENER_RIDGE, WIENER_RIDGE_PER_VARIANCE = 0.003, 20
EDGE_GAIN, TRUST_REACH = 8, 3
PASSBAND_DISTRUST, RIDGE, SPARSITY, STANDARD_AREA = 4, 2, 0.03, 256 * 256
SOLVER_STEPS, HAZE_SIGMA, HAZE_SHARE, FAINT_SHARE = 16, 0.8, 0.1, 0.02

LAG_SIGMA, SPECTRAL_NOISE = 3, 0.004

# A Wiener filter stands in for the restorer, which copes with more noise than it does.
RESTORER_NOISE, RESTORER_RIDGES = 0.5, (0.0007, 0.02)


class Round(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.edges = UNet(6, 5, EDGE_LEVELS)
        self.kernel = UNet(6, 2, KERNEL_LEVELS)

    def forward(self, view: View, grid: int) -> tuple[Tensor, Tensor]:
        """The kernel by least squares, and that kernel corrected."""
        side = view.blurred.shape[-1]
        transfer = spectra.transfer(view.kernel, side)
        passed, matched = power(transfer), transfer.conj() * rfft2(view.blurred)
        wiener = irfft2(matched / (passed + (WIENER_RIDGE + WIENER_RIDGE_PER_VARIANCE * view.noise**2) * laplacian(side)))
        flat = sketch(view, passed, matched)
        steps, slopes = gradients(flat), gradients(wiener)
        residual = view.blurred - irfft2(transfer * rfft2(flat))
        planes = torch.cat([EDGE_GAIN * steps, EDGE_GAIN * (wiener - flat), flat, view.clipped, EDGE_GAIN * residual], 1)
        added, gate, texture, trust = self.edges(planes).split([2, 1, 1, 1], 1)
        edges = (1 + gate) * steps + texture * (slopes - steps) + added / (4 * EDGE_GAIN)
        weights = 2 * view.weights * box_mean((trust - 4 * view.clipped).sigmoid(), TRUST_REACH)

        drawn, errors = rfft2(weights * edges), rfft2(weights * (gradients(view.blurred) - irfft2(transfer * rfft2(edges))))
        distrust = 1 + PASSBAND_DISTRUST * passed
        energy = power(drawn).sum(1, keepdim=True) / distrust
        cross = energy * transfer + (drawn.conj() * errors).sum(1, keepdim=True) / distrust
        area = view.weights.square().sum((2, 3), keepdim=True) / STANDARD_AREA
        fitted, pull = solve(view.kernel, energy, cross, area, grid)
        return normalised(dehazed(fitted)), self.corrected(view, fitted, pull, area)

    def corrected(self, view: View, fitted: Tensor, pull: Tensor, area: Tensor) -> Tensor:
        before = view.kernel
        window, unit = fitted.shape[-1], before.square().sum((2, 3), keepdim=True)
        clean = dehazed(fitted)
        planes = torch.cat(
            [
                torch.cat([before, fitted, 2 * pull, spectral_pulls(view, normalised(clean.detach()))], 1) / unit,
                (area.log() / 2).expand_as(fitted),
            ],
            1,
        )
        added, gate = self.kernel(functional.pad(planes, (0, 1, 0, 1)))[..., :window, :window].split(1, 1)
        changed = clean * (1 + gate) + unit * (added - FAINT_SHARE)
        return normalised(functional.relu(changed))


def sketch(view: View, passed: Tensor, matched: Tensor) -> Tensor:
    """The product's EdgeImage: few and strong gradients, by half-quadratic splitting."""
    price = torch.maximum(
        EDGE_PRICE * view.kernel.square().sum((2, 3), keepdim=True).clamp(max=MOST_ENERGY), PRICE_PER_VARIANCE * view.noise**2
    )
    flat, roughness = view.blurred, laplacian(view.blurred.shape[-1])
    for step in range(PENALTIES):
        penalty = 3 * price * (2 / price) ** (step / (PENALTIES - 1))
        slopes = gradients(flat.clamp(min=0))
        across, down = (slopes * (slopes.square().sum(1, keepdim=True) > price / penalty)).split(1, 1)
        penalty = penalty if step + 1 < PENALTIES else 100
        flat = irfft2(
            (matched + penalty * rfft2(across.roll(1, -1) - across + down.roll(1, -2) - down)) * (1 / (passed + penalty * roughness))
        )
    return flat


def spectral_pulls(view: View, kernel: Tensor) -> Tensor:
    """How the kernel should change for its spectrum to explain the view's: where it passes much, and near its zeros."""
    side, window = view.blurred.shape[-1], kernel.shape[-1]
    transfer, seen = (
        spectra.transfer(kernel, side),
        power(rfft2(view.weights * (1 - view.clipped) * gradients(view.blurred))).sum(1, keepdim=True),
    )
    model = power(transfer) + SPECTRAL_NOISE * laplacian(side) + 1e-5
    lags = views.tensor(blurs.gaussian(LAG_SIGMA))
    envelope = rfft2(irfft2(seen / model) * irfft2(spectra.transfer(lags / lags.max(), side))).real
    excess = seen / (model * envelope.abs() + 1e-12)
    surprise = transfer * (3.75 * excess / (2 + excess) - 1) * laplacian(side) / (laplacian(side) + 0.05)
    return spectra.around_origin(irfft2(torch.cat([4 * surprise, surprise * model.rsqrt()], 1)), window)


def box_mean(plane: Tensor, reach: int) -> Tensor:
    ones = torch.ones(2 * reach + 1, 2 * reach + 1)
    return irfft2(rfft2(plane) * spectra.transfer(ones / ones.sum(), plane.shape[-1]))


def solve(kernel: Tensor, energy: Tensor, cross: Tensor, area: Tensor, grid: int) -> tuple[Tensor, Tensor]:
    """Non-negative least squares by accelerated projected gradient, and the first step's pull on the kernel."""
    window = kernel.shape[-1]
    response = spectra.transfer(spectra.around_origin(irfft2(energy), 2 * window - 1), grid).real + RIDGE * area
    rate = 1 / response.amax((2, 3), keepdim=True)
    target, kept = rate * (spectra.around_origin(irfft2(cross), window) - SPARSITY * area), 1 - rate * response
    ahead = kernel
    for step in range(SOLVER_STEPS):
        moved = irfft2(kept * rfft2(ahead, (grid, grid)))[..., :window, :window] + target
        if step == 0:
            pull = moved - kernel
        ahead, kernel = torch.lerp(functional.relu(moved), kernel, -step / (step + 3)), functional.relu(moved)
    return kernel, pull


def dehazed(kernel: Tensor) -> Tensor:
    with torch.no_grad():
        near = functional.conv2d(kernel, views.tensor(blurs.gaussian(HAZE_SIGMA)), padding="same")
        dense = near * kernel.sum((2, 3), keepdim=True) > HAZE_SHARE * (near * kernel).sum((2, 3), keepdim=True)
    return kernel * dense


def normalised(kernel: Tensor) -> Tensor:
    return kernel / (kernel.sum((2, 3), keepdim=True) + 1e-6)


def errors(kernel: Tensor, view: View) -> tuple[Tensor, Tensor]:
    """In logarithms: that of the scene restored with the kernel, and that of the kernel itself, which also guides from afar."""
    grid = view.truth.shape[-2]
    found, roughness, variance = spectra.transfer(kernel, grid), laplacian(grid), (RESTORER_NOISE * view.noise) ** 2 + 1e-6
    truth = spectra.shifted(view.truth, spectra.shift_between(view.truth, found, view.scene * roughness / (0.1 + power(view.truth))))
    ridge = (variance / (view.scene * roughness).mean((2, 3), keepdim=True)).clamp(*RESTORER_RIDGES)
    inverse = found.conj() / (power(found) + ridge * roughness + 1e-6)
    restored = (view.scene * power(1 - inverse * truth) + variance * power(inverse)).mean((1, 2, 3))
    apart = (power(found - truth) / (0.05 + roughness)).mean((1, 2, 3)) / (power(truth) / (0.05 + roughness)).mean((1, 2, 3))
    return restored.log(), (apart + 0.001).log()


class Rounds:
    """Pools of views, each of which is improved for a few rounds and then replaced."""

    def __init__(self, model: Round, scenes: Scenes) -> None:
        self.model, self.scenes = model, scenes
        self.pools: dict[Size, dict[int, tuple[View, int]]] = {size: {} for size in SIZES}

    def fresh(self, random: Random, size: Size) -> tuple[View, int]:
        return views.make(random, self.scenes, size), int(random.integers(2, MOST_ROUNDS + 1))

    def first_round(self, random: Random) -> tuple[Tensor, dict[str, float]]:
        """For validation, which must not depend on the rounds before it."""
        self.pools = {size: {} for size in SIZES}
        return self(random)

    def __call__(self, random: Random) -> tuple[Tensor, dict[str, float]]:
        size = SIZES[random.integers(len(SIZES))]
        pool, slots = self.pools[size], random.choice(POOL_IN_BATCHES * size.batch, size.batch, replace=False).tolist()
        taken = [pool.pop(slot) if slot in pool else self.fresh(random, size) for slot in slots]
        batch = View(*(torch.cat([getattr(view, field.name) for view, _ in taken]) for field in fields(View)))
        fitted, kernels = self.model(batch, size.grid)
        (restored, apart), (restored_fit, apart_fit) = errors(kernels, batch), errors(fitted, batch)
        loss = (restored + 0.5 * apart + 0.5 * restored_fit + 0.25 * apart_fit).mean()
        for slot, (view, rounds), kernel in zip(slots, taken, kernels.detach(), strict=True):
            if rounds > 1 and kernel.sum() > 0.5:
                view.kernel = views.tensor(blurs.framed(kernel[0].numpy(), size.window))
                pool[slot] = view, rounds - 1
        return loss, {f"restored{size.window}": restored.mean().item(), f"apart{size.window}": apart.mean().item()}
