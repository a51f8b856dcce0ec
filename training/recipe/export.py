"""Writes the models where the product embeds them, and what PyTorch makes of a small input where the tests look for it."""

import copy
import struct
from pathlib import Path

import torch

from .decision import Decision
from .unet import UNet

REPOSITORY = Path(__file__).resolve().parents[2]
MODELS, PINS = REPOSITORY / "src/Domain/Models", REPOSITORY / "tests/Domain.Tests/Networks"
PIN_WIDTH, PIN_HEIGHT = 96, 16


@torch.no_grad()
def networks(name: str, parts: list[UNet]) -> None:
    with (MODELS / f"{name}.bin").open("wb") as model, (PINS / f"{name}.pin").open("wb") as pin:
        for network in parts:
            network.write(model)
            # The file holds half floats.
            stored = copy.deepcopy(network).half().float()
            inputs = torch.randint(-64, 64, (1, network.stem.in_channels // 4, PIN_HEIGHT, PIN_WIDTH), dtype=torch.int8)
            pin.write(struct.pack("<3i", *inputs.shape[1:]) + inputs.numpy().tobytes())
            pin.write(stored(inputs / 128).numpy().astype("<f2").tobytes())


def decision(model: Decision) -> None:
    with (MODELS / "decision.bin").open("wb") as file:
        model.write(file)
    features = model.means + 2 * model.deviations * torch.randn_like(model.means)
    (PINS / "decision.pin").write_bytes(torch.cat([features, model(features)]).numpy().astype("<f4").tobytes())
