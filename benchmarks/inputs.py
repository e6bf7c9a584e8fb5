"""The files that the benchmarks work on. No two of their walls are alike, and all are seeded."""

import random
from pathlib import Path

from tests.command import soil
from tests.readers.dxf.drafting import Pen, Shape

SOIL = soil(friction_angle=32)
_LINES_A_SECTION = 1000


def project(folder: Path) -> Path:
    """For walls whose heel is their longer overhang."""
    path = folder / "project.toml"
    path.write_text(f'retained_side = "long"\n{SOIL}', encoding="utf-8")
    return path


def _shape(draw: random.Random) -> Shape:
    height = draw.randrange(2000, 5000, 5)
    thickness = round(200 + height / 15, -1)
    toe, heel = round(height * draw.uniform(0.2, 0.3)), round(height * draw.uniform(0.65, 0.8))
    return Shape(height, thickness, thickness, toe, heel, thickness + 50)


def typed_walls(path: Path, count: int) -> Path:
    """Cantilevers 10 m long, with their soil."""
    draw, text = random.Random(1), SOIL
    for number in range(1, count + 1):
        shape = _shape(draw)
        text += (
            f'[[wall]]\nname = "RW{number}"\nlength = 10000\nsection = {{ stem_height = {shape.height}, '
            f"stem_thickness = {shape.thickness}, toe = {shape.toe}, heel = {shape.heel}, "
            f"base_thickness = {shape.base} }}\n"
        )
    path.write_text(text, encoding="utf-8")
    return path


def drawing(path: Path, lines: int) -> Path:
    """A section in loose lines for each thousand lines, the rest being a grid and scattered strokes by it."""
    draw, pen = random.Random(1), Pen()
    for number in range(lines // _LINES_A_SECTION):
        pen.origin = (40_000 * (number % 10), 20_000 * (number // 10))
        outline = _shape(draw).outline
        pen.lines(outline, closed=True)
        for n in range(20):
            pen.line((10_000 + 500 * n, 0), (10_000 + 500 * n, 9500))
            pen.line((10_000, 500 * n), (19_500, 500 * n))
        for _ in range(_LINES_A_SECTION - 40 - len(outline)):
            x, y = draw.uniform(22_000, 36_000), draw.uniform(0, 15_000)
            pen.line((x, y), (x + draw.uniform(-400, 400), y + draw.uniform(-400, 400)))
    pen.drawing.saveas(path)
    return path
