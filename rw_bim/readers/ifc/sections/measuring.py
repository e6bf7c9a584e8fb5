"""From a stem's cuts to its segments, by the first reading that fits it."""

import math
from dataclasses import replace
from typing import NamedTuple

import shapely

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.wall import Segment
from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.geometry.inside import Concrete
from rw_bim.readers.ifc.sections.coverage import check_coverage
from rw_bim.readers.ifc.sections.cuts import Cut
from rw_bim.readers.ifc.sections.cutter import Cutter
from rw_bim.readers.ifc.sections.runs import Findings, Piece, sort_out, whole_lengths
from rw_bim.readers.ifc.sections.sampling import sample
from rw_bim.readers.ifc.sections.segments import make_segments

_LOWEST, _HIGHEST = 50.0, 50_000.0  # mm
_INSET, _STEP = 30.0, 250.0


class Measured(NamedTuple):
    cutter: Cutter
    made: list[tuple[Segment, Cut]]
    findings: Findings
    parts: list[Element]  # of its base
    irregular: str = ""  # why only some of its length has a section

    @property
    def segments(self) -> list[Segment]:
        return [segment for segment, _ in self.made]

    @property
    def slab(self) -> Element | None:
        return next((cut.slab for _, cut in self.made if cut.slab), None)


def unit_fault(height: float) -> str:
    if _LOWEST <= height <= _HIGHEST or math.isnan(height):
        return ""
    return f"no wall is so {'low' if height < _LOWEST else 'high'}: check the model's unit of length"


def measure(cutter: Cutter, joined: tuple[bool, bool], *, in_part: bool = False) -> Measured:
    """Raises UnsupportedError. With `in_part`, an irregular wall gives the lengths that have a section."""
    if fault := unit_fault(cutter.height):
        raise UnsupportedError(fault)
    stretches, irregular = sample(cutter), ""
    try:
        findings = sort_out(stretches, cutter.axis, joined)
    except UnsupportedError as error:
        findings, irregular = whole_lengths(stretches), str(error)
        if not (in_part and findings.pieces):
            raise
    if cutter.is_split:
        findings.pieces = _clear_of_corners(findings.pieces)
    cuts = [cut for piece in findings.pieces for s in piece.stretches for cut in (s.first, s.last)]
    parts = list(dict.fromkeys(part for cut in cuts for part in cut.parts))
    if cutter.cut_openings_of(parts):
        return measure(cutter, joined, in_part=in_part)
    measured = Measured(cutter, make_segments(cutter, findings), findings, parts, irregular)
    if cutter.is_split:
        made = [(held, cut) for segment, cut in measured.made if (held := _where_solid(segment, measured))]
        if not made:
            raise UnsupportedError("its section changes too quickly along its length")
        return measured._replace(made=made)
    if not (findings.support or irregular):
        check_coverage(cutter, measured.segments)
    return measured


def _clear_of_corners(pieces: list[Piece]) -> list[Piece]:
    """Without the scraps at each end, where the cut runs into the next wall of the same solid."""
    own = [index for index, piece in enumerate(pieces) if piece.end - piece.start > 600]
    return pieces[own[0] : own[-1] + 1] if own else pieces


def _where_solid(segment: Segment, measured: Measured) -> Segment | None:
    """A second opinion on a wall split from a larger solid: as much of the segment as is in the concrete."""
    leg = measured.cutter.axis.legs[0]
    concrete = Concrete([part.solids for part in (*measured.cutter.stem, *measured.parts)], ())
    is_even = segment.start_section == segment.end_section and segment.end_level is None
    lower = min(segment.start_section, segment.end_section, key=lambda section: section.top)
    corners = shapely.get_coordinates(lower.polygon.buffer(-_INSET, join_style="mitre"))
    corners[:, 0] += segment.offset

    def is_solid(station: float) -> bool:
        (x, y), (east, north), level = leg.at(station), leg.along, segment.level_at(station)
        return not any(
            concrete.lacks([(x + u * north, y - u * east, level + v) for u, v in corners.tolist()])
        )

    start, end = segment.start, segment.end
    while is_even and start < end and not is_solid(start + _INSET):
        start += _STEP
    while is_even and start < end and not is_solid(end - _INSET):
        end -= _STEP
    is_long = end - start > (_STEP if is_even else 3 * _STEP)
    return replace(segment, start=start, end=end) if is_long else None
