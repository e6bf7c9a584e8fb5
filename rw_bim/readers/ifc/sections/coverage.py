"""A second opinion on a wall that is not straight: its sections must account for its plan."""

import numpy as np
import shapely

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.wall import Segment
from rw_bim.readers.ifc.geometry.mesh import cut, pieces
from rw_bim.readers.ifc.sections.cutter import Cutter

_MARGIN = 250.0  # mm, for piers
_LONGEST_LEFT_OUT = 1500.0


def check_coverage(cutter: Cutter, segments: list[Segment]) -> None:
    """Raises UnsupportedError where a part of the stem lies outside every segment.

    A cut across a straight wall meets all that lies beside it; one across a leg is kept to that leg.
    """
    axis = cutter.axis
    if len(axis.legs) == 1 or not axis.alone:
        return
    strips = []
    for segment in segments:
        stations = [
            segment.start,
            *(leg.station for leg in axis.legs if segment.start < leg.station < segment.end),
            segment.end,
        ]
        line = shapely.LineString(
            [(leg := axis.leg_at(station)).at(station - leg.station) for station in stations]
        )
        reach = max(
            abs(segment.offset + chain[0][0]) for chain in (segment.section.front, segment.section.rear)
        )
        strips.append(line.buffer(reach + _MARGIN, cap_style="square", join_style="mitre"))
    covered = shapely.union_all(strips)
    foot = max(segment.level + segment.section.base_thickness for segment in segments)
    solids = [solid for part in cutter.stem for solid in part.solids]
    for level in np.linspace(foot + 400, cutter.stem[0].low[2] + cutter.height - 100, 4).tolist():
        rest = shapely.union_all(cut(solids, 2, level + 0.37)).difference(covered)
        if level > foot and any(piece.length / 2 > _LONGEST_LEFT_OUT for piece in pieces(rest)):
            raise UnsupportedError("its stem branches, or is not a plain strip in plan")
