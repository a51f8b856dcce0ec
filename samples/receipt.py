"""A receipt on a table, in linear light."""

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from camera import to_linear
from street import FINENESS, MARGIN

WIDTH, HEIGHT = 512 + 2 * MARGIN, 640 + 2 * MARGIN
LEFT, RIGHT, TOP, PITCH, LETTER_SIZE = 100, 444, 44, 31, 22
TABLE, PAPER, INK = (92, 110, 104), (240, 238, 230), (40, 40, 46)

ORDER = {"TOMATO SOUP": 4.6, "RYE SANDWICH": 6.9, "GREEN SALAD": 5.25, "APPLE PIE": 3.8, "FLAT WHITE": 3.1, "MINT TEA": 2.45}


def receipt() -> np.ndarray:
    sheet = Image.new("RGB", (FINENESS * WIDTH, FINENESS * HEIGHT), TABLE)
    pen, font = ImageDraw.Draw(sheet), ImageFont.truetype("LiberationMono-Regular.ttf", FINENESS * LETTER_SIZE)
    pen.rectangle((FINENESS * LEFT, FINENESS * (TOP - 16), FINENESS * RIGHT, FINENESS * (HEIGHT - 30)), PAPER)
    prices = [f"{name:<16}{price:>6.2f}" for name, price in (*ORDER.items(), ("", 0), ("TOTAL", sum(ORDER.values())))]
    prices[-2] = "-" * 22
    lines = ["CAFE 24", "17 TRAM STREET", "TABLE 6    GUESTS 2", "", *prices, "", "PAID BY CARD", "ORDER 4081-7736", "", "THANK YOU"]
    for row, line in enumerate(lines):
        pen.text((FINENESS * WIDTH / 2, FINENESS * (TOP + PITCH * row + 10)), line, INK, font, anchor="ma")
    return to_linear(np.asarray(sheet.rotate(2, Image.Resampling.BICUBIC, fillcolor=TABLE).reduce(FINENESS)) / 255)
