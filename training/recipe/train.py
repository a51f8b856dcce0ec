"""The whole recipe. Each stage keeps its work in the folder, and is skipped or resumed when it is there."""

import argparse
import subprocess
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import torch

from . import cases, critic, decision, export, finish, kernels, tiles
from .descent import descend
from .scenes import Scenes

SEED = 1
KERNEL_STEPS, CRITIC_STEPS, FINISH_STEPS = 8000, 15000, 25000
KERNEL_RATE, CRITIC_RATE, FINISH_RATE = 0.006, 0.007, 0.005
TILE_CASES, TILE_SHARP_SHARE = 800, 0.11
DECISION_CASES, DECISION_SHARP_SHARE = 660, 0.24


class Recipe:
    def __init__(self, photographs: Path, work: Path, share: float) -> None:
        self.photographs = sorted(path for path in photographs.iterdir() if path.suffix.lower() in (".jpg", ".jpeg", ".png"))
        self.work, self.share = work, share
        if not self.photographs:
            raise SystemExit(f"{photographs} holds no JPEG or PNG photographs.")
        work.mkdir(parents=True, exist_ok=True)

    def run(self) -> None:
        """The product is built anew for each batch of examples, and so makes them with the models that came before."""
        alone(self.train_kernels)
        self.examples("tiles", SEED, TILE_CASES, TILE_SHARP_SHARE)
        tiles.read(self.work / "tiles")
        with ProcessPoolExecutor(2, get_context("spawn")) as pool:
            for stage in [pool.submit(alone, self.train_finish), pool.submit(alone, self.train_critic)]:
                stage.result()
        self.examples("rows", SEED + 1, DECISION_CASES, DECISION_SHARP_SHARE)
        alone(self.fit_decision)

    def train_kernels(self) -> None:
        model = kernels.Round()
        rounds = kernels.Rounds(model, Scenes(self.photographs))
        descend(model, rounds, self.scaled(KERNEL_STEPS), KERNEL_RATE, self.work / "kernels.pt", SEED)
        export.networks("kernels", [model.edges, model.kernel])

    def train_finish(self) -> None:
        model = finish.Finish()
        patches = finish.Patches(model, tiles.read(self.work / "tiles"))
        descend(model, patches, self.scaled(FINISH_STEPS), FINISH_RATE, self.work / "finish.pt", SEED)
        export.networks("finish", [model.draft, model.final])

    def train_critic(self) -> None:
        model = critic.network()
        blocks = critic.Blocks(model, tiles.read(self.work / "tiles"))
        descend(model, blocks, self.scaled(CRITIC_STEPS), CRITIC_RATE, self.work / "critic.pt", SEED)
        export.networks("critic", [model])

    def fit_decision(self) -> None:
        rows = decision.Rows.read(self.work / "rows")
        export.decision(decision.Decision(rows))
        print(decision.calibration(rows))

    def examples(self, kind: str, seed: int, count: int, sharp_share: float) -> None:
        cases.write(self.work / kind, Scenes(self.photographs), seed, self.scaled(count), sharp_share)
        project = export.REPOSITORY / "training/Examples"
        subprocess.run(["dotnet", "run", "-c", "Release", "--project", project, "--", kind, self.work / kind], check=True)

    def scaled(self, count: int) -> int:
        return max(1, round(self.share * count))


def alone(stage: Callable[[], None]) -> None:
    torch.manual_seed(SEED)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    stage()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photographs", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("--share", type=float, default=1, help="multiplies the numbers of steps and cases")
    Recipe(**vars(parser.parse_args())).run()
