"""What a model shows of a stem, whatever it is called."""

from collections.abc import Iterator
from typing import NamedTuple

from rw_bim.model.section import Section
from rw_bim.model.wall import Wall
from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.sections.axis import Axis
from rw_bim.readers.ifc.surroundings.contacts import Contacts
from rw_bim.readers.ifc.surroundings.place import LEAST_RETAINED, THINNEST, Place
from rw_bim.readers.recognition.evidence import Evidence, Kind
from rw_bim.readers.recognition.shape import why_not_retaining

_WIDEST_STRIP = 1200.0  # mm; a building's footing, centred under its wall
_LEAST_STEP = 600.0  # of the terrain
_SMALLEST_PIT = 7000.0  # round its walls
_LOWEST_OFFERED = 1200.0


class Seen(NamedTuple):
    wall: Wall
    element: Element
    axis: Axis
    place: Place
    contacts: Contacts
    base: list[Element]
    has_windows: bool
    step: float  # by which the terrain is higher on one side of its stem
    is_abutment: bool


def gather_evidence(seen: Seen) -> list[Evidence]:
    wall = seen.wall
    evidence = [Evidence(Kind.MISPLACED, words) for words in _against_its_name(seen)]
    if no_wall := next(_signs_of_no_wall(seen), ""):
        return [*evidence, Evidence(Kind.SOMETHING_ELSE, no_wall)]
    evidence += _signs_of_soil(seen)
    if wall.section is None:
        against = wall.unsupported
    else:
        against = next(_signs_of_another_wall(seen, wall.section), "")
    if against:
        doubt = _doubt(seen, against)
        return [*evidence, Evidence(Kind.UNSETTLED if doubt else Kind.SOMETHING_ELSE, doubt or against)]
    if seen.element.suggests("furniture") and seen.element.role != "wall":
        evidence.append(Evidence(Kind.UNSETTLED, "it has the shape, but its class and name are not a wall's"))
    return [*evidence, Evidence(Kind.SHAPE, "it is free-standing and has a retaining wall's shape")]


def _against_its_name(seen: Seen) -> Iterator[str]:
    """A type called "Retaining" is also used for inner walls and upper storeys."""
    place, wall = seen.place, seen.wall
    if not (seen.element.declaration or seen.element.is_abutment) or place.buried:
        return
    has_footing = wall.section and wall.section.base_thickness and place.kind == "free"
    if place.kind == "inner":
        yield "it is called a retaining wall, but has rooms on both sides"
    elif place.stands_on and seen.step < _LEAST_STEP and (not has_footing or "on_slab" in wall.measured):
        yield f'it is called a retaining wall, but stands above "{place.stands_on.name}", clear of the ground'


def _signs_of_no_wall(seen: Seen) -> Iterator[str]:
    element, axis, place = seen.element, seen.axis, seen.place
    if rivals := [other for other in seen.contacts.beside if _standing(other) > _standing(element)]:
        yield f'it stands on the base of "{rivals[0].name}", beside it'
    if element.material.substance == "other":
        yield f"it is made of {element.material.name}"
    if place.kind == "inner":
        yield "it is an inner wall"
    if place.leaf_of:
        yield f'it is a leaf beside "{place.leaf_of.name}"'
    if element.entity.is_a("IfcColumn") or (place.kind == "free" and _is_on_a_pad(axis, seen.base)):
        yield "it is a column or a pedestal"


def _is_on_a_pad(axis: Axis, base: list[Element]) -> bool:
    """It is short, and its base runs on past both ends by about as much."""
    if axis.length > 3 * axis.thickness or not base:
        return False
    stations = axis.legs[0].local(base[0].points)[:, 0]
    overruns = -stations.min(), stations.max() - axis.length
    return bool(min(overruns) > 100 and max(overruns) < 2 * min(overruns))


