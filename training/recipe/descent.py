"""The training loop: seeded, resumable, and the same for every network."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

from .arrays import Random

SAVE_EVERY = 250
VALIDATE_EVERY, VALIDATION_BATCHES = 1000, 40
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


def descend(
    model: nn.Module, step: Step, held_out: Step, steps: int, rate: float, checkpoint: Path, seed: int, memory: dict[Any, Any] | None = None
) -> None:
    """Trains the model, from the checkpoint if there is one. A run that is stopped and resumed ends with the same weights.

    `held_out` is the same step on photographs that training never sees. `memory` is a dictionary that `step` keeps between calls.
    """
    filters = {name: value for name, value in model.named_parameters() if value.dim() == 4 and "head" not in name}
    others = [value for name, value in model.named_parameters() if name not in filters]
    optimisers = [Muon(list(filters.values())), torch.optim.Adam(others, betas=(0.9, 0.98))]
    memory, done = {} if memory is None else memory, 0
    if checkpoint.exists():
        done, weights, states, remembered = torch.load(checkpoint, weights_only=False)
        model.load_state_dict(weights)
        memory.update(remembered)
        for optimiser, state in zip(optimisers, states, strict=True):
            optimiser.load_state_dict(state)

    figures = []
    for at in range(done, steps):
        share = min(1, (at + 1) / WARM_UP, (steps - at) / (COOLING_SHARE * steps))
        loss, measured = step(np.random.default_rng([seed, at]))
        model.zero_grad()
        loss.backward()
        if torch.isfinite(nn.utils.clip_grad_norm_(model.parameters(), 1)):
            for optimiser, scale in zip(optimisers, (1, 0.1), strict=True):
                optimiser.param_groups[0]["lr"] = rate * scale * share
                optimiser.step()
        figures.append({"loss": loss.item(), **measured})
        if (at + 1) % SAVE_EVERY == 0 or at + 1 == steps:
            states = [optimiser.state_dict() for optimiser in optimisers]
            torch.save((at + 1, model.state_dict(), states, memory), checkpoint.with_suffix(".new"))
            checkpoint.with_suffix(".new").replace(checkpoint)
            print(f"{checkpoint.stem} {at + 1}/{steps}  {time.process_time():.0f} s  {means(figures)}", flush=True)
            figures.clear()
        if (at + 1) % VALIDATE_EVERY == 0 or at + 1 == steps:
            print(f"{checkpoint.stem} {at + 1}/{steps}  validation  {means(validate(held_out))}", flush=True)


def load_if_finished(model: nn.Module, checkpoint: Path, steps: int) -> bool:
    """A stage that is finished needs its examples no more."""
    if not checkpoint.exists():
        return False
    done, weights, *_ = torch.load(checkpoint, weights_only=False)
    if done >= steps:
        model.load_state_dict(weights)
    return bool(done >= steps)


@torch.no_grad()
def validate(held_out: Step) -> list[dict[str, float]]:
    """Always on the same batches, so that two checkpoints can be compared."""
    results = (held_out(np.random.default_rng(batch)) for batch in range(VALIDATION_BATCHES))
    return [{"loss": loss.item(), **measured} for loss, measured in results]


def means(figures: list[dict[str, float]]) -> str:
    names = sorted({name for measured in figures for name in measured})
    return "  ".join(f"{name} {np.nanmean([measured[name] for measured in figures if name in measured]):.3f}" for name in names)
