"""What a model shows of a stem, whatever it is called."""

from collections.abc import Iterator

from rw_bim.model.section import Section
from rw_bim.model.wall import Wall
from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.surroundings.contacts import Contacts
from rw_bim.readers.recognition.evidence import Evidence, Kind
from rw_bim.readers.recognition.shape import why_not_retaining

_WIDEST_STRIP = 1200.0  # mm; a building's footing, centred under its wall


def gather_evidence(wall: Wall, element: Element, contacts: Contacts, *, has_windows: bool) -> list[Evidence]:
    if wall.section is None:
        return [Evidence(Kind.SOMETHING_ELSE, wall.unsupported)]
    against = _signs_of_something_else(wall, wall.section, element, contacts, has_windows)
    return [
        *(Evidence(Kind.SOMETHING_ELSE, words) for words in against),
        *[Evidence(Kind.UNSETTLED, "its name suggests something else")] * element.suggests("furniture"),
        Evidence(Kind.SHAPE, "it is free-standing and has a retaining wall's shape"),
    ]


def _signs_of_something_else(
    wall: Wall, section: Section, element: Element, contacts: Contacts, has_windows: bool
) -> Iterator[str]:
    if rivals := [other for other in contacts.beside if _standing(other) > _standing(element)]:
        yield f'it stands on the base of "{rivals[0].name}", beside it'
    if wall.measured.get("base_held"):
        yield "it stands on a slab, as a building's wall does"
    if objection := why_not_retaining(section):
        yield objection
    if has_windows:
        yield "it has a door or a window"
    if contacts.carried:
        yield f'it carries "{contacts.carried[0].name}"'
    if contacts.floors and not (section.base_width >= 0.5 * section.top and section.stem_height >= 1500):
        yield "a floor meets it"
    strip = section.base_width <= _WIDEST_STRIP and abs(section.toe - section.heel) < 100 and section.toe > 0
    corner = any(abs(junction.turn) > 45 for junction in wall.junctions)
    if strip and (corner or contacts.on_top or section.stem_height < 1500):
        yield "it is a foundation wall, centred on a strip footing"
    if element.material.substance == "other":
        yield f"it is made of {element.material.name}"


def _standing(element: Element) -> tuple[bool, bool, bool, int]:
    """Of several stems on one base, the highest is the wall; the others are its facing, drain or fill."""
    is_concrete = element.material.substance in ("concrete", "plain")
    return bool(element.declaration), is_concrete, element.role == "wall", round(element.height / 100)
