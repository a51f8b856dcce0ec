"""Print: running text, receipts, forms and codes. Each function gives a picture that is 1 under ink."""

import string
import sys
from functools import cache
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from .arrays import Array, Random, log_uniform

# Pages are drawn this many times too large, and reduced, for smooth outlines.
OVERSAMPLING = 2

# Letters, each about as often as it comes in English.
LETTERS = list("eeeeeeeeeeeetttttttttaaaaaaaaooooooooiiiiiiinnnnnnnsssssshhhhhhrrrrrrddddllllcccuuummwwffggyyppbvkjxqz")


@cache
def fonts() -> list[Path]:
    """Those of training/environment.yml, without the variable and the mathematical ones."""
    return sorted(path for path in (Path(sys.prefix) / "fonts").glob("*.ttf") if "[" not in path.name and "Math" not in path.name)


def any_font(random: Random, size: float, fixed_width: bool = False) -> ImageFont.FreeTypeFont:
    suitable = [path for path in fonts() if not fixed_width or any(mark in path.name for mark in ("Mono", "Code", "Inconsolata"))]
    return ImageFont.truetype(suitable[random.integers(len(suitable))], round(OVERSAMPLING * size), layout_engine=ImageFont.Layout.BASIC)


def words(random: Random, length: int) -> str:
    letters = random.choice(LETTERS, max(1, length))
    letters[random.random(len(letters)) < 0.17] = " "
    return "".join(letters).capitalize()


def digits(random: Random, length: int) -> str:
    return "".join(random.choice(list(string.digits), length))


class Sheet:
    """A blank sheet that is printed on from the top down."""

    def __init__(self, random: Random, shape: tuple[int, int], size: float, fixed_width: bool = False) -> None:
        self.random, self.font = random, any_font(random, size, fixed_width)
        self.canvas = Image.new("L", (OVERSAMPLING * shape[1], OVERSAMPLING * shape[0]))
        self.pen, self.pitch = ImageDraw.Draw(self.canvas), self.font.size * random.uniform(1.1, 1.8)
        self.margin, self.top = self.canvas.width * random.uniform(0, 0.1), self.pitch * random.uniform(0, 2)
        self.gaps = random.uniform(0, 0.6) * (random.random() < 0.5)  # The chance of a blank space after a line.
        self.width = self.canvas.width - 2 * self.margin
        self.columns = max(4, int(self.width / self.font.getlength("en") * 2))

    def has_room(self) -> bool:
        return bool(self.top < self.canvas.height)

    def line(self, left: str, right: str = "") -> None:
        self.pen.text((self.margin, self.top), left, 255, self.font)
        self.pen.text((self.margin + self.width, self.top), right, 255, self.font, anchor="ra")
        self.top += self.pitch * (self.random.uniform(2, 8) if self.random.random() < self.gaps else 1)

    def ruled_row(self, cells: int) -> None:
        edges, thickness = np.linspace(self.margin, self.margin + self.width, cells + 1), max(1, self.font.size // 12)
        for left, right in zip(edges, edges[1:], strict=False):
            self.pen.rectangle((left, self.top, right, self.top + 1.3 * self.pitch), outline=255, width=thickness)
            length = int(self.random.uniform(0, 0.8) * self.columns / cells)
            self.pen.text((left + self.font.size / 2, self.top + 0.15 * self.pitch), words(self.random, length), 255, self.font)
        self.top += 1.3 * self.pitch

    def code(self) -> None:
        """The look of a bar code or of a QR code. It encodes nothing."""
        module, count = max(3, round(self.font.size * self.random.uniform(0.12, 0.45))), int(self.random.integers(21, 38))
        if self.random.random() < 0.5:
            modules = np.tile(self.random.random(3 * count) < 0.5, (count, 1))
        else:
            modules = self.random.random((count, count)) < 0.5
            ring = np.maximum(*np.abs(np.mgrid[-3:4, -3:4]))
            modules[:7, :7] = modules[:7, -7:] = modules[-7:, :7] = ring != 2
        code = Image.fromarray(255 * modules.repeat(module, 0).repeat(module, 1).astype(np.uint8))
        self.canvas.paste(code, (int(self.margin + self.random.random() * max(0, self.width - code.width)), int(self.top + module)))
        self.top += code.height + self.pitch

    def ink(self) -> Array:
        return np.asarray(self.canvas.reduce(OVERSAMPLING), np.float32)[..., None] / 255


def prose(random: Random, shape: tuple[int, int], size: float, most_lines: int = 1000) -> Array:
    sheet = Sheet(random, shape, size)
    for _ in range(most_lines):
        if sheet.has_room():
            sheet.line(words(random, int(sheet.columns * (random.random() if random.random() < 0.2 else 1))))
    return sheet.ink()


def receipt(random: Random, shape: tuple[int, int], size: float) -> Array:
    sheet = Sheet(random, shape, size, fixed_width=True)
    while sheet.has_room():
        chance = random.random()
        if chance < 0.04:
            sheet.code()
        elif chance < 0.14:
            sheet.line(str(random.choice(["-", "=", "*", " "])) * sheet.columns)
        else:
            item = words(random, int(sheet.columns * random.uniform(0.2, 0.7)))
            sheet.line(item.upper(), f"{digits(random, int(random.integers(1, 4)))}.{digits(random, 2)}")
    return sheet.ink()


def form(random: Random, shape: tuple[int, int], size: float) -> Array:
    sheet, cells = Sheet(random, shape, size), int(random.integers(1, 6))
    while sheet.has_room():
        chance = random.random()
        if chance < 0.08:
            sheet.code()
        elif chance < 0.35:
            sheet.line(words(random, int(sheet.columns * random.random())))
        else:
            sheet.ruled_row(cells)
    return sheet.ink()


def any_page(random: Random, shape: tuple[int, int]) -> Array:
    return (prose, receipt, form)[random.integers(3)](random, shape, log_uniform(random, 8, 60))
