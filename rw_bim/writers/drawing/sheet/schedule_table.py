"""The bar bending schedule on a sheet, in the columns of BS 8666, with a sketch of each shape."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from rw_bim.model.cage import Cage, ScheduleLine, Shape
from rw_bim.writers.drawing.paper.canvas import Canvas
from rw_bim.writers.drawing.paper.flow import Flow, Row
from rw_bim.writers.drawing.paper.layers import Layer
from rw_bim.writers.drawing.paper.lettering import LARGE, LINE_PITCH, SMALL, TINY, fit, text_width, wrap
from rw_bim.writers.drawing.paper.primitives import Box, Line, Text

_COLUMNS = {
    "Member": 12.5, "Bar mark": 10.5, "Type and size": 8.5, "No. of mbrs": 8.5, "No. in each": 9.0,
    "Total no.": 9.0, "Length of each": 11.5, "Shape code": 10.0, "A": 10.5, "B": 10.0, "C": 10.0, "D": 9.0,
    "E/R": 11.0, "Rev.": 7.5, "Mass kg": 11.5, "Sketch": 29.0,
}  # fmt: skip
_EDGES = (0.0, *accumulate(_COLUMNS.values()))
WIDTH = _EDGES[-1]

_PLAIN_ROW = 4.6
_SKETCH = (15.0, 2.8)
_PADDING = 0.5


def schedule_flow(cage: Cage, revision: str) -> Flow:
    rows: list[Row] = []
    for before, line in zip((None, *cage.schedule), cage.schedule, strict=False):
        note = _note_row(line)
        rows += [_bar_row(line, before, revision)._replace(keep_with_next=bool(note)), *note]
    sizes = {line.diameter: line.size for line in cage.schedule}
    masses = ", ".join(f"{sizes[diameter]} {mass:.1f} kg" for diameter, mass in cage.mass_by_size.items())
    foot = wrap(f"Mass: {masses}. Total {cage.mass:.1f} kg of {cage.grade}.", SMALL, WIDTH)
    foot += [
        f"Follows {cage.scheduled_to}. Dimensions are in mm, to the outside of the bar. "
        "Sketches are not to scale."
    ]
    pitch = LINE_PITCH * SMALL
    texts = [Text(line, (0, -0.4 - pitch * number), Layer.SCHEDULE) for number, line in enumerate(foot, 1)]
    rows[-1] = rows[-1]._replace(keep_with_next=True)
    return Flow(
        _heading("BAR SCHEDULE"),
        _heading("BAR SCHEDULE (continued)"),
        [*rows, Row(pitch * len(foot) + 1, texts)],
    )


def _heading(title: str) -> Row:
    top, height = -6.0, 9.6
    figures: list[Line | Text] = [Text(title, (0, -1.2 * LARGE), Layer.SCHEDULE, LARGE)]
    figures += [Line(((0, top), (WIDTH, top)), Layer.SCHEDULE), *_rules(top, top - height)]
    for name, (left, right) in zip(_COLUMNS, pairwise(_EDGES), strict=True):
        lines = wrap(name, TINY, right - left - 2 * _PADDING)
        for number, line in enumerate(lines):
            y = top - height / 2 - TINY / 2 + ((len(lines) - 1) / 2 - number) * LINE_PITCH * TINY
            figures.append(Text(line, ((left + right) / 2, y), Layer.SCHEDULE, TINY, "centre"))
    return Row(height - top, figures)


def _rules(top: float, bottom: float) -> list[Line]:
    uprights = [Line(((x, top), (x, bottom)), Layer.SCHEDULE) for x in _EDGES]
    return [*uprights, Line(((0, bottom), (WIDTH, bottom)), Layer.SCHEDULE)]


def _bar_row(line: ScheduleLine, before: ScheduleLine | None, revision: str) -> Row:
    shape, sizes = line.shape, line.shape.dimensions
    cells = [line.member.capitalize(), line.mark, line.size, "1", str(line.count), str(line.count)]
    cells += [
        f"{shape.length:.0f}",
        shape.code,
        *(f"{sizes[key]:.0f}" if key in sizes else "" for key in "ABCD"),
    ]
    cells += [" / ".join(f"{sizes[key]:.0f}" for key in "ER" if key in sizes), revision, f"{line.mass:.1f}"]
    sketch = _sketch(shape)
    if before and _is_alike(before.shape, shape) and len(sketch) > 2:
        sketch = [Text("as above", (0, 0), Layer.SCHEDULE, TINY, "centre")]
    box = Box.around(point for figure in sketch for point in figure.points)
    height = max(box.height + 2 * _PADDING, _PLAIN_ROW)
    figures: list[Line | Text] = [*_rules(0, -height)]
    for cell, (left, right) in zip(cells, pairwise(_EDGES), strict=False):
        lines, size = fit(cell, SMALL, right - left - _PADDING, 1)
        figures += [
            Text(t, ((left + right) / 2, -(height + size) / 2), Layer.SCHEDULE, size, "centre") for t in lines
        ]
    dx, dy = (_EDGES[-2] + WIDTH) / 2 - box.centre[0], -height / 2 - box.centre[1]
    return Row(height, [*figures, *(figure.moved(dx, dy) for figure in sketch)])


def _is_alike(first: Shape, second: Shape) -> bool:
    return first.code == second.code and [t for _, t in first.legs] == [t for _, t in second.legs]


def _sketch(shape: Shape) -> Sequence[Line | Text]:
    sketch, canvas = shape.sketch(*_SKETCH), Canvas(1)
    figures: list[Line | Text] = [Line(sketch.points, Layer.SCHEDULE, width=0.35)]
    for text, (x, y), (dx, dy) in sketch.labels:
        canvas.add(figures[-1])
        reach = 0.45 + abs(dx) * text_width(text, TINY) / 2 + abs(dy) * 0.75 * TINY
        spots = [(x + dx * (reach + n / 3), y + dy * (reach + n / 3) - 0.45 * TINY) for n in range(5)]
        figures.append(canvas.nearest_free([Text(text, at, Layer.SCHEDULE, TINY, "centre") for at in spots]))
    return figures


def _note_row(line: ScheduleLine) -> list[Row]:
    """What the columns cannot say of a shape of code 99."""
    if not line.shape.note:
        return []
    pitch, rows = LINE_PITCH * TINY + 0.6, []
    for words in wrap(f"Mark {line.mark}: {line.shape.note}", TINY, WIDTH - _EDGES[1] - 2):
        sides = [Line(((x, 0), (x, -pitch)), Layer.SCHEDULE) for x in (0, WIDTH)]
        rows.append(Row(pitch, [*sides, Text(words, (_EDGES[1], 0.9 - pitch), Layer.SCHEDULE, TINY)], True))
    rule = Line(((0, -pitch), (WIDTH, -pitch)), Layer.SCHEDULE)
    return [*rows[:-1], Row(pitch, [*rows[-1].figures, rule])]
