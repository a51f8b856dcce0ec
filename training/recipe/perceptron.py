"""A small model from a few features to a few outputs. The product's Networks/Perceptron reads its file."""

import struct
from collections.abc import Callable
from dataclasses import dataclass
from typing import BinaryIO, NamedTuple

import torch
from torch import Tensor
from torch.nn import functional

RATE = 0.03
LEAST_DEVIATION, MOST_DEVIATIONS = 0.3, 3.5

# From outputs and targets, one value for each row.
Loss = Callable[[Tensor, Tensor], Tensor]


class Fitting(NamedTuple):
    members: int
    hidden: int  # Units of each member.
    steps: int
    linear_decay: float
    hidden_decay: float
    emphasis: tuple[float, ...] = ()  # Factors for the first features. The weights of one that is made larger decay less.


@dataclass(frozen=True)
class Perceptron:
    """A linear map of the standardised features, plus one hidden layer. The last rows of `hidden` and `linear` are biases."""

    means: Tensor
    deviations: Tensor
    hidden: Tensor
    linear: Tensor
    upper: Tensor

    @staticmethod
    def empty(outputs: int) -> "Perceptron":
        """It has no features, and gives zeros."""
        return Perceptron(torch.zeros(0), torch.zeros(0), torch.zeros(1, 0), torch.zeros(1, outputs), torch.zeros(0, outputs))

    def __call__(self, features: Tensor) -> Tensor:
        inputs = self.standard(features)
        return inputs @ self.linear + (inputs @ self.hidden).tanh() @ self.upper

    def standard(self, features: Tensor) -> Tensor:
        """With a last column of ones, for the biases."""
        return functional.pad(((features - self.means) / self.deviations).clamp(-MOST_DEVIATIONS, MOST_DEVIATIONS), (0, 1), value=1)

    def widened(self, features: Tensor) -> "Perceptron":
        """The same function, for rows that have further features after its own."""
        known = len(self.means)
        hidden, linear = (
            torch.cat([weights[:-1], weights.new_zeros(features.shape[1] - known, weights.shape[1]), weights[-1:]])
            for weights in (self.hidden, self.linear)
        )
        deviations = torch.cat([self.deviations, features.std(0)[known:].clamp(min=LEAST_DEVIATION)])
        return Perceptron(torch.cat([self.means, features.mean(0)[known:]]), deviations, hidden, linear, self.upper)

    def write(self, file: BinaryIO) -> None:
        file.write(struct.pack("<3i", len(self.means), *self.upper.shape))
        for values in (self.means, self.deviations, self.hidden.T, torch.cat([self.linear[:-1], self.upper, self.linear[-1:]]).T):
            file.write(values.numpy().astype("<f4").tobytes())


def fit(features: Tensor, targets: Tensor, cases: Tensor, loss: Loss, fitting: Fitting, prior: Perceptron | None = None) -> Perceptron:
    """The mean of a few small perceptrons, each fitted with its own random stress on the cases. That is itself one perceptron.

    Each row has its features, its targets, and the number of the case that it came from. With a `prior`, only a correction of that is
    fitted, and the decay pulls towards it. So what it learnt from other cases is kept, though their rows are gone.
    """
    outputs = targets.shape[1]
    prior = (prior or Perceptron.empty(outputs)).widened(features)
    emphasis = torch.tensor([*fitting.emphasis, *[1.0] * (features.shape[1] + 1 - len(fitting.emphasis))])
    inputs, start = emphasis * prior.standard(features), prior(features)
    hidden = (0.3 * torch.randn(fitting.members, inputs.shape[1], fitting.hidden)).requires_grad_()
    upper = (0.1 * torch.randn(fitting.members, fitting.hidden, outputs)).requires_grad_()
    linear = torch.zeros(fitting.members, inputs.shape[1], outputs, requires_grad=True)
    stress = torch.empty(fitting.members, int(cases.max()) + 1).exponential_()[:, cases]
    optimiser, targets = torch.optim.Adam([hidden, upper, linear], RATE), targets.expand(fitting.members, -1, -1)
    for _ in range(fitting.steps):
        losses = loss(start + inputs @ linear + (inputs @ hidden).tanh() @ upper, targets)
        decay = fitting.linear_decay * linear[:, :-1].square().sum() + fitting.hidden_decay * (hidden.square().sum() + upper.square().sum())
        optimiser.zero_grad()
        ((stress * losses).mean(1).sum() + decay).backward()
        optimiser.step()
    return Perceptron(
        prior.means,
        prior.deviations,
        torch.cat([prior.hidden, emphasis[:, None] * hidden.detach().transpose(0, 1).flatten(1)], 1),
        prior.linear + emphasis[:, None] * linear.detach().mean(0),
        torch.cat([prior.upper, upper.detach().flatten(0, 1) / fitting.members]),
    )
