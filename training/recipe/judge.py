"""The judge: from an estimate's features, its gain, the chance that it is a success with each finish, and that a better one is to come."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from . import perceptron
from .arrays import Array
from .perceptron import Fitting, Perceptron

# In decibels. A smaller gain does not show, unless it is the second in the part that changed. How much a failure loses does not matter.
VISIBLE_GAIN, VISIBLE_LOCAL_GAIN, WORST_GAIN = 0.5, 1, -2

# In stored values: a block that gains this much error is plainly worse, and this much more for each decibel that the whole gains.
# A ripple that would spoil a nearly sharp picture hardly counts where nothing could be made out before.
PLAIN_LOSS, LOSS_PER_DECIBEL = 0.04, 0.01

# Choosing among one picture's estimates needs the differences of their gains more than the gains.
GAIN_WEIGHT, RANKING_WEIGHT = 0.3, 1.5

# In a correction, a failure that loses a visible amount counts this many times. So the judge errs where an error costs least.
HARM_WEIGHT = 3

# In decibels. There a success counts once for each time that it gains this much, at least once and at most as harm does.
AMPLE_GAIN = 2.5

# The decays were chosen by cross-validation over the cases. With far less, the judge is too sure of itself.
# The first nine features are the trial's, which say most.
FITTING = Fitting(members=16, hidden=16, steps=300, linear_decay=0.001, hidden_decay=0.005, emphasis=(2.5,) * 9)

# A correction stays near the judge that it corrects, which has seen more cases. The last four features tell one kernel from a defocus
# that varies, and the judge has no weights for them yet.
CORRECTING = Fitting(members=12, hidden=12, steps=200, linear_decay=0.007, hidden_decay=0.007, emphasis=(1,) * 82 + (2, 2, 2, 3))

OUTPUTS = GAIN, SUCCESS, PLAIN_SUCCESS, IMPROVABLE = range(4)


@dataclass(frozen=True)
class Rows:
    features: Tensor
    targets: Tensor  # The gain, and three truths as 0 or 1.
    cases: Tensor
    searched: Tensor  # 0 where the blur was given, and so was in no contest.
    weights: Tensor  # That of the row's folder.

    @staticmethod
    def read(folders: dict[Path, float], count: int) -> "Rows":
        """As Examples/JudgeExamples.cs wrote them, with the first `count` features. Each folder has a weight."""
        tables = []
        paths = [path for folder in folders for path in sorted(folder.glob("*.rows")) if path.stat().st_size]
        for case, path in enumerate(paths):
            rows = np.loadtxt(path, delimiter=",", ndmin=2)
            searched, learned, plain, features = 1 - rows[:, 0], rows[:, 1:4], rows[:, 4:7], rows[:, 7 : 7 + count]

            # Smoothing a sharp picture's noise is no success.
            is_blurred = not path.stem.endswith("none")
            gain = learned[:, 0].clip(WORST_GAIN, None if is_blurred else 0)
            improvable = (searched * gain).max() > np.maximum(gain, 0) + VISIBLE_GAIN
            targets = [gain, is_blurred & succeeded(learned), is_blurred & succeeded(plain), improvable]
            tables.append(np.column_stack([np.tile([case, folders[path.parent]], (len(rows), 1)), searched, *targets, features]))
        table = torch.from_numpy(np.concatenate(tables)).float()
        return Rows(table[:, 7:], table[:, 3:7], table[:, 0].long(), table[:, 2], table[:, 1])


def succeeded(effects: Array) -> Array:
    """Visibly better, and nowhere plainly worse."""
    gain, local_gain, worst_loss = effects.T
    allowed = PLAIN_LOSS + LOSS_PER_DECIBEL * np.maximum(gain, 0)
    return ((gain > VISIBLE_GAIN) | ((local_gain > VISIBLE_LOCAL_GAIN) & (gain > 0))) & (worst_loss < allowed)


def fit(rows: Rows, fitting: Fitting, prior: Perceptron, is_correction: bool) -> Perceptron:
    counts = torch.zeros(int(rows.cases.max()) + 1).index_add_(0, rows.cases, rows.searched).clamp(min=1)

    gains, costs = rows.targets[:, GAIN], torch.ones(len(rows.targets))
    if is_correction:
        of_success = (gains / AMPLE_GAIN).clamp(1, HARM_WEIGHT)
        costs = torch.where(gains < -VISIBLE_GAIN, HARM_WEIGHT, torch.where(rows.targets[:, SUCCESS] > 0, of_success, costs))

    def loss(outputs: Tensor, targets: Tensor) -> Tensor:
        miss = outputs[..., GAIN] - targets[..., GAIN]
        shared = (torch.zeros(len(miss), len(counts)).index_add(1, rows.cases, miss * rows.searched) / counts)[:, rows.cases]
        gain, ranking = (functional.smooth_l1_loss(error, 0 * error, reduction="none", beta=0.5) for error in (miss, miss - shared))
        chances = functional.binary_cross_entropy_with_logits(outputs[..., SUCCESS:], targets[..., SUCCESS:], reduction="none")
        # Hard cases say little of how long an ordinary search should last.
        in_contest = rows.searched * (RANKING_WEIGHT * ranking + (0 if is_correction else chances[..., 2]))
        return rows.weights * (GAIN_WEIGHT * gain + costs * chances[..., :2].sum(2) + in_contest)

    return perceptron.fit(rows.features, rows.targets, rows.cases, loss, fitting, prior)


def calibration(model: Perceptron, rows: Rows) -> str:
    """A table of how often each confidence came true, on rows that the model was not fitted to."""
    outputs = model(rows.features)
    confidence, lines = outputs[:, SUCCESS].sigmoid(), ["confidence  estimates  successes  lost 0.5 dB  mean gain"]
    for low, high in zip(bounds := (0, 0.25, 0.5, 0.75, 0.9, 0.97, 1), bounds[1:], strict=False):
        gain, success = rows.targets[(confidence > low) & (confidence <= high), :2].T
        lines.append(f"{low:.2f}-{high:.2f}  {len(gain):10}  {success.mean():9.0%}  {(gain < -VISIBLE_GAIN).sum():11}  {gain.mean():9.1f}")
    return "\n".join([*lines, f"The gain is off by {(outputs - rows.targets)[:, GAIN].abs().mean():.2f} dB on average."])
