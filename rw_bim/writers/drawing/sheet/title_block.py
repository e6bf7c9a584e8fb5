"""What every sheet has: the border, the title block and, unless the wall passes, a stamp."""

from collections.abc import Sequence
from datetime import date
from pathlib import PureWindowsPath

from rw_bim.model.results import WallResult
from rw_bim.model.version import __version__
from rw_bim.writers.drawing.paper.layers import Layer
from rw_bim.writers.drawing.paper.lettering import LARGE, LINE_PITCH, MEDIUM, SMALL, TINY, fit
from rw_bim.writers.drawing.paper.primitives import Block, Box, Line, Text
from rw_bim.writers.drawing.sheet.notes import capitalised, describe

PAPER = (420.0, 297.0)  # A3
BORDER = Box(20, 10, 410, 287)
TITLE_BLOCK = Box(226, 10, 410, 43)
STAMP_HEIGHT = 17.0

_ROW = TITLE_BLOCK.height / 3
_STAMPS = {
    "fail": "FAILS – NOT FOR CONSTRUCTION",
    "needs_input": "NEEDS INPUT – NOT FOR CONSTRUCTION",
    "unsupported": "UNSUPPORTED – NOT FOR CONSTRUCTION",
}


def verdict(result: WallResult) -> str:
    return _STAMPS.get(result.status, "Passes – for an engineer's review")


def stamp(result: WallResult) -> Block:
    """As wide as the sheet."""
    width = BORDER.width - 6
    reason = capitalised(result.reason)
    if result.status == "fail" and result.governing:
        reason = f"Governing check: {describe(result.governing)}"
    lines, size = fit(f"{reason.rstrip('.')}. No bars are drawn.", MEDIUM, width - 6, 1)
    return Block(
        [
            Line(Box(0, 0, width, STAMP_HEIGHT).points, Layer.STAMP, closed=True),
            Text(verdict(result), (width / 2, 7.8), Layer.STAMP, 7.0, "centre"),
            Text(lines[0], (width / 2, 1.9), Layer.STAMP, size, "centre"),
        ]
    )


def frame(result: WallResult, scales: Sequence[int], number: int, count: int) -> Block:
    project, wall = result.wall.settings.project, result.wall
    source = PureWindowsPath(wall.source).name  # parts a path at either kind of slash
    scale = ", ".join(f"1:{each}" for each in scales) or "–"
    rows = (
        (("Project", project.name, 110), ("Status", verdict(result), 74)),
        (
            ("Retaining wall", wall.name, 110),
            ("Source", source, 44),
            ("Made with", f"rw-bim {__version__}", 30),
        ),
        (
            ("Job number", project.job_number, 28),
            ("Author", project.author, 28),
            ("Checker", project.checker, 28),
            ("Date", project.date or date.today().isoformat(), 26),
            ("Scale at A3, in mm", scale, 37),
            ("Revision", project.revision, 15),
            ("Sheet", f"{number} of {count}", 22),
        ),
    )
    figures: list[Line | Text] = [
        Line(BORDER.points, Layer.FRAME, True),
        Line(TITLE_BLOCK.points, Layer.FRAME, True),
    ]
    for index, cells in enumerate(rows):
        left, top = TITLE_BLOCK.left, TITLE_BLOCK.top - index * _ROW
        for label, value, width in cells:
            figures += _cell(Box(left, top - _ROW, left + width, top), label, value)
            left += width
    return Block(figures)


def _cell(box: Box, label: str, value: str) -> list[Line | Text]:
    left = box.left + 1.2
    lines, size = fit(value, LARGE if box.width > 100 else MEDIUM, box.width - 2.4, 2)
    figures: list[Line | Text] = [
        Line(box.points, Layer.TITLE, True),
        Text(label, (left, box.top - 3), Layer.TITLE, TINY),
    ]
    baseline = box.bottom + (SMALL if len(lines) < 2 else 1.3 + LINE_PITCH * size)
    layer = Layer.STATUS if label == "Status" else Layer.TITLE
    return figures + [
        Text(line, (left, baseline - n * LINE_PITCH * size), layer, size) for n, line in enumerate(lines)
    ]
