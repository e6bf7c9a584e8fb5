"""Elements that are in the file and are not to be read: demolished, copied, or in another unit."""

import numpy as np

from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.elements.relations import STATUS_SETS, Relations, entities, text
from rw_bim.readers.ifc.geometry.bodies import body_representations
from rw_bim.readers.ifc.geometry.units import Units
from rw_bim.readers.recognition.model_words import says_demolished


def not_there(elements: list[Element], relations: Relations, wanted: set[Element]) -> dict[Element, str]:
    """Each that is to be demolished, or is a copy of another in the same place, with the reason."""
    reasons = {each: "it is to be demolished" for each in elements if _is_demolished(each, relations)}
    seen: dict[tuple[object, ...], list[Element]] = {}
    for element in sorted(elements, key=lambda each: (each not in wanted, not each.declaration)):
        if element.solids and element not in reasons:
            box = tuple(round(value) for value in (*element.low, *element.high))
            alike = seen.setdefault((element.role, *box), [])
            if first := next((other for other in alike if _corners(other) == _corners(element)), None):
                reasons[element] = f'it is a copy of "{first.name}" ({first.id}), in the same place'
            else:
                alike.append(element)
    return reasons


def _corners(element: Element) -> set[tuple[float, ...]]:
    return set(map(tuple, np.round(element.points + 0.13).tolist()))


def _is_demolished(element: Element, relations: Relations) -> bool:
    for item in relations.properties(element.entity, STATUS_SETS):
        if item.is_a("IfcPropertySingleValue") or item.is_a("IfcPropertyEnumeratedValue"):
            values = [text(value[0]) for value in entities(item[2])]
            if any(says_demolished(text(item[0]), value) for value in values):
                return True
    return False


def in_another_unit(element: Element, units: Units) -> str:
    """Why it cannot be read, if it belongs to a second project of a merged file."""
    if not units.foreign or not element.solids:
        return ""
    context = body_representations(element.bodied[0])[0][0]
    while context is not None and context.is_a("IfcGeometricRepresentationSubContext"):
        context = context.ParentContext
    if context is None or context.id() not in units.foreign:
        return ""
    return (
        f"the file holds several projects, and its unit of length is {units.foreign[context.id()]:g} mm where"
        f" the first has {units.length:g} mm; export each project to a file of its own"
    )
