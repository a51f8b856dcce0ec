"""A drawn street with plenty of edges, by day and by night, and a tram for it. All are given as linear light."""

from random import Random

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage

from camera import to_linear

Box = tuple[float, float, float, float]
Colour = tuple[int, ...]

MARGIN = 16  # of scene beyond each side of the frame
WIDTH, HEIGHT = 768 + 2 * MARGIN, 512 + 2 * MARGIN
FINENESS = 3  # it is drawn this many times larger, and reduced
KERB = 420
FONT = "LiberationSans-Bold.ttf"

WALLS = [(196, 98, 72), (226, 196, 132), (112, 148, 160), (214, 208, 194), (158, 86, 84), (140, 164, 122)]
SHOPS = ["BAKERY", "BOOKS", "CAMERAS", "CAFE 24", "FLOWERS", "TAILOR"]
DARK, PALE, GLASS = (38, 40, 46), (238, 234, 224), (58, 80, 102)
LAMP_BRIGHTNESS = 40  # times white


class Sheet:
    """A transparent layer to draw on, in the scene's pixels."""

    def __init__(self) -> None:
        self.image = Image.new("RGBA", (WIDTH * FINENESS, HEIGHT * FINENESS))
        self.draw = ImageDraw.Draw(self.image)

    def box(self, box: Box, colour: Colour, radius: float = 0) -> None:
        self.draw.rounded_rectangle([round(side * FINENESS) for side in box], round(radius * FINENESS), colour)

    def disc(self, x: float, y: float, radius: float, colour: Colour) -> None:
        self.draw.ellipse([side * FINENESS for side in (x - radius, y - radius, x + radius, y + radius)], colour)

    def line(self, ends: Box, colour: Colour, width: float) -> None:
        self.draw.line([side * FINENESS for side in ends], colour, round(width * FINENESS))

    def shape(self, corners: list[tuple[float, float]], colour: Colour) -> None:
        self.draw.polygon([(x * FINENESS, y * FINENESS) for x, y in corners], colour)

    def text(self, x: float, y: float, words: str, size: int, colour: Colour) -> None:
        self.draw.text((x * FINENESS, y * FINENESS), words, colour, ImageFont.truetype(FONT, size * FINENESS), anchor="mm")

    def light(self) -> tuple[np.ndarray, np.ndarray]:
        """Its colours, weathered a little as real things are, and how much of each pixel they cover."""
        pixels = np.asarray(self.image.resize((WIDTH, HEIGHT), Image.Resampling.BOX)) / 255
        noise = np.random.default_rng(2).normal(size=(HEIGHT, WIDTH, 1))
        wear = sum(0.04 * scale * ndimage.gaussian_filter(noise, (scale, scale, 0)) for scale in (1, 3, 9, 27))
        return to_linear(pixels[..., :3]) * np.exp(wear), pixels[..., 3:]


def shade(colour: Colour, factor: float) -> Colour:
    return tuple(min(255, round(value * factor)) for value in colour)


def draw_house(sheet: Sheet, glow: Sheet, left: float, width: float, index: int, random: Random) -> None:
    wall, top, right, middle = WALLS[index], random.uniform(70, 150), left + width, left + width / 2
    sheet.box((left + 18, top - 48, left + 32, top), shade(wall, 0.6))
    sheet.shape([(left - 3, top), (middle, top - random.uniform(34, 56)), (right + 3, top)], shade(WALLS[index - 2], 0.5))
    sheet.box((left, top, right, KERB), wall)
    for _ in range(160):
        x, y = random.uniform(left, right - 10), random.uniform(top, KERB - 5)
        sheet.box((x, y, x + 10, y + 4), shade(wall, random.uniform(0.82, 1.12)))

    columns = random.choice([2, 3])
    for y in np.arange(top + 16, 280, random.uniform(50, 62)):
        for x in left + width * (np.arange(columns) + 0.5) / columns:
            sheet.box((x - 14, y - 3, x + 14, y + 37), PALE, 8 * (index % 2))
            is_lit = random.random() < 0.55
            for pane in [(side, y + head, side + 10, y + foot) for head, foot in ((0, 14), (16, 34)) for side in (x - 11, x + 1)]:
                sheet.box(pane, shade(GLASS, random.uniform(0.6, 1.5)))
                if is_lit:
                    glow.box(pane, shade((236, 186, 110), random.uniform(0.7, 1)))

    sheet.box((left + 5, 322, right - 5, 348), shade(WALLS[index - 3], 0.4), 3)
    sheet.box((left + 8, 354, right - 42, 408), shade(GLASS, 0.7))
    sheet.box((right - 35, 354, right - 10, KERB), shade(wall, 0.45), 4)
    between = random.uniform
    goods = [(between(left + 16, right - 50), between(364, 400), between(3, 7), random.choice(WALLS)) for _ in range(12)]
    for layer in (sheet, glow):
        layer.text(middle, 335, SHOPS[index], 19, PALE)
        for thing in goods:
            layer.disc(*thing)