def _signs_of_soil(seen: Seen) -> Iterator[Evidence]:
    element, place = seen.element, seen.place
    is_wall = element.role == "wall" or (element.role == "other" and element.material.substance == "concrete")
    if element.role == "other" and element.material.substance is None and not place.is_among_walls:
        is_wall = place.is_box and element.height > _LOWEST_OFFERED  # in a model that has no classes
    if seen.axis.closed and element.role != "wall":  # a pit in one piece, and not a column's socket
        is_wall = element.role != "member" and seen.axis.length > _SMALLEST_PIT
    has_base = seen.wall.section and seen.wall.section.base_thickness
    if seen.is_abutment and (element.is_abutment or element.role == "wall" or has_base):
        yield Evidence(Kind.HOLDS_SOIL, "it is an abutment or a wing wall")
    elif not is_wall or seen.axis.thickness < THINNEST:
        return
    elif place.buried:
        shown = "the terrain" if any(each.by_terrain for each in place.buried) else "the ground floor"
        yield Evidence(Kind.HOLDS_SOIL, f"it is an outer wall below {shown}")
    elif place.kind == "free" and seen.step >= max(_LEAST_STEP, 0.3 * element.height):
        yield Evidence(Kind.HOLDS_SOIL, "the terrain is higher on one side of it")


def _signs_of_another_wall(seen: Seen, section: Section) -> Iterator[str]:
    wall, contacts = seen.wall, seen.contacts
    if seen.place.kind == "outer" and (seen.place.is_roofed or seen.place.is_box):
        yield "it is an outer wall, with no ground against it"
    if wall.lacks_base:
        yield f"it has no base (it is {section.top:.0f} mm high, {section.stem_thickness:.0f} mm thick)"
    if wall.measured.get("on_slab") or wall.measured.get("base_held"):
        yield "it stands on a slab, as a building's wall does"
    if objection := why_not_retaining(section):
        yield objection
    if seen.has_windows:
        yield "it has a door or a window"
    if contacts.carried:
        yield f'it carries "{contacts.carried[0].name}"'
    if contacts.floors and not (section.base_width >= 0.5 * section.top and section.stem_height >= 1500):
        yield "a floor meets it"
    yield from _signs_under_it(seen, section)


def _signs_under_it(seen: Seen, section: Section) -> Iterator[str]:
    wall, contacts = seen.wall, seen.contacts
    strip = section.base_width <= _WIDEST_STRIP and abs(section.toe - section.heel) < 100 and section.toe > 0
    corner = any(abs(junction.turn) > 45 for junction in wall.junctions)
    if strip and (corner or contacts.on_top or section.stem_height < 1500):
        yield "it is a foundation wall, centred on a strip footing"
    if strip and wall.measured.get("stem_material") == "masonry" and section.stem_thickness < section.top / 5:
        yield "it is a slender masonry wall, centred on a strip footing"
    if seen.place.is_upstairs:
        yield "it stands on an upper floor"
    if seen.place.is_in_a_ring and any(part.role == "slab" and _is_floor(part) for part in seen.base):
        yield "it stands on a floor, as a building's wall does"
    if light := [part for part in seen.base if part.material.substance == "other"]:
        yield f"it stands on {light[0].material.name}"
    if seen.place.stands_on:
        yield f'it stands above "{seen.place.stands_on.name}"'


def _is_floor(slab: Element) -> bool:
    return getattr(slab.entity, "PredefinedType", None) in ("FLOOR", "ROOF", "LANDING")


def _doubt(seen: Seen, against: str) -> str:
    """Why a wall that its shape does not select may hold soil all the same; empty if it cannot."""
    element, place, contacts = seen.element, seen.place, seen.contacts
    is_concrete = element.material.substance in ("concrete", "plain")
    if seen.axis.thickness < THINNEST or not (
        element.role == "wall" or (element.role == "other" and is_concrete)
    ):
        return ""
    if place.kind == "outer":
        if place.may_be_buried:
            return "it is an outer wall that lies low, but the model does not show soil against it"
        is_blind = is_concrete and not seen.has_windows and not place.stands_on
        return "it is a blind outer wall of the lowest storey, with no ground shown" * is_blind
    if element.height < _LOWEST_OFFERED:
        return ""
    if place.below_datum > 1.5 * LEAST_RETAINED:
        return f"it lies below the ground floor, but {against}"
    in_a_building = (
        place.stands_on
        or place.is_upstairs
        or place.is_in_a_ring
        or seen.has_windows
        or "on_slab" in seen.wall.measured
    )
    if (
        in_a_building
        or (contacts.carried and not contacts.deck_side)
        or element.material.substance == "masonry"
    ):
        return ""
    return f"it stands free, but {against}"


def _standing(element: Element) -> tuple[bool, bool, bool, int]:
    """Of several stems on one base, the highest is the wall; the others are its facing, drain or fill."""
    is_concrete = element.material.substance in ("concrete", "plain")
    return bool(element.declaration), is_concrete, element.role == "wall", round(element.height / 100)
