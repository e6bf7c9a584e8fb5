"""The layers that we draw on. Each sets a pen, in DXF and in PDF alike."""

from enum import Enum
from typing import NamedTuple


class Pen(NamedTuple):
    weight: float  # mm on paper
    colour_index: int = 7  # AutoCAD's; 7 is black on paper and white on a black screen
    ink: str = "#000"
    dashes: tuple[float, ...] = ()  # mm drawn and left out in turn


class Layer(Enum):
    SECTION = "RWBIM-SECTION"
    OUTLINE = "RWBIM-OUTLINE"
    HIDDEN = "RWBIM-HIDDEN"
    HATCH = "RWBIM-HATCH"
    BARS = "RWBIM-BARS"
    CALLOUTS = "RWBIM-CALLOUTS"
    DIMENSIONS = "RWBIM-DIMENSIONS"
    GROUND = "RWBIM-GROUND"
    WATER = "RWBIM-WATER"
    CUTS = "RWBIM-CUTS"
    TEXT = "RWBIM-TEXT"
    NOTES = "RWBIM-NOTES"
    SCHEDULE = "RWBIM-SCHEDULE"
    STAMP = "RWBIM-STAMP"
    STATUS = "RWBIM-STATUS"
    FRAME = "RWBIM-FRAME"
    TITLE = "RWBIM-TITLE"
    VIEWPORTS = "RWBIM-VIEWPORTS"

    @property
    def pen(self) -> Pen:
        return _PENS.get(self, Pen(0.18))


_PENS = {
    Layer.SECTION: Pen(0.35),
    Layer.OUTLINE: Pen(0.25),
    Layer.HIDDEN: Pen(0.18, 8, "#555", (2.0, 1.0)),
    Layer.HATCH: Pen(0.13, 8, "#777"),
    Layer.BARS: Pen(0.35, 12, "#b00000"),
    Layer.CALLOUTS: Pen(0.13),
    Layer.DIMENSIONS: Pen(0.13),
    Layer.GROUND: Pen(0.25, 34, "#7a4a12"),
    Layer.WATER: Pen(0.25, 150, "#0060c0", (4.0, 1.2)),
    Layer.CUTS: Pen(0.18, dashes=(6.0, 1.0, 0.5, 1.0)),
    Layer.STAMP: Pen(0.7, 1, "#d00000"),
    Layer.FRAME: Pen(0.5),
}
