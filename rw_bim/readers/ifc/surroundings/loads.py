"""What a wall carries and what presses on it. A load that the model shows is computed; any other is asked."""

import shapely

from rw_bim.model.wall import Segment, Side
from rw_bim.readers.ifc.elements.element import Element, some_names
from rw_bim.readers.ifc.sections.cuts import Cut
from rw_bim.readers.ifc.sections.cutter import Cutter
from rw_bim.readers.ifc.surroundings.contacts import Contacts, view_towards
from rw_bim.readers.ifc.surroundings.notes import Notes

_HIGHEST_PARAPET = 2000.0  # mm
_STOUTEST_POST = 200.0
_LINE = "loads.line = [{ permanent = ..., variable = ... }]"


def own_weights(made: list[tuple[Segment, Cut]], notes: Notes) -> None:
    """Of the cornices and corbels in the wall's own solid."""
    cut = max((cut for _, cut in made), key=lambda cut: sum(jut.area for jut in cut.juts))
    if not cut.juts:
        return
    section = cut.found
    middle = cut.origin[0] + sum(section.stem_faces(section.top)) / 2
    moment = sum(jut.area * (jut.centroid.x - middle) for jut in cut.juts)
    notes.assumptions.append("Its section is taken behind its grooves, and without what juts out from it.")
    notes.weight("What juts out", sum(jut.area for jut in cut.juts), moment, section.stem_height)
    if (lost := max(jut.bounds[3] for jut in cut.juts) - cut.origin[1] - section.top) > 300:
        notes.soil_above(lost)
        notes.ask(
            f"Its top {lost:.0f} mm are no part of its section. Give the thrust on them in loads.line",
            "loads.line",
        )


def carried_loads(cutter: Cutter, contacts: Contacts, height: float, notes: Notes, *, is_front: bool) -> None:
    """`is_front` says that it is the front wall of an abutment, whose deck may not be in the model."""
    unknown = list(contacts.carried)
    known: list[tuple[Element, float, float, float, float]] = []
    for other in dict.fromkeys(contacts.on_top + contacts.attached):
        view = view_towards(cutter, other)
        box, (length, station) = view.box(other), view.overlap(other)
        is_slight = other.material.substance == "other" or box.right - box.left < _STOUTEST_POST
        if other.height > _HIGHEST_PARAPET and not is_slight:
            unknown.append(other)
        elif other.material.substance != "other" and length > 1000 and other not in unknown:
            shape = shapely.union_all(view.glimpse(other, station))
            if not shape.is_empty:
                known.append((other, box.start, box.end, shape.area, shape.area * shape.centroid.x))
    if known:
        together = [[k for k in known if k[1] < (each[1] + each[2]) / 2 < k[2]] for each in known]
        worst = max(together, key=lambda group: sum(each[3] for each in group))
        what = f"The weight of {some_names([each[0] for each in worst])}"
        notes.weight(what, sum(each[3] for each in worst), sum(each[4] for each in worst), height)
    if tall := [other for other in contacts.on_top if other.height > 600 and other not in unknown]:
        notes.not_checked.append(f"Wind and impact on {some_names(tall)}, unless in loads.line")
    if unknown or is_front:
        what = some_names(unknown) or "a deck"
        notes.ask(
            f"It carries {what}, whose load is not known. Write {_LINE} for it", "loads.line", may_help=True
        )


def neighbours_loads(
    cutter: Cutter, contacts: Contacts, side: Side | None, notes: Notes, *, asks: bool
) -> None:
    """Of what is founded in the soil that it holds."""

    def is_behind(other: Element) -> bool:
        box = view_towards(cutter, other).box(other)
        return side is None or (box.left + box.right > 0) == (side == "right")

    if not (behind := list(filter(is_behind, contacts.higher))):
        return
    if asks:
        notes.ask(
            f"{some_names(behind)} is founded higher up beside it, and presses on it. Write loads.strip ="
            " [{ offset = ..., width = ..., permanent = ... }] for this wall, or loads.strip = [] for none",
            "loads.strip",
            "loads.line",
            "loads.permanent_surcharge",
        )
    else:
        notes.not_checked.append(f"The pressure from {some_names(behind)}, unless in loads.strip")
