"""Tells the user what was mended to get a section from the lines."""

import shapely
from shapely import STRtree

from rw_bim.model.units import significant
from rw_bim.readers.dxf.drawn.sketch import size_of
from rw_bim.readers.dxf.shapes.assembly import CONTACT
from rw_bim.readers.dxf.shapes.figures import Figure
from rw_bim.readers.dxf.shapes.network import Repair
from rw_bim.readers.dxf.shapes.pieces import Source
from rw_bim.readers.dxf.shapes.upright import squared

_WIDEST_GAP = 60.0  # mm at a corner; across a wider one, a bar's end may have been taken for the outline


class Repairs:
    """All that were made in a sketch."""

    def __init__(self, repairs: list[Repair]) -> None:
        self._repairs = repairs
        self._tree = STRtree([shapely.Point(repair.at) for repair in repairs])

    def on(self, figure: Figure) -> list[Repair]:
        if all(piece.source in (Source.POLYLINE, Source.HATCH, Source.UNCLOSED) for piece in figure.pieces):
            return []
        found = self._tree.query(figure.drawn.exterior, "dwithin", CONTACT * size_of(figure.drawn))
        own = {stroke for piece in figure.pieces for stroke in piece.strokes}
        # A level line or an extension line that stops short of a closed corner is no gap in the outline.
        near = (self._repairs[index] for index in found)
        return [repair for repair in near if not repair.strokes or not own.isdisjoint(repair.strokes)]


def why_too_torn(mended: list[Repair], scale: float) -> str:
    widest = max((repair.size * scale for repair in mended if repair.kind == "gap"), default=0)
    return f"its outline has a gap of {widest:.0f} mm; close it" if widest > _WIDEST_GAP else ""


def describe_repairs(figure: Figure, mended: list[Repair], scale: float) -> list[str]:
    notes = []
    source = figure.pieces[0].source
    strokes = len({stroke for piece in figure.pieces for stroke in piece.strokes})
    if source == Source.HATCH:
        notes.append("The outline was taken from a hatch.")
    elif source == Source.UNCLOSED:
        notes.append("The polyline lacks its last edge, and was closed.")
    elif source != Source.POLYLINE and strokes > 1:
        notes.append(f"The outline was traced along {strokes} loose lines.")
    elif source != Source.POLYLINE:
        notes.append("The polyline was not a clean, closed one, and was traced anew.")
    if any(piece.is_bridged for piece in figure.pieces):
        notes.append("The stem is drawn in parts with a narrow gap, as for a pipe, and was joined.")
    if len(figure.pieces) > 1:
        notes.append(f"The section was put together from {len(figure.pieces)} shapes that touch.")
    if gaps := [size for repair in mended if (size := repair.size * scale) > 0.05]:
        notes.append(f"Gaps or overshoots closed: {len(gaps)}, the widest {significant(max(gaps), 2)} mm.")
    if doubled := sum(repair.kind == "doubled" for repair in mended):
        notes.append(f"Doubled or retraced edges dropped: {doubled}.")
    if (askew := 2 * squared(figure.polygon)[1] * scale) > 1:
        notes.append(f"Edges up to {significant(askew, 2)} mm off level or plumb were squared up.")
    return notes
