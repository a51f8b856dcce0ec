"""A small model from a few features to a few outputs. The product's Networks/Perceptron reads its file."""

import struct
from collections.abc import Callable
from typing import BinaryIO, NamedTuple

import torch
from torch import Tensor
from torch.nn import functional

RATE = 0.03
MOST_DEVIATIONS = 3.5


class Fitting(NamedTuple):
    members: int
    hidden: int  # Units of each member.
    steps: int
    linear_decay: float
    hidden_decay: float
    emphasis: tuple[float, ...] = ()  # Factors for the first features. The weights of one that is made larger decay less.


class Perceptron:
    """The mean of a few small perceptrons, each fitted with its own random stress on the cases. That is itself one perceptron."""

    def __init__(
        self, features: Tensor, targets: Tensor, cases: Tensor, loss: Callable[[Tensor, Tensor], Tensor], fitting: Fitting
    ) -> None:
        """Each row has its features, its targets, and the number of the case that it came from. `loss` gives one value for each row."""
        self.means, self.deviations = features.mean(0), features.std(0).clamp(min=0.3)
        emphasis = torch.tensor([*fitting.emphasis, *[1.0] * (features.shape[1] + 1 - len(fitting.emphasis))])
        inputs, outputs = emphasis * self.standard(features), targets.shape[1]
        hidden = (0.3 * torch.randn(fitting.members, inputs.shape[1], fitting.hidden)).requires_grad_()
        upper = (0.1 * torch.randn(fitting.members, fitting.hidden, outputs)).requires_grad_()
        linear = torch.zeros(fitting.members, inputs.shape[1], outputs, requires_grad=True)
        stress = torch.empty(fitting.members, int(cases.max()) + 1).exponential_()[:, cases]
        optimiser, targets = torch.optim.Adam([hidden, upper, linear], RATE), targets.expand(fitting.members, -1, -1)
        for _ in range(fitting.steps):
            losses = loss(inputs @ linear + (inputs @ hidden).tanh() @ upper, targets)
            decay = fitting.linear_decay * linear[:, :-1].square().sum() + fitting.hidden_decay * (
                hidden.square().sum() + upper.square().sum()
            )
            optimiser.zero_grad()
            ((stress * losses).mean(1).sum() + decay).backward()
            optimiser.step()
        self.hidden = emphasis[:, None] * hidden.detach().transpose(0, 1).flatten(1)
        self.linear = emphasis[:, None] * linear.detach().mean(0)
        self.upper = upper.detach().flatten(0, 1) / fitting.members

    def __call__(self, features: Tensor) -> Tensor:
        inputs = self.standard(features)
        return inputs @ self.linear + (inputs @ self.hidden).tanh() @ self.upper

    def standard(self, features: Tensor) -> Tensor:
        """With a last column of ones, for the biases."""
        return functional.pad(((features - self.means) / self.deviations).clamp(-MOST_DEVIATIONS, MOST_DEVIATIONS), (0, 1), value=1)

    def write(self, file: BinaryIO) -> None:
        file.write(struct.pack("<3i", len(self.means), *self.upper.shape))
        for values in (self.means, self.deviations, self.hidden.T, torch.cat([self.linear[:-1], self.upper, self.linear[-1:]]).T):
            file.write(values.numpy().astype("<f4").tobytes())
