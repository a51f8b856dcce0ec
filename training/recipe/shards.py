"""Simulated examples on disk, a hundred to a file, so that making them can be stopped and resumed."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from .arrays import Random

SHARD = 100


def write(folder: Path, layout: np.dtype[np.void], make: Callable[[Random], tuple[Any, ...]], seed: int, count: int) -> None:
    """Shards that are there already are kept."""
    folder.mkdir(parents=True, exist_ok=True)
    for first in range(0, count, SHARD):
        path = folder / f"{first:06}.npy"
        if not path.exists():
            records = np.zeros(min(SHARD, count - first), layout)
            for index in range(len(records)):
                records[index] = make(np.random.default_rng([seed, first + index]))
            with path.with_suffix(".new").open("wb") as file:
                np.save(file, records)
            path.with_suffix(".new").replace(path)


def read(folder: Path) -> list[np.void]:
    return [record for path in sorted(folder.rglob("*.npy")) for record in np.load(path, "r")]
