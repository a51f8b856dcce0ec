"""The training loop: seeded, resumable, and the same for every network."""

import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from .arrays import Random

SAVE_EVERY = 250
WARM_UP = 60
COOLING_SHARE = 0.6
MOMENTUM = 0.93
DECAY = 0.01

# Gives the loss of a batch, and figures to print.
Step = Callable[[Random], tuple[Tensor, dict[str, float]]]


class Muon(torch.optim.Optimizer):
    """Momentum whose singular values are all made about 1 (Jordan et al. 2024). PyTorch's own needs bfloat16, and no filters."""

    def __init__(self, filters: list[Tensor]) -> None:
        super().__init__(filters, {"lr": 0})

    @torch.no_grad()
    def step(self) -> None:
        for group in self.param_groups:
            for weight in group["params"]:
                momentum = self.state[weight].setdefault("momentum", torch.zeros_like(weight)).lerp_(weight.grad, 1 - MOMENTUM)
                update = weight.grad.lerp(momentum, MOMENTUM).flatten(1)
                update = update / (update.norm() + 1e-12)
                for _ in range(5):
                    gram = update @ update.T
                    update = 3.4445 * update + (2.0315 * gram @ gram - 4.775 * gram) @ update
                weight.mul_(1 - DECAY * group["lr"]).sub_(update.view(weight.shape), alpha=group["lr"])


def descend(model: nn.Module, step: Step, steps: int, rate: float, checkpoint: Path, seed: int) -> None:
    """Trains the model, from the checkpoint if there is one."""
    filters = {name: value for name, value in model.named_parameters() if value.dim() == 4 and "head" not in name}
    others = [value for name, value in model.named_parameters() if name not in filters]
    optimisers = [Muon(list(filters.values())), torch.optim.Adam(others, betas=(0.9, 0.98))]
    done = 0
    if checkpoint.exists():
        done, weights, states = torch.load(checkpoint)
        model.load_state_dict(weights)
        for optimiser, state in zip(optimisers, states, strict=True):
            optimiser.load_state_dict(state)

    figures: dict[str, list[float]] = defaultdict(list)
    for at in range(done, steps):
        share = min(1, (at + 1) / WARM_UP, (steps - at) / (COOLING_SHARE * steps))
        loss, measured = step(np.random.default_rng([seed, at]))
        model.zero_grad()
        loss.backward()
        if torch.isfinite(nn.utils.clip_grad_norm_(model.parameters(), 1)):
            for optimiser, scale in zip(optimisers, (1, 0.1), strict=True):
                optimiser.param_groups[0]["lr"] = rate * scale * share
                optimiser.step()
        for name, value in measured.items():
            figures[name].append(value)
        if (at + 1) % SAVE_EVERY == 0 or at + 1 == steps:
            torch.save((at + 1, model.state_dict(), [optimiser.state_dict() for optimiser in optimisers]), checkpoint.with_suffix(".new"))
            checkpoint.with_suffix(".new").replace(checkpoint)
            means = "  ".join(f"{name} {np.nanmean(values):.3f}" for name, values in sorted(figures.items()))
            print(f"{checkpoint.stem} {at + 1}/{steps}  {time.process_time():.0f} s  {means}", flush=True)
            figures.clear()