def draw_tree(sheet: Sheet, x: float, random: Random) -> None:
    sheet.line((x, KERB + 14, x + 3, 300), (74, 56, 42), 7)
    for _ in range(260):
        leaf = shade((84, 128, 62), random.uniform(0.5, 1.5))
        sheet.disc(random.gauss(x, 17), random.gauss(276, 20), random.uniform(2, 5), leaf)


def draw_road(sheet: Sheet, random: Random) -> None:
    sheet.box((0, KERB, WIDTH, HEIGHT), (72, 70, 70))
    sheet.box((0, KERB, WIDTH, KERB + 20), (176, 170, 160))
    for _ in range(1500):
        x, y = random.uniform(-10, WIDTH), random.uniform(KERB + 23, HEIGHT)
        sheet.box((x, y, x + random.uniform(9, 17), y + 7), shade((120, 116, 112), random.uniform(0.7, 1.3)), 2)


def street(at_night: bool = False) -> np.ndarray:
    sheet, glow, lamps, random = Sheet(), Sheet(), Sheet(), Random(3)
    for y in range(KERB):
        sheet.box((0, y, WIDTH, y + 1), (120 + y // 3, 168 + y // 5, 222))
    for index in range(len(SHOPS)):
        draw_house(sheet, glow, index * WIDTH / len(SHOPS), WIDTH / len(SHOPS), index, random)
    draw_road(sheet, random)
    for x in (134, 668):
        draw_tree(sheet, x, random)
    for x, y in ((44, 296), (268, 300), (402, 292), (534, 304), (762, 298)):
        sheet.line((x, y, x, KERB + 14), DARK, 3)
        sheet.disc(x, y, 6, PALE)
        lamps.disc(x, y, 1.6, (255, 232, 190))

    day, _ = sheet.light()
    if not at_night:
        return day
    moonlit = day * np.array([0.05, 0.06, 0.11])
    return moonlit + 0.8 * np.multiply(*glow.light()) + LAMP_BRIGHTNESS * np.multiply(*lamps.light())


def tram() -> tuple[np.ndarray, np.ndarray]:
    """Its light, and how much of each pixel it covers."""
    sheet, random, body = Sheet(), Random(4), (232, 178, 40)
    for x in (250, 310, 500, 560):
        sheet.disc(x, 470, 22, DARK)
        sheet.disc(x, 470, 9, (170, 170, 170))
    sheet.box((215, 232, 595, 262), (90, 92, 98), 10)
    sheet.box((190, 252, 620, 466), body, 20)
    sheet.box((190, 446, 620, 456), (150, 40, 36))
    sheet.box((300, 258, 510, 282), DARK, 4)
    sheet.text(405, 270, "28  OLD HARBOUR", 19, PALE)
    for x in range(206, 590, 58):
        width = random.uniform(42, 50)
        sheet.box((x - 2, 288, x + width + 2, 366), PALE, 8)
        sheet.box((x + 1, 291, x + width - 1, 363), shade(GLASS, random.uniform(0.6, 1.2)), 6)
        head, height = x + random.uniform(16, 30), random.uniform(318, 330)
        sheet.box((head - 13, height + 10, head + 13, 363), random.choice(WALLS), 7)
        sheet.disc(head, height, 9, shade((214, 164, 132), random.uniform(0.55, 1.1)))
    sheet.text(430, 394, "CITY TRAMWAYS", 30, DARK)
    sheet.text(430, 428, "No. 5713  ·  Every ten minutes", 17, DARK)
    sheet.disc(244, 406, 27, (150, 40, 36))
    sheet.text(244, 406, "28", 30, PALE)
    return sheet.light()
