"""A bar's shape as a small picture, for a workbook."""

import io
from functools import lru_cache

from PIL import Image, ImageDraw, ImageFont

from rw_bim.model.cage import Shape
from rw_bim.model.section import Point

SIZE = (150, 60)  # pixels on screen
_SCALE = 3  # drawn larger, to print sharply
_MARGIN = (26, 15)


def sketch_png(shape: Shape) -> bytes:
    sketch = shape.sketch(SIZE[0] - 2 * _MARGIN[0], SIZE[1] - 2 * _MARGIN[1])
    # The last dimension takes up the cutting tolerance, and a sketch shows that by brackets.
    free = shape.leg_letters[-1] if len(sketch.labels) > 1 else ""
    labels = []
    for text, (x, y), (dx, dy) in sketch.labels:
        shown = f"({text})" if text == free else text
        labels.append((shown, _pixel((x + dx * (5 + 3 * len(shown)), y + dy * 8))))
    return _drawn(tuple(map(_pixel, sketch.points)), tuple(labels))


def _pixel(point: Point) -> Point:
    return _SCALE * round(_MARGIN[0] + point[0]), _SCALE * round(SIZE[1] - _MARGIN[1] - point[1])


@lru_cache(maxsize=512)
def _drawn(points: tuple[Point, ...], labels: tuple[tuple[str, Point], ...]) -> bytes:
    picture = Image.new("LA", (_SCALE * SIZE[0], _SCALE * SIZE[1]))
    pen, font, black = ImageDraw.Draw(picture), ImageFont.load_default(11 * _SCALE), (0, 255)
    pen.line(points, fill=black, width=2 * _SCALE, joint="curve")
    for text, at in labels:
        pen.text(at, text, fill=black, font=font, anchor="mm")
    file = io.BytesIO()
    picture.save(file, "PNG")
    return file.getvalue()
