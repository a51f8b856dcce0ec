"""One command for each model. Each keeps its work in the folder, and resumes from what is there."""

import argparse
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import torch
from torch import nn

from . import (
    cases,
    depths,
    deringer,
    export,
    judge,
    kernels,
    labels,
    mapping,
    outline,
    photographs,
    refocus,
    restorer,
    shards,
    tiles,
    verdict,
)
from .descent import Step, descend, load_if_finished
from .perceptron import Fitting, Perceptron
from .scenes import Scenes
from .shots import Shots
from .tiles import Tile

SEED = 1
MAP_STEPS, MAP_RATE, MAP_SHOTS, VERDICT_SHOTS = 11000, 0.006, 7000, 700
KERNEL_STEPS, KERNEL_RATE = 8000, 0.006
REFOCUS_STEPS, REFOCUS_RATE, REFOCUS_SHOTS = 13000, 0.004, 6000
OUTLINE_STEPS, OUTLINE_RATE, OUTLINE_SHOTS = 7000, 0.006, 4000
HELD_OUT_SHOTS = 400

# For each of the map's ordinary shots, this share of one more shows a scene that only looks blurred. Those have seeds of their own.
DECEPTIVE_SHARE, DECEPTIVE_SEED = 0.14, 100

# For each case that the product makes examples of, this share of one is made from the held-out photographs.
HELD_OUT_SHARE = 0.04


class Cases(NamedTuple):
    name: str
    mix: cases.Mix
    number: int
    weight: float = 1  # Of each case, in the judge's loss.


class Stage(NamedTuple):
    name: str
    lessons: list[Cases]
    steps: int
    rate: float


class JudgeStage(NamedTuple):
    name: str
    lessons: list[Cases]
    features: int  # It sees the first so many.
    fitting: Fitting
    is_correction: bool


USUAL_CASES = Cases("restorer", cases.FOR_RESTORER, 2600)
BROAD_CASES = Cases("broad-restorer", cases.BROAD_FOR_RESTORER, 2200)
SLIGHT_CASES = Cases("slight-restorer", cases.SLIGHT_FOR_RESTORER, 900)
DERINGER_CASES = [
    Cases("deringer", cases.FOR_DERINGER, 1400),
    Cases("ghosts-deringer", cases.GHOSTS_FOR_DERINGER, 550),
    Cases("texture-deringer", cases.TEXTURE_FOR_DERINGER, 550),
]
GLARE_CASES = Cases("glare-deringer", cases.GLARE_FOR_DERINGER, 560)
LINE_CASES = [
    Cases("bent-deringer", cases.BENT_FOR_DERINGER, 560),
    Cases("askew-deringer", cases.ASKEW_FOR_DERINGER, 700),
    Cases("moving-deringer", cases.MOVING_FOR_DERINGER, 260),
    Cases("facades-deringer", cases.FACADES_FOR_DERINGER, 900),
    Cases("more-deringer", cases.FOR_DERINGER, 340),
    Cases("more-texture-deringer", cases.TEXTURE_FOR_DERINGER, 300),
]
BROAD_JUDGE_CASES = [
    Cases("judge", cases.FOR_JUDGE, 2000),
    Cases("clean-judge", cases.CLEAN_FOR_JUDGE, 300),
    Cases("daylight-judge", cases.DAYLIGHT_FOR_JUDGE, 300),
]

# Misleading scenes are far commoner here than among people's pictures. At full weight, the judge doubts plain softness too.
HARD_JUDGE_CASES = [
    Cases("misleading-judge", cases.MISLEADING_FOR_JUDGE, 1110, weight=0.45),
    Cases("mendable-judge", cases.MENDABLE_FOR_JUDGE, 600, weight=0.4),
    Cases("more-clean-judge", cases.CLEAN_FOR_JUDGE, 240),
    Cases("astray-judge", cases.ASTRAY_FOR_JUDGE, 220, weight=2),
]

# The restorer first learns what cameras usually save, which has the most to mend. Clean photographs and slight blurs come later.
RESTORER_STAGES = [
    Stage("restorer", [USUAL_CASES], 19000, 0.004),
    Stage("broad-restorer", [BROAD_CASES], 9000, 0.002),
    Stage("slight-restorer", [BROAD_CASES, SLIGHT_CASES], 3000, 0.001),
]

DERINGER_STAGES = [
    Stage("deringer", DERINGER_CASES, 11000, 0.002),
    Stage("glare-deringer", [*DERINGER_CASES, GLARE_CASES], 6000, 0.0015),
    Stage("line-deringer", LINE_CASES, 8000, 0.0015),
]

