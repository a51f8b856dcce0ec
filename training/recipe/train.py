"""One command for each model. Each keeps its work in the folder, and resumes from what is there."""

import argparse
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import torch
from torch import nn

from . import cases, critic, decision, export, finish, kernels, labels, mapping, photographs, tiles, verdict
from .descent import Step, descend
from .scenes import Scenes
from .shots import Shots

SEED = 1
MAP_STEPS, KERNEL_STEPS, CRITIC_STEPS, FINISH_STEPS = 11000, 8000, 15000, 25000
MAP_RATE, KERNEL_RATE, CRITIC_RATE, FINISH_RATE = 0.006, 0.006, 0.007, 0.005
MAP_SHOTS, VERDICT_SHOTS, HELD_OUT_SHOTS = 7000, 700, 400
CRITIC_CASES, FINISH_CASES, DECISION_CASES = 800, 2000, 660

# For each case that the product makes examples of, this share of one is made from the held-out photographs.
HELD_OUT_SHARE = 0.04


class Recipe:
    def __init__(self, folder: Path, work: Path, share: float) -> None:
        listed = photographs.read(folder)
        self.training, self.held_out = ([one for one in listed if one.is_held_out == is_held_out] for is_held_out in (False, True))
        self.work, self.share = work, share
        work.mkdir(parents=True, exist_ok=True)

    def map(self) -> None:
        for name, chosen, seed, count in (
            ("shots", self.training, SEED, MAP_SHOTS),
            ("verdict-shots", self.training, SEED + 1, VERDICT_SHOTS),
            ("held-out-shots", self.held_out, SEED + 2, HELD_OUT_SHOTS),
        ):
            labels.write(self.work / name, Shots(chosen), seed, self.scaled(count))
        network, held_out = mapping.MapNetwork(), labels.read(self.work / "held-out-shots")
        crops = mapping.Crops(network, labels.read(self.work / "shots"))
        self.descend("map", network, crops, mapping.Crops(network, held_out), MAP_STEPS, MAP_RATE)
        export.blur_map(network, held_out[0]["picture"])
        model = verdict.fit(verdict.Rows.of(network, labels.read(self.work / "verdict-shots")))
        export.perceptron("verdict", model)
        print(verdict.calibration(model, verdict.Rows.of(network, held_out)))

    def kernels(self) -> None:
        model = kernels.Round()
        rounds, held_out = kernels.Rounds(model, Scenes(self.training)), kernels.Rounds(model, Scenes(self.held_out))
        descend(model, rounds, held_out.first_round, self.scaled(KERNEL_STEPS), KERNEL_RATE, self.work / "kernels.pt", SEED, rounds.pools)
        export.networks("kernels", [model.edges, model.kernel])

    def critic(self) -> None:
        model = critic.network()
        blocks, held_out = (critic.Blocks(model, tiles.read(folder)) for folder in self.examples("critic", CRITIC_CASES, cases.FOR_CRITIC))
        self.descend("critic", model, blocks, held_out, CRITIC_STEPS, CRITIC_RATE)
        export.networks("critic", [model])

    def finish(self) -> None:
        model = finish.Finish()
        folders = self.examples("finish", FINISH_CASES, cases.FOR_FINISH)
        patches, held_out = (finish.Patches(model, tiles.read(folder)) for folder in folders)
        self.descend("finish", model, patches, held_out, FINISH_STEPS, FINISH_RATE)
        export.networks("finish", [model.draft, model.final])

    def decision(self) -> None:
        rows, held_out = (decision.Rows.read(folder) for folder in self.examples("decision", DECISION_CASES, cases.FOR_DECISION))
        model = decision.fit(rows)
        export.perceptron("decision", model)
        print(decision.calibration(model, held_out))

    def descend(self, name: str, model: nn.Module, step: Step, held_out: Step, steps: int, rate: float) -> None:
        descend(model, step, held_out, self.scaled(steps), rate, self.work / f"{name}.pt", SEED)

    def examples(self, kind: str, count: int, mix: cases.Mix) -> list[Path]:
        """The folders for training and for validation. The product is built anew, and so uses the models as they now are."""
        folders = [self.work / f"{kind}-cases", self.work / f"held-out-{kind}-cases"]
        for folder, chosen, share in zip(folders, (self.training, self.held_out), (1, HELD_OUT_SHARE), strict=True):
            cases.write(folder, Scenes(chosen), [SEED, *folder.name.encode()], self.scaled(share * count), mix)
            project = export.REPOSITORY / "training/Examples"
            subprocess.run(["dotnet", "run", "-c", "Release", "--project", project, "--", kind, folder], check=True)
        return folders

    def scaled(self, count: float) -> int:
        return max(1, round(self.share * count))


@dataclass(frozen=True)
class Model:
    train: Callable[[Recipe], None]
    depends_on: str


MODELS = {
    "map": Model(Recipe.map, "the simulation alone. It also makes the verdict"),
    "kernels": Model(Recipe.kernels, "the simulation alone"),
    "critic": Model(Recipe.critic, "the product's search and plain restorer, and so map and kernels"),
    "decision": Model(Recipe.decision, "the product's search and plain restorer, map, kernels and critic"),
    "finish": Model(Recipe.finish, "the product's search and plain restorer, map, kernels, critic and decision"),
}


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="training/run",
        description=__doc__,
        epilog="\n".join(f"{name:9} depends on {model.depends_on}" for name, model in MODELS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("model", choices=MODELS)
    parser.add_argument("photographs", type=Path, help="a folder with those of training/photographs.csv")
    parser.add_argument("work", type=Path)
    parser.add_argument("--share", type=float, default=1, help="multiplies the numbers of steps and cases")
    arguments = parser.parse_args()
    torch.manual_seed(SEED)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    print(f"{arguments.model} depends on {MODELS[arguments.model].depends_on}.", flush=True)
    MODELS[arguments.model].train(Recipe(arguments.photographs, arguments.work, arguments.share))


if __name__ == "__main__":
    main()
