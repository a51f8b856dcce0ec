"""Whole blurred photographs and their sharp twins, for the product to work on."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from PIL import Image
from scipy import ndimage

from . import blemishes, blurs, fields, lookalikes
from .arrays import Array, Random, brightness, convolve, log_uniform, smooth, to_bytes
from .camera import Camera
from .scenes import Scenes, glare, hills, silhouette, thing

MARGIN = 24

# The shares of cameras that compress highlights, and of pictures that are a working copy of a larger one.
SHOULDER_SHARE, SHRUNK_SHARE = 0.25, 0.2

# The share of soft pictures that are scans of a dusty print.
DUSTY_SHARE = 0.12

# In pixels: the least and greatest deviation of the Gaussian by which a lens and demosaicing soften even a picture that is in focus.
LENS_SOFTNESS = (0.55, 1.05)

# These kinds need more room, and their sides are this many times as long.
ROOMY_KINDS = {"long": 1.45, "longest": 1.7, "turn": 1.25, "uneven": 1.2, "parallax": 1.15, "part": 1.25, "things": 1.15, "passing": 1.2}

# The user asks for focus where it is "missed", and gives no options where it is "astray". The pictures are alike.
LAYERED_KINDS = ("missed", "astray", "slope", "things", "passing")

Blur = Callable[[Array], Array]


@dataclass(frozen=True)
class Mix:
    """What a model's cases are like. A sway is a shake with too little roll to notice."""

    kinds: dict[str, float]  # How often each kind of blur comes.
    sides: tuple[int, int]  # The usual least and greatest, in pixels.
    daylight_share: float  # This share are plain photographs, besides those among the other scenes. Their texture is the hardest to learn.
    clean_share: float = 0  # This share have white noise and no processing, besides those among the other cameras.
    raw_share: float = 0  # This share are as a raw converter gives them. Their noise is coarse, and even their truth is soft.
    phone_share: float = 0  # Of those that were blurred in linear light, this share are the working copy of a phone's photograph.
    lookalike_share: float = 0  # This share of the scenes are replaced by one of lookalikes.py.
    night_share: float = 0  # This share are replaced by a night with lamps.
    brochure_share: float = 0  # This share are replaced by a page of coloured panels.
    facade_share: float = 0  # This share are replaced by buildings and fences.
    glare_share: float = 0  # This share get patches that are brighter than white.


FOR_RESTORER = Mix(
    {"shake": 42, "sway": 6, "long": 5, "turn": 3, "line": 7, "disc": 14, "soft": 6, "depth": 3, "part": 8, "none": 6}, (290, 370), 0.4
)

# The training photographs are shrunk, and so are crisper than any camera's own pixels. A restorer that meets only those, and mostly through
# JPEG, takes all softness for blur that is left over, and oversharpens a clean photograph.
BROAD_FOR_RESTORER = Mix(
    {"shake": 47, "sway": 7, "long": 5, "turn": 2, "line": 6, "disc": 12, "soft": 9, "depth": 2, "part": 6, "none": 4},
    (300, 380),
    0.55,
    clean_share=0.19,
    raw_share=0.16,
)

# Among those, a slight softness that is real is rarer than one that the search imagined, and the restorer learns to undo a third of it.
SLIGHT_FOR_RESTORER = Mix(
    {"slight": 24, "soft": 6, "shake": 44, "sway": 5, "long": 6, "turn": 3, "line": 4, "disc": 8},
    (300, 380),
    0.6,
    clean_share=0.4,
    raw_share=0.15,
)

# A real shake is never quite the same all over the frame, and its kernel is never quite right. That is where results ring.
FOR_DERINGER = Mix(
    {
        **{"uneven": 30, "shake": 19, "sway": 7, "long": 7, "turn": 4, "parallax": 6, "line": 4},
        **{"disc": 9, "soft": 4, "slight": 2, "depth": 3, "part": 5},
    },
    (330, 400),
    0.45,
    clean_share=0.14,
    raw_share=0.08,
    phone_share=0.35,
    night_share=0.12,
)

# Ghosts are worst where there is little noise, the tone curve is a phone's, and the scene has plain walls or paper.
GHOSTS_FOR_DERINGER = Mix({"uneven": 66, "long": 10, "sway": 8, "parallax": 8, "line": 8}, (330, 400), 0.12, phone_share=0.85)

