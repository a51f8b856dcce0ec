"""The one kind of network that the product runs, and its file. src/Domain/Networks reads that file and mirrors `forward`."""

import struct
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional


class Level(NamedTuple):
    width: int  # Channels: a multiple of 16, the widest vector.
    before: int  # 3 x 3 layers on the way down,
    after: int  # and on the way up.


def half_precision() -> torch.autocast:
    """While training, where the processor has bfloat16, which makes it nearly twice as fast."""
    return torch.autocast("cpu", enabled=torch.is_grad_enabled() and torch.cpu._is_avx512_bf16_supported())


class Layer(nn.Conv2d):
    """Starts near the identity, which lets a plain stack train as a residual one does."""

    def __init__(self, width: int) -> None:
        super().__init__(width, width, 3, padding=1)
        nn.init.dirac_(self.weight)
        self.weight.data += torch.randn_like(self.weight) * 0.5 / (9 * width) ** 0.5
        nn.init.zeros_(self.bias)

    def forward(self, features: Tensor) -> Tensor:
        return functional.relu_(super().forward(features))


class Stage(nn.Module):
    """A level of the U, with all the coarser ones inside it."""

    def __init__(self, levels: list[Level]) -> None:
        super().__init__()
        (width, before, after), *coarser = levels
        self.before = nn.Sequential(*(Layer(width) for _ in range(before)))
        self.inner = None
        if coarser:
            self.down = nn.Conv2d(width, coarser[0].width, 2, stride=2)
            nn.init.kaiming_normal_(self.down.weight)
            self.inner = Stage(coarser)
            self.up = nn.ConvTranspose2d(coarser[0].width, width, 2, stride=2)
        self.after = nn.Sequential(*(Layer(width) for _ in range(after)))

    def forward(self, features: Tensor) -> Tensor:
        features = self.before(features)
        if self.inner is not None:
            features = features + self.up(self.inner(functional.relu_(self.down(features))))
        return self.after(features)

    def filters(self) -> Iterator[tuple[Tensor, Tensor]]:
        yield from ((layer.weight, layer.bias) for layer in self.before)
        if self.inner is not None:
            yield self.down.weight, self.down.bias
            yield from self.inner.filters()
            # Each of the two finer rows is a 1 x 1 filter that gives two pixels side by side.
            for row in self.up.weight.unbind(2):
                yield row.permute(2, 1, 0).flatten(0, 1)[..., None, None], self.up.bias.repeat(2)
        yield from ((layer.weight, layer.bias) for layer in self.after)


class UNet(nn.Module):
    """From planes to planes. It folds 2 x 2 pixels into channels, so even its finest level has a quarter of the pixels."""

    def __init__(self, inputs: int, outputs: int, levels: list[Level]) -> None:
        super().__init__()
        self.levels = levels
        self.stem = nn.Conv2d(4 * inputs, levels[0].width, 3, padding=1)
        nn.init.kaiming_normal_(self.stem.weight)
        self.body = Stage(levels)
        self.head = nn.Conv2d(levels[0].width, 4 * outputs, 3, padding=1)
        self.head.weight.data *= 0.05
        nn.init.zeros_(self.head.bias)
        self.to(memory_format=torch.channels_last)

    def forward(self, planes: Tensor) -> Tensor:
        return functional.pixel_shuffle(self.folded(planes), 2)

    def folded(self, planes: Tensor) -> Tensor:
        """Four times as many outputs, for every 2 x 2 pixels."""
        # This is pixel_unshuffle, in one copy that also puts the channels last.
        folded = planes.unflatten(3, (-1, 2)).unflatten(2, (-1, 2)).permute(0, 2, 4, 1, 3, 5).flatten(3).permute(0, 3, 1, 2)
        with half_precision():
            outputs = self.head(self.body(functional.relu_(self.stem(folded))))
        return outputs.to(torch.float32, memory_format=torch.contiguous_format).contiguous()

    def write(self, file: BinaryIO) -> None:
        """The levels, as little-endian integers, and then each filter."""
        file.write(struct.pack("<i", len(self.levels)))
        for level in self.levels:
            file.write(struct.pack("<2i", level.before, level.after))
        for weight, bias in [(self.stem.weight, self.stem.bias), *self.body.filters(), (self.head.weight, self.head.bias)]:
            write_filter(file, weight, bias)


def write_filter(file: BinaryIO, weight: Tensor, bias: Tensor) -> None:
    """Little-endian: its side, inputs and outputs, and then its weights (row, column, input, output) and biases, as half floats."""
    file.write(struct.pack("<3i", weight.shape[2], weight.shape[1], weight.shape[0]))
    for values in (weight.permute(2, 3, 1, 0), bias):
        file.write(values.detach().numpy().astype("<f2").tobytes())
