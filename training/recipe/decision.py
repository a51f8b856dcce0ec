"""The decision: from an estimate's features, its gain, and the chances that it helps, that the picture is sharp, and that it turned."""

import struct
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

MEMBERS, HIDDEN, OUTPUTS = 8, 6, 4
STEPS, RATE = 300, 0.03
LINEAR_DECAY, HIDDEN_DECAY = 0.001, 0.002
MOST_DEVIATIONS = 3.5

# In decibels. A smaller gain does not show, and how much a failure loses does not matter.
VISIBLE_GAIN, WORST_GAIN = 0.5, -3
FOLDS = 5


@dataclass(frozen=True)
class Rows:
    features: Tensor
    targets: Tensor  # The gain, and three truths as 0 or 1.
    cases: Tensor

    @staticmethod
    def read(folder: Path) -> "Rows":
        rows = []
        for case, path in enumerate(sorted(folder.glob("*.rows"))):
            is_sharp, turned = path.stem.endswith("none"), path.stem.endswith("turn")
            for line in path.read_text().split():
                gain, *features = map(float, line.split(","))
                # Smoothing a sharp picture's noise is no success.
                gain = max(WORST_GAIN, min(gain, 0) if is_sharp else gain)
                rows.append([case, gain, gain > VISIBLE_GAIN, is_sharp, turned, *features])
        table = torch.tensor(rows)
        return Rows(table[:, 5:], table[:, 1:5], table[:, 0].long())

    def where(self, chosen: Tensor) -> "Rows":
        return Rows(self.features[chosen], self.targets[chosen], self.cases[chosen])


class Decision:
    """The mean of a few small perceptrons, each fitted with its own random stress on the cases. That is itself one perceptron."""

    def __init__(self, rows: Rows) -> None:
        self.means, self.deviations = rows.features.mean(0), rows.features.std(0).clamp(min=0.3)
        inputs = self.standard(rows.features)
        hidden = (0.3 * torch.randn(MEMBERS, inputs.shape[1], HIDDEN)).requires_grad_()
        upper = (0.1 * torch.randn(MEMBERS, HIDDEN, OUTPUTS)).requires_grad_()
        linear = torch.zeros(MEMBERS, inputs.shape[1], OUTPUTS, requires_grad=True)
        stress = torch.empty(MEMBERS, int(rows.cases.max()) + 1).exponential_()[:, rows.cases]
        optimiser, targets = torch.optim.Adam([hidden, upper, linear], RATE), rows.targets.expand(MEMBERS, -1, -1)
        for _ in range(STEPS):
            outputs = inputs @ linear + (inputs @ hidden).tanh() @ upper
            losses = 0.5 * functional.smooth_l1_loss(outputs[..., 0], targets[..., 0], reduction="none")
            losses = losses + functional.binary_cross_entropy_with_logits(outputs[..., 1:], targets[..., 1:], reduction="none").sum(2)
            decay = LINEAR_DECAY * linear[:, :-1].square().sum() + HIDDEN_DECAY * (hidden.square().sum() + upper.square().sum())
            optimiser.zero_grad()
            ((stress * losses).mean(1).sum() + decay).backward()
            optimiser.step()
        self.hidden, self.linear = hidden.detach().transpose(0, 1).flatten(1), linear.detach().mean(0)
        self.upper = upper.detach().flatten(0, 1) / MEMBERS

    def __call__(self, features: Tensor) -> Tensor:
        inputs = self.standard(features)
        return inputs @ self.linear + (inputs @ self.hidden).tanh() @ self.upper

    def standard(self, features: Tensor) -> Tensor:
        """With a last column of ones, for the biases."""
        return functional.pad(((features - self.means) / self.deviations).clamp(-MOST_DEVIATIONS, MOST_DEVIATIONS), (0, 1), value=1)

    def write(self, file: BinaryIO) -> None:
        file.write(struct.pack("<3i", len(self.means), MEMBERS * HIDDEN, OUTPUTS))
        for values in (self.means, self.deviations, self.hidden.T, torch.cat([self.linear[:-1], self.upper, self.linear[-1:]]).T):
            file.write(values.numpy().astype("<f4").tobytes())


def calibration(rows: Rows) -> str:
    """A table of how often each confidence came true, on cases that were held out of the fit."""
    outputs = torch.zeros_like(rows.targets)
    for fold in range(FOLDS):
        held = rows.cases % FOLDS == fold
        outputs[held] = Decision(rows.where(~held))(rows.features[held])
    confidence, lines = outputs[:, 1].sigmoid(), ["confidence  estimates  visibly better  mean gain"]
    for low, high in zip(bounds := np.array([0, 0.2, 0.5, 0.65, 0.8, 0.9, 0.97, 1]), bounds[1:], strict=False):
        gain, better = rows.targets[(confidence > low) & (confidence <= high), :2].T
        lines.append(f"{low:.2f}-{high:.2f}  {len(gain):10}  {better.mean():14.0%}  {gain.mean():9.1f}")
    return "\n".join([*lines, f"The gain is off by {(outputs - rows.targets)[:, 0].abs().mean():.2f} dB on average."])