# A highlight is brighter than it looks, so too little or too much of its streak is removed. That leaves dark and coloured echoes.
GLARE_FOR_DERINGER = Mix({"uneven": 70, "long": 14, "shake": 8, "line": 8}, (330, 400), 0.15, phone_share=0.85, glare_share=1)

# A kernel that is right nearly everywhere is trusted, and so is also removed from a corner where it is far from right.
BENT_FOR_DERINGER = Mix({"bent": 1}, (340, 400), 0.25, clean_share=0.25, phone_share=0.6, brochure_share=0.7)

# Behind a soft lens, a line whose direction is a little wrong leaves no misfit to speak of. Its ripples then pass for print.
ASKEW_FOR_DERINGER = Mix({"askew": 1}, (270, 320), 0.3, clean_share=0.2, phone_share=0.6, brochure_share=0.85)

# Fine texture under a right kernel looks like ringing. A deringer that meets too little of it smooths that too.
TEXTURE_FOR_DERINGER = Mix({"shake": 62, "line": 8, "disc": 20, "soft": 10}, (330, 400), 0.92, clean_share=0.4, raw_share=0.1)

# Stripes that are in the scene must stay. The training photographs have few of them.
FACADES_FOR_DERINGER = Mix(
    {"shake": 50, "line": 26, "uneven": 10, "soft": 14}, (280, 330), 0.95, clean_share=0.2, phone_share=0.5, facade_share=0.65
)

# A thing that moved has a line for its kernel too. A deringer that meets only wrong lines doubts those as well.
MOVING_FOR_DERINGER = Mix({"part": 1}, (260, 300), 0.95, clean_share=0.3)

FOR_JUDGE = Mix(
    {
        **{"shake": 24, "sway": 5, "long": 5, "longest": 2, "turn": 10, "line": 5, "disc": 10, "soft": 6, "slight": 3},
        **{"missed": 8, "slope": 3, "things": 10, "passing": 2, "none": 18},
    },
    (380, 480),
    0.55,
    clean_share=0.18,
    raw_share=0.1,
    phone_share=0.2,
)

# Among those, most Gaussians are what a failed search left, or meet a JPEG that kept nothing to bring back. A judge that knows no others
# doubts them all.
CLEAN_FOR_JUDGE = Mix({"soft": 44, "slight": 22, "shake": 12, "line": 4, "disc": 4, "none": 14}, (400, 520), 0.9, clean_share=0.85)

# Most of what people bring is a plain photograph, whose trial says more than that of a drawing or a bare wall.
DAYLIGHT_FOR_JUDGE = Mix({"shake": 36, "turn": 20, "long": 14, "missed": 22, "none": 8}, (420, 520), 0.9, clean_share=0.35, raw_share=0.1)

# Where the judge does harm: a scene's own pattern passes for the blur, or one kernel fits only a part of the picture.
MISLEADING_FOR_JUDGE = Mix(
    {
        **{"shake": 26, "sway": 4, "long": 6, "turn": 9, "parallax": 9, "line": 4, "disc": 6, "soft": 9, "slight": 3},
        **{"depth": 7, "missed": 4, "things": 7, "none": 6},
    },
    (390, 490),
    0.8,
    clean_share=0.3,
    raw_share=0.08,
    phone_share=0.3,
    lookalike_share=0.42,
)

# Among those, most soft backgrounds are meant. A judge that learnt from them alone would stop mending a missed focus.
MENDABLE_FOR_JUDGE = Mix(
    {"missed": 36, "slope": 6, "things": 18, "shake": 18, "long": 6, "disc": 6, "soft": 10},
    (410, 510),
    0.85,
    clean_share=0.4,
    raw_share=0.08,
)

# Here one kernel competes with a disc for each place.
ASTRAY_FOR_JUDGE = Mix({"astray": 1}, (410, 510), 0.85)


@dataclass(frozen=True)
class Blurred:
    """How a scene is blurred, and what of that the product can be told."""

    blur: Blur
    kernel: Array | None = None  # Where one kernel is right, or nearly so.
    part: Array | None = None  # A rough outline of where it is, if not everywhere.


