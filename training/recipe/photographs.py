"""The photographs that the models learn from, as training/photographs.csv lists them."""

import csv
import hashlib
from dataclasses import dataclass
from pathlib import Path

MANIFEST = Path(__file__).resolve().parents[1] / "photographs.csv"


@dataclass(frozen=True)
class Photograph:
    path: Path
    is_held_out: bool  # For validation: no weight is fitted to it.
    is_deep: bool  # Everything in it is in focus, so whatever looks soft, such as a cloud, is soft by nature.


def read(folder: Path) -> list[Photograph]:
    """Every photograph of the manifest, or an exit that names those that are missing or differ."""
    with MANIFEST.open(newline="") as file:
        rows = list(csv.DictReader(file))
    wrong = [row["file"] for row in rows if checksum(folder / row["file"]) != row["sha256"]]
    if wrong:
        raise SystemExit(f"{folder} lacks these photographs of {MANIFEST.name}, or holds other bytes: {', '.join(wrong)}")
    return [Photograph(folder / row["file"], row["split"] == "validation", row["focus"] == "deep") for row in rows]


def checksum(path: Path) -> str | None:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None
