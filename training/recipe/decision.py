"""The decision: from an estimate's features, its gain, and the chances that it helps, that the picture is sharp, and that it turned."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from .perceptron import Perceptron

# In decibels. A smaller gain does not show, and how much a failure loses does not matter.
VISIBLE_GAIN, WORST_GAIN = 0.5, -3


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


def fit(rows: Rows) -> Perceptron:
    def loss(outputs: Tensor, targets: Tensor) -> Tensor:
        gain = functional.smooth_l1_loss(outputs[..., 0], targets[..., 0], reduction="none")
        return 0.5 * gain + functional.binary_cross_entropy_with_logits(outputs[..., 1:], targets[..., 1:], reduction="none").sum(2)

    return Perceptron(rows.features, rows.targets, rows.cases, loss)


def calibration(model: Perceptron, rows: Rows) -> str:
    """A table of how often each confidence came true, on rows that the model was not fitted to."""
    outputs = model(rows.features)
    confidence, lines = outputs[:, 1].sigmoid(), ["confidence  estimates  visibly better  mean gain"]
    for low, high in zip(bounds := np.array([0, 0.2, 0.5, 0.65, 0.8, 0.9, 0.97, 1]), bounds[1:], strict=False):
        gain, better = rows.targets[(confidence > low) & (confidence <= high), :2].T
        lines.append(f"{low:.2f}-{high:.2f}  {len(gain):10}  {better.mean():14.0%}  {gain.mean():9.1f}")
    return "\n".join([*lines, f"The gain is off by {(outputs - rows.targets)[:, 0].abs().mean():.2f} dB on average."])