# The judge first learns what a blur gains, from all kinds of pictures. The hard cases and the signs of a fault then correct it.
JUDGE_STAGES = [
    JudgeStage("judge", BROAD_JUDGE_CASES, 71, judge.FITTING, is_correction=False),
    JudgeStage("hard-judge", HARD_JUDGE_CASES, 86, judge.CORRECTING, is_correction=True),
]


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
            shots = Shots(chosen)
            labels.write(self.work / name, shots.any, seed, self.scaled(count))
            labels.write(self.work / name / "deceptive", shots.deceptive, seed + DECEPTIVE_SEED, self.scaled(DECEPTIVE_SHARE * count))
        network, held_out = mapping.MapNetwork(), shards.read(self.work / "held-out-shots")
        crops = mapping.Crops(network, shards.read(self.work / "shots"))
        self.descend("map", network, crops, mapping.Crops(network, held_out), MAP_STEPS, MAP_RATE)
        export.blur_map(network, held_out[0]["picture"])
        model = verdict.fit(verdict.Rows.of(network, shards.read(self.work / "verdict-shots")))
        export.perceptron("verdict", model)
        print(verdict.calibration(model, verdict.Rows.of(network, held_out)))

    def kernels(self) -> None:
        model = kernels.Round()
        rounds, held_out = kernels.Rounds(model, Scenes(self.training)), kernels.Rounds(model, Scenes(self.held_out))
        descend(model, rounds, held_out.first_round, self.scaled(KERNEL_STEPS), KERNEL_RATE, self.work / "kernels.pt", SEED, rounds.pools)
        export.networks("kernels", [model.edges, model.kernel])

    def refocus(self) -> None:
        for name, chosen, count in (("depths", self.training, REFOCUS_SHOTS), ("held-out-depths", self.held_out, HELD_OUT_SHOTS)):
            depths.Depths(chosen).write(self.work / name, SEED, self.scaled(count))
        model = refocus.Refocus()
        patches, held_out = (refocus.Patches(model, shards.read(self.work / name)) for name in ("depths", "held-out-depths"))
        self.descend("refocus", model, patches, held_out, REFOCUS_STEPS, REFOCUS_RATE)
        export.networks("refocus", [model.radius, model.mending])

    def outline(self) -> None:
        for name, chosen, count in (("things", self.training, OUTLINE_SHOTS), ("held-out-things", self.held_out, HELD_OUT_SHOTS)):
            outline.write(self.work / name, Scenes(chosen, grey=True), SEED, self.scaled(count))
        model = outline.network()
        questions, held_out = (outline.Questions(model, shards.read(self.work / name)) for name in ("things", "held-out-things"))
        self.descend("outline", model, questions, held_out, OUTLINE_STEPS, OUTLINE_RATE)
        export.networks("outline", [model])

    def restorer(self) -> None:
        model = restorer.Restorer()
        self.in_stages("restorer", model, RESTORER_STAGES, lambda examples: restorer.Patches(model, examples))
        export.networks("restorer", [model.draft, model.final])

    def deringer(self) -> None:
        model = deringer.Deringer()
        self.in_stages("deringer", model, DERINGER_STAGES, lambda examples: deringer.Patches(model, examples))
        export.networks("deringer", [model.network])

    def judge(self) -> None:
        model = Perceptron.empty(len(judge.OUTPUTS))
        for stage in JUDGE_STAGES:
            checkpoint = self.work / f"{stage.name}.pt"
            if not checkpoint.exists():
                examples = [self.examples("judge", wanted) for wanted in stage.lessons]
                weights = [wanted.weight for wanted in stage.lessons]
                rows, held_out = (
                    judge.Rows.read(dict(zip(folders, weights, strict=True)), stage.features) for folders in zip(*examples, strict=True)
                )
                torch.manual_seed(SEED)
                fitted = judge.fit(rows, stage.fitting, model, stage.is_correction)
                print(judge.calibration(fitted, held_out))
                torch.save(vars(fitted), checkpoint)
            model = Perceptron(**torch.load(checkpoint))
        export.perceptron("judge", model)

    def descend(self, name: str, model: nn.Module, step: Step, held_out: Step, steps: int, rate: float) -> None:
        descend(model, step, held_out, self.scaled(steps), rate, self.work / f"{name}.pt", SEED)

    def in_stages(self, kind: str, model: nn.Module, stages: list[Stage], step_on: Callable[[list[Tile]], Step]) -> None:
        for stage in stages:
            if not load_if_finished(model, self.work / f"{stage.name}.pt", self.scaled(stage.steps)):
                training, held_out = (
                    step_on([tile for folder in folders for tile in tiles.read(folder)])
                    for folders in zip(*(self.examples(kind, wanted) for wanted in stage.lessons), strict=True)
                )
                self.descend(stage.name, model, training, held_out, stage.steps, stage.rate)
                # The next stage's tiles need the memory.
                del training, held_out
            # A stage ends with the half floats that a model's file holds.
            model.half().float()

    def examples(self, kind: str, wanted: Cases) -> list[Path]:
        """The folders for training and for validation. The product is built anew, and so uses the models as they now are."""
        folders = [self.work / f"{wanted.name}-cases", self.work / f"held-out-{wanted.name}-cases"]
        for folder, chosen, share in zip(folders, (self.training, self.held_out), (1, HELD_OUT_SHARE), strict=True):
            cases.write(folder, Scenes(chosen), [SEED, *folder.name.encode()], self.scaled(share * wanted.number), wanted.mix)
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
    "refocus": Model(Recipe.refocus, "the simulation alone"),
    "outline": Model(Recipe.outline, "the simulation alone"),
    "restorer": Model(Recipe.restorer, "the product's search and plain restorer, and so kernels"),
    "deringer": Model(Recipe.deringer, "the product's search and learned restorer, and so kernels and restorer"),
    "judge": Model(Recipe.judge, "the product's proposers and restorers, and so all the others"),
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
