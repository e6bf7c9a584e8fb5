"""Whether a stem is an abutment's front wall or one of its wings, and where its fill lies."""

from typing import NamedTuple

from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.elements.relations import SOURCE_SET
from rw_bim.readers.ifc.sections.axis import Axis, turn
from rw_bim.readers.ifc.sections.cutter import Cutter
from rw_bim.readers.ifc.sections.scene import Scene
from rw_bim.readers.ifc.sections.strips import inner_side
from rw_bim.readers.ifc.surroundings.contacts import Contacts, find_junctions
from rw_bim.readers.ifc.surroundings.place import Place

_THINNEST_FRONT, _LOWEST = 700.0, 1200.0  # mm
_FLYING = 800.0


class Abutment(NamedTuple):
    side: int  # of the fill: 1 is right, 0 unknown
    is_front: bool


def find_abutment(
    element: Element, axis: Axis, scene: Scene, contacts: Contacts, place: Place
) -> Abutment | None:
    """By its name or its part of a bridge; or as a stout wall in the open that carries the end of a deck."""
    if element.height < _LOWEST or axis.length < 2 * axis.thickness:
        return None
    if not element.is_abutment:
        if element.role == "member" and element.height < 2 * _LOWEST:
            return None  # a girder
        is_stout = axis.thickness >= _THINNEST_FRONT and axis.length > 3 * axis.thickness
        in_the_open = not (place.is_in_a_ring or place.stands_on or place.kind == "inner")
        if not (is_stout and in_the_open and (contacts.deck_side or element in scene.split)):
            return None
    elif place.is_in_a_ring and place.kind != "free":  # a wall in the wing of a building
        return None
    others = [other for other in scene.axes[element] if other is not axis]
    met = {each.wall_id for each in find_junctions(element, axis, scene.near(element), scene)}
    others += [
        theirs
        for other in scene.near(element)
        if other.id in met
        for theirs in scene.axes[other]
        if abs(turn(axis.legs[0].along, theirs.legs[0].along)) % 3.1 > 0.3
    ]
    at_both_ends = all(
        any(other.nearest(end)[0] < 2 * (axis.thickness + other.thickness) for other in others)
        for end in (axis.points[0], axis.points[-1])
    )
    is_alone = len(scene.axes[element]) == 1 and element.suggests("abutment") and not element.suggests("wing")
    # A model that rw-bim made carries its walls' questions with it.
    is_front = (at_both_ends or is_alone) and not scene.relations.properties(element.entity, SOURCE_SET)
    return Abutment(inner_side(axis, others) or -contacts.deck_side, is_front)


def has_a_flying_end(cutter: Cutter, axes: list[Axis]) -> bool:
    """Whether a wing that was split off at a low level is longer higher up."""
    axis = cutter.axis
    others = [other for other in axes if other is not axis]
    return any(
        cutter.cut(axis.legs[0], station).top > cutter.stem[0].low[2] + cutter.height / 2
        for end, station in ((axis.points[0], -_FLYING), (axis.points[-1], axis.length + _FLYING))
        if all(other.nearest(end)[0] > 2 * (axis.thickness + other.thickness) for other in others)
    )
