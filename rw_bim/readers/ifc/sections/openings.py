"""The openings that a model cuts in a stem by IfcOpeningElement."""

import numpy as np

from rw_bim.model.wall import Opening, Segment
from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.geometry.bodies import Bodies
from rw_bim.readers.ifc.sections.axis import JOINT, Axis


def voids(element: Element, axis: Axis, bodies: Bodies) -> list[Opening]:
    """The rectangle round each. Raises one of bodies.DAMAGE where one cannot be built."""
    found = []
    for entity in element.openings:
        for solid in bodies.solids(entity):
            x, y, _ = solid.points.mean(axis=0).tolist()
            points = axis.leg_at(axis.nearest((x, y))[1]).local(solid.points)
            (start, left, bottom), (end, right, top) = (
                points.min(axis=0).tolist(),
                points.max(axis=0).tolist(),
            )
            if left < axis.thickness and right > -axis.thickness and end > 0 and start < axis.length:
                found.append(Opening(start, end, bottom, top))
    return found


def shapes_the_wall(void: Opening, element: Element, axis: Axis) -> bool:
    """Exporters also use openings to slope or step a top, to end a wall, or to cut a ledge along it."""
    length = min(void.end, axis.length) - max(void.start, 0)
    at_an_end = void.start < JOINT or void.end > axis.length - JOINT
    through_top = void.top > element.high[2] - JOINT
    through_foot = void.bottom < element.low[2] + JOINT
    return length > 0.8 * axis.length or (through_top and (at_an_end or through_foot or length > 1500))


def within(openings: list[Opening], segments: list[Segment]) -> tuple[Opening, ...]:
    """Held to the wall, in order, and with those that overlap as one."""
    lowest = min(s.level_at(at) for s in segments for at in (s.start, s.end))
    highest = max(s.level_at(at) + s.section.top for s in segments for at in (s.start, s.end))
    kept: list[Opening] = []
    for opening in sorted(openings, key=lambda opening: (opening.start, opening.bottom)):
        start, end = (
            np.clip((opening.start, opening.end), segments[0].start, segments[-1].end).round(1).tolist()
        )
        bottom, top = np.clip((opening.bottom, opening.top), lowest, highest).round(1).tolist()
        for other in [o for o in kept if start < o.end - 1 and bottom < o.top and top > o.bottom]:
            kept.remove(other)
            start, end = other.start, max(end, other.end)
            bottom, top = min(bottom, other.bottom), max(top, other.top)
        if end - start > 1 and top - bottom > 1:
            kept.append(Opening(start, end, bottom, top))
    return tuple(kept)
