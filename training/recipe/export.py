"""Writes the models where the product embeds them, and what PyTorch makes of a small input where the tests look for it."""

import copy
import struct
from pathlib import Path

import numpy as np
import torch

from . import verdict
from .arrays import Array
from .mapping import MapNetwork
from .perceptron import Perceptron
from .unet import UNet

REPOSITORY = Path(__file__).resolve().parents[2]
MODELS, PINS = REPOSITORY / "src/Domain/Models", REPOSITORY / "tests/Domain.Tests/Networks"

# In pixels of a network's coarsest level. The product pads what is narrower, and would then give other values at the edge.
PIN_WIDTH, PIN_HEIGHT = 6, 1
MAP_PIN_WIDTH, MAP_PIN_HEIGHT = 384, 64


@torch.no_grad()
def networks(name: str, parts: list[UNet]) -> None:
    with (MODELS / f"{name}.bin").open("wb") as model, (PINS / f"{name}.pin").open("wb") as pin:
        for network in parts:
            network.write(model)
            # The file holds half floats.
            stored = copy.deepcopy(network).half().float()
            height, width = (side << len(network.levels) for side in (PIN_HEIGHT, PIN_WIDTH))
            inputs = torch.randint(-64, 64, (1, network.stem.in_channels // 4, height, width), dtype=torch.int8)
            pin.write(struct.pack("<3i", *inputs.shape[1:]) + inputs.numpy().tobytes())
            pin.write(stored(inputs / 128).numpy().astype("<f2").tobytes())


def perceptron(name: str, model: Perceptron) -> None:
    with (MODELS / f"{name}.bin").open("wb") as file:
        model.write(file)
    features = model.means + 2 * model.deviations * torch.randn_like(model.means)
    (PINS / f"{name}.pin").write_bytes(torch.cat([features, model(features)]).numpy().astype("<f4").tobytes())


@torch.no_grad()
def blur_map(network: MapNetwork, picture: Array) -> None:
    """The pin holds a part of this picture, in bytes, and the verdict's features of it, which depend on every step before them."""
    with (MODELS / "map.bin").open("wb") as file:
        network.write(file)
    part = picture[:MAP_PIN_HEIGHT, :MAP_PIN_WIDTH]
    features = verdict.features(copy.deepcopy(network).half().float().whole(part / np.float32(255)))
    (PINS / "map.pin").write_bytes(struct.pack("<2i", *part.shape) + part.tobytes() + np.array(features, "<f4").tobytes())
