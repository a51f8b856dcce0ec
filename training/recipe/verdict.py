"""From the map of a whole picture to the chance that nothing in it is sharp. `features` mirrors the product's Mapping/Verdict."""

from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from . import fields, labels, mapping, perceptron
from .arrays import Array
from .mapping import MapNetwork, box_mean
from .perceptron import Fitting, Perceptron

# The sharpest small and large part are squares that reach this share of the picture's side each way.
PART_REACHES = (1 / 40, 1 / 14)

# A picture is blurred if this share of it shows a blur, and less than this share of its detail is sharp.
LEAST_BLURRED_SHARE, MOST_SHARP_SHARE = 0.005, 0.02

# Each shot is judged whole, and cut to smaller pictures, whose sides are between these numbers of times 64 pixels.
CUTS, CUT_SIDES = 2, (3, 9)

FITTING = Fitting(members=8, hidden=6, steps=300, linear_decay=0.001, hidden_decay=0.002)


@dataclass(frozen=True)
class Rows:
    features: Tensor
    blurred: Tensor
    cases: Tensor

    @staticmethod
    @torch.no_grad()
    def of(network: MapNetwork, records: list[np.void]) -> "Rows":
        rows = []
        for case, record in enumerate(records):
            random = np.random.default_rng(case)
            for height, width in [(labels.SIDE, labels.SIDE), *(64 * random.integers(*CUT_SIDES, size=(CUTS, 2)))]:
                outputs = network.whole(record["picture"][:height, :width] / np.float32(255))
                truth = record["labels"][:, : height // fields.CELL, : width // fields.CELL].astype(np.float32)
                rows.append([case, is_blurred(truth), *features(outputs)])
        table = torch.tensor(rows)
        return Rows(table[:, 2:], table[:, 1:2], table[:, 0].long())


def is_blurred(truth: Array) -> bool:
    detail, is_long = truth[labels.DETAIL], truth[fields.SIZE] > mapping.LEAST_BLUR
    return bool((detail * is_long).mean() > LEAST_BLURRED_SHARE and (detail * ~is_long).sum() < MOST_SHARP_SHARE * detail.sum())


def features(outputs: Tensor) -> list[float]:
    sizes, detail = outputs[:, mapping.SIZES].softmax(1), outputs[:, mapping.DETAIL].sigmoid()
    blurred = detail * mapping.chance_of_blur(sizes)
    sharp, side = detail - blurred, detail.numel() ** 0.5
    shares = [detail.mean(), blurred.mean(), sharp.mean(), (sharp**4).mean()]
    shares += [box_mean(sharp, 1 + int(reach * side)).max() for reach in PART_REACHES]
    return [float((share.clamp(min=0) + 1e-3).log()) for share in shares]


def fit(rows: Rows) -> Perceptron:
    def loss(outputs: Tensor, targets: Tensor) -> Tensor:
        return functional.binary_cross_entropy_with_logits(outputs, targets, reduction="none").sum(2)

    return perceptron.fit(rows.features, rows.blurred, rows.cases, loss, FITTING)


def calibration(model: Perceptron, held_out: Rows) -> str:
    chances, lines = model(held_out.features).sigmoid(), ["blurred    pictures  mean chance  really blurred"]
    for low, high in zip(bounds := (0, 0.05, 0.2, 0.5, 0.8, 0.95, 1), bounds[1:], strict=False):
        chosen = (chances > low) & (chances <= high)
        lines.append(f"{low:.2f}-{high:.2f}  {chosen.sum():8}  {chances[chosen].mean():11.1%}  {held_out.blurred[chosen].mean():14.1%}")
    return "\n".join(lines)