def write(folder: Path, scenes: Scenes, seed: list[int], count: int, mix: Mix) -> None:
    """NUMBER-KIND.blurred.ppm and .sharp.ppm, and perhaps .kernel and .part.ppm. What is there already is kept."""
    folder.mkdir(parents=True, exist_ok=True)
    for number in range(count):
        random = np.random.default_rng([*seed, number])
        kind = str(random.choice(list(mix.kinds), p=np.array([*mix.kinds.values()]) / sum(mix.kinds.values())))
        stem = folder / f"{number:04}-{kind}"
        if stem.with_suffix(".blurred.ppm").exists():
            continue
        height, width = (random.integers(*mix.sides, size=2) * ROOMY_KINDS.get(kind, 1)).astype(int)
        if kind in LAYERED_KINDS:
            scene, blurred = layered(random, kind, scenes, (height, width))
            camera = any_camera(random)
        else:
            is_daylight, is_grey = random.random() < mix.daylight_share, random.random() < 0.2
            scene = scenes.day(random, (height, width)) if is_daylight else scenes.any(random, (height, width), grey=False)
            if mix.lookalike_share > 0 and random.random() < mix.lookalike_share:
                scene = lookalikes.any_lookalike(random, (height, width), scenes)
            if mix.night_share > 0 and random.random() < mix.night_share:
                scene = scenes.night(random, (height, width))
            if mix.brochure_share > 0 and random.random() < mix.brochure_share:
                scene = scenes.brochure(random, (height, width))
            if mix.facade_share > 0 and random.random() < mix.facade_share:
                scene = lookalikes.facades(random, (height, width), scenes)
            if mix.glare_share > 0 and random.random() < mix.glare_share:
                scene = scene + glare(random, (height, width))
            scene, camera = brightness(scene)[..., None] if is_grey else scene, any_camera(random)
            blurred = any_blur(random, kind, (height, width))
            if mix.clean_share + mix.raw_share > 0:
                scene, camera = unprocessed(random, mix, kind, scene) or (scene, camera)
            if mix.phone_share > 0 and random.random() < mix.phone_share * camera.in_light:
                camera = camera.of_phone(random)
        pictures = {"sharp": camera.ideal(scene), "blurred": camera.shoot(random, scene, blurred.blur)}
        if kind in ("disc", "soft") and random.random() < DUSTY_SHARE:
            cover, shade = blemishes.dust(random, (height, width))
            pictures = {name: picture + cover * (shade - picture) for name, picture in pictures.items()}
        if blurred.kernel is not None:
            blurred.kernel.astype("<f4").tofile(stem.with_suffix(".kernel"))
        for name, picture in (pictures if blurred.part is None else {"part": blurred.part, **pictures}).items():
            Image.fromarray(to_bytes(picture[MARGIN:-MARGIN, MARGIN:-MARGIN]).squeeze()).save(stem.with_suffix(f".{name}.ppm"))


def any_camera(random: Random) -> Camera:
    camera = Camera.any(random)
    camera = camera.with_shoulder(random) if random.random() < SHOULDER_SHARE else camera
    return camera.shrunk() if random.random() < SHRUNK_SHARE else camera


def unprocessed(random: Random, mix: Mix, kind: str, scene: Array) -> tuple[Array, Camera] | None:
    """The scene and a camera without JPEG or noise removal, if the mix gives this case one."""
    draw = random.random()
    if draw > mix.clean_share + mix.raw_share:
        return None
    # A soft picture is to lose all of its softness.
    if draw < mix.clean_share or kind in ("soft", "slight"):
        return scene, Camera.clean(random)
    return smooth(scene, random.uniform(*LENS_SOFTNESS)), Camera.raw(random)


def any_blur(random: Random, kind: str, shape: tuple[int, int]) -> Blurred:
    if kind in ("turn", "sway"):
        roll = random.uniform(5, 22) if kind == "turn" else random.uniform(1, 4)
        return Blurred(fields.turning(random, shape, log_uniform(random, 4, 32), roll).blur)
    if kind == "uneven":
        path = (blurs.line if random.random() < 0.3 else blurs.shake)(random, log_uniform(random, 10, 60))
        return Blurred(fields.uneven(random, shape, path, log_uniform(random, 0.03, 0.35)).blur, path.kernel())
    if kind == "bent":
        path = (blurs.level_line if random.random() < 0.85 else blurs.shake)(random, log_uniform(random, 11, 36))
        return Blurred(fields.bent(random, shape, path).blur, path.kernel())
    if kind == "askew":
        length, angle = log_uniform(random, 11, 30), random.normal(0, 0.12)
        path = replace(blurs.line_at(random, length, angle), spread=random.uniform(*LENS_SOFTNESS))
        guess = replace(blurs.line_at(random, length * random.uniform(0.93, 1.15), angle + random.normal(0, 0.17)), spread=0)
        return Blurred(evenly(path.kernel()), guess.kernel())
    if kind == "parallax":
        return Blurred(fields.with_parallax(random, silhouette(random, shape, random.uniform(0.2, 0.5)), log_uniform(random, 10, 50)).blur)
    if kind == "part":
        return moving(random, shape)
    if kind == "depth":
        size = log_uniform(random, 6, 18)
        most, rest = fields.Spread.defocus(random, size), fields.Spread.defocus(random, size * log_uniform(random, 0.5, 1.8))
        outline = silhouette(random, shape, random.uniform(0.15, 0.45))
        return Blurred(fields.layered(fields.even(shape, most), outline, rest).blur, most.kernel)
    kernel = one_kernel(random, kind)
    return Blurred(evenly(kernel), kernel)


