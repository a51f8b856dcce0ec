"""The tiles that the product restored, as Examples/TileExamples.cs wrote them, each with its truth laid on it."""

import pickle
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from PIL import Image
from scipy import fft
from torch import Tensor

from . import spectra
from .arrays import OPPONENT, Array, Random
from .views import tensor

# The planes of a tile. The first eleven are the product's TileClues.
BRIGHTNESS, BLUE, RED, UNEXPLAINED, MISFIT, RINGING, DEVIATION, DOUBT, CHANGE, BLUE_CHANGE, RED_CHANGE = range(11)
ERROR, BLUE_ERROR, RED_ERROR, INPUT_ERROR, COUNTED = range(11, 16)

# The deringer's tiles hold the restorer's correction in the place of what was unexplained.
CORRECTION = UNEXPLAINED

# Two more planes hold the eight numbers of TileClues.Settings, and these are two of them. The looseness of a fitted shape is -1.
SETTINGS, LOOSENESS, SOFTNESS = (16, 17), 3, 4
CLUES, NETWORK_CLUES = 11, [*range(9), *SETTINGS]
COLOUR_GAIN, CHANGE_GAIN, DETAIL_GAIN = 4, 4, 16

RIM = 6


@dataclass(frozen=True)
class Tile:
    planes: Array  # Half floats. The errors are the truth less the result, or less the input, times DETAIL_GAIN.
    kernel: Array
    noise: float
    settings: Array
    error: float  # The mean square of the result's, in the same unit.
    gain: float  # In decibels.
    share: float  # How often it is taken, against a picture that is one tile and has one blur.

    def patch(self, random: Random, side: int) -> tuple[Tensor, Tensor]:
        """A square of the planes and the kernel, flipped and turned alike. Of two squares, that with more to mend is the likelier."""
        corners = random.integers(np.maximum(1, np.array(self.planes.shape[1:]) - side + 1), size=(2, 2))
        cuts = [self.planes[:, top : top + side, left : left + side] for top, left in corners]
        cut = max(cuts, key=lambda cut: float(np.abs(cut[ERROR, ::4, ::4].astype(np.float32)).sum()) * random.random())
        planes = torch.nn.functional.pad(torch.from_numpy(cut).float(), (0, side - cut.shape[2], 0, side - cut.shape[1]))
        kernel, flips = tensor(self.kernel)[0], [axis for axis in (1, 2) if random.random() < 0.5]
        planes, kernel = planes.flip(flips), kernel.flip(flips)
        if random.random() < 0.5:
            planes, kernel = planes.transpose(1, 2), kernel.transpose(1, 2)
        return torch.cat([planes, torch.from_numpy(self.settings).view(2, 2, 2).tile(side // 2, side // 2)]), kernel


class Pool:
    """Tiles to draw from, each as often as its share times its rate."""

    def __init__(self, tiles: list[Tile], rate: Callable[[Tile], float]) -> None:
        chances = np.array([tile.share * rate(tile) for tile in tiles])
        self.tiles, self.chances = tiles, chances / chances.sum()

    def draw(self, random: Random, count: int) -> list[Tile]:
        return [self.tiles[index] for index in random.choice(len(self.tiles), count, p=self.chances)]


def read(folder: Path) -> list[Tile]:
    """Laying the truth on the tiles takes a while, so that is kept beside them."""
    tiles: list[Tile] = []
    for path in sorted(folder.glob("*.tiles")):
        if not path.with_suffix(".laid").exists():
            path.with_suffix(".new").write_bytes(pickle.dumps([vars(tile) for tile in laid(path)]))
            path.with_suffix(".new").replace(path.with_suffix(".laid"))
        tiles += [Tile(**fields) for fields in pickle.loads(path.with_suffix(".laid").read_bytes())]
    return tiles


def laid(path: Path) -> Iterator[Tile]:
    sharp = np.asarray(Image.open(path.with_suffix(".sharp.ppm")).convert("RGB"), np.float32) / 255 @ OPPONENT.T
    with path.open("rb") as file:
        while (header := np.fromfile(file, "<i4", 10)).size:
            left, top, width, height, kept_left, kept_top, kept_width, kept_height, kernel_width, kernel_height = header.tolist()
            (importance, noise), settings, weights = (np.fromfile(file, "<f4", count) for count in (2, 8, kernel_width * kernel_height))
            clues, changeable = np.split(np.fromfile(file, "<f2", (CLUES + 1) * width * height).reshape(-1, height, width), [CLUES])
            clues = clues.astype(np.float32)
            result = np.stack([(clues[BRIGHTNESS] + 1) / 2, clues[BLUE] / COLOUR_GAIN, clues[RED] / COLOUR_GAIN])
            seen, truth = result[0] + clues[CHANGE] / CHANGE_GAIN, np.moveaxis(sharp[top : top + height, left : left + width], 2, 0)
            (moved, rim), (under_input, _) = laid_on(truth, result[0], changeable[0]), laid_on(truth[:1], seen, changeable[0])
            counted = np.zeros((1, height, width), np.float32)
            counted[0, kept_top - top :, kept_left - left :][:kept_height, :kept_width] = 1
            counted[0, :rim] = counted[0, -rim:] = counted[0, :, :rim] = counted[0, :, -rim:] = 0
            counted *= changeable
            errors = DETAIL_GAIN * np.concatenate([moved - result, under_input - seen])
            if counted.any():
                after, before = (float((errors[index] ** 2 * counted).sum() / counted.sum()) + 1e-5 for index in (0, 3))
                planes, kernel = np.concatenate([clues, errors, counted]), np.reshape(weights, (kernel_height, kernel_width))
                share = kept_width * kept_height / sharp[..., 0].size
                gain = 10 * np.log10(before / after)
                yield Tile(planes.astype(np.float16), kernel, float(noise), settings, after, gain, importance * share**0.75)


def laid_on(truth: Array, picture: Array, counted: Array) -> tuple[Array, int]:
    """A blind result is defined only up to a shift. Also gives the width of the rim that the shift spoils."""
    height, width = picture.shape
    side = fft.next_fast_len(max(height, width) // 2 + 16, real=True) * 2
    spectrum = torch.fft.rfft2(tensor(np.pad(truth, ((0, 0), (0, side - height), (0, side - width)), "symmetric"))[0])
    fade = np.outer(np.hanning(height), np.hanning(width)) ** 0.5 * counted
    faded = [torch.fft.rfft2(tensor((plane - plane.mean()) * fade), (side, side)) for plane in (truth[0], picture)]
    shift = spectra.shift_between(faded[0], faded[1], spectra.laplacian(side) / (spectra.laplacian(side) + 0.05)).clamp(-30, 30)
    moved = torch.fft.irfft2(spectra.shifted(spectrum, shift))[0, :, :height, :width]
    moved[0].clamp_(0, 1)
    return moved.numpy(), RIM + int(shift.abs().max())