def layered(random: Random, kind: str, scenes: Scenes, shape: tuple[int, int]) -> tuple[Array, Blurred]:
    """A scene that is sharp throughout, and a blur that differs with its depth or its things."""
    spread, outlines = fields.Spread, []
    if kind == "slope":
        field = fields.slanted(random, shape, log_uniform(random, 7, 20))
    elif kind == "passing":
        field = fields.passing(random, shape, log_uniform(random, 8, 35))
    elif kind in ("missed", "astray"):
        outlines = [thing(random, shape, random.uniform(0.1, 0.5))]
        far, near = (spread.defocus(random, log_uniform(random, 3, 16) * (random.random() < 0.85)) for _ in range(2))
        field = fields.layered(fields.even(shape, far), outlines[0], near)
    else:
        count, is_followed = int(random.integers(1, 4)), random.random() < 0.25
        outlines = [thing(random, shape, random.uniform(0.15, 0.5) / count) for _ in range(count)]
        field = fields.even(shape, spread.line(random, log_uniform(random, 7, 30)) if is_followed else spread.none())
        for outline in outlines:
            field = fields.layered(field, outline, spread.none() if is_followed else spread.line(random, log_uniform(random, 6, 30)))
    scene = scenes.with_things(random, (scenes.day if random.random() < 0.5 else scenes.focused)(random, shape), outlines)
    return brightness(scene)[..., None] if random.random() < 0.5 else scene, Blurred(field.blur)


def one_kernel(random: Random, kind: str) -> Array:
    makers: dict[str, Callable[[], Array]] = {
        "shake": lambda: blurs.shake(random, log_uniform(random, 5, 42)).kernel(),
        "long": lambda: blurs.shake(random, log_uniform(random, 42, 110)).kernel(),
        "longest": lambda: blurs.shake(random, random.uniform(80, 135)).kernel(),
        "line": lambda: blurs.line(random, log_uniform(random, 5, 35)).kernel(),
        "disc": lambda: blurs.lens(random, log_uniform(random, 1.5, 11)),
        "soft": lambda: blurs.gaussian(random.uniform(1, 3)),
        "slight": lambda: blurs.gaussian(random.uniform(0.8, 1.5)),
        "none": lambda: np.ones((1, 1)),
    }
    return makers[kind]()


def evenly(kernel: Array) -> Blur:
    return lambda light: convolve(light, kernel)


def moving(random: Random, shape: tuple[int, int]) -> Blurred:
    """A thing moves, or all but that thing does, and perhaps another. Its line is known nearly, and its outline spills over the rest."""
    part, motion = thing(random, shape, random.uniform(0.15, 0.6)), blurs.line(random, random.uniform(6, 28))
    still, moved, other = fields.Spread.none(), fields.Spread.along(motion, fields.Kind.MOTION), fields.Spread.line(random, 15)
    behind = other if random.random() < 0.15 else still
    is_followed = random.random() < 0.35
    field = (
        fields.layered(fields.even(shape, moved), part, still) if is_followed else fields.layered(fields.even(shape, behind), part, moved)
    )
    inside = (part[..., 0] > 0.5) != is_followed
    depth = ndimage.distance_transform_edt(inside) - ndimage.distance_transform_edt(~inside)
    spill = random.choice([4, 10, 30]) * (random.random() + 0.5 * hills(random, shape, (6, 6)))
    guess = replace(motion, points=motion.points @ (np.eye(2) + random.normal(0, 0.025, (2, 2))), spread=0)
    return Blurred(field.blur, guess.kernel(), ((depth[..., None] + spill) / 8 + 0.5).clip(0, 1))
