"""What a drawing's notes say that bears on the verdict: each is read as a value, or asked about."""

from collections.abc import Iterator

from rw_bim.model.project.materials import STRENGTH_CLASSES
from rw_bim.model.wall import Question
from rw_bim.readers.recognition.declarations import why_another_kind
from rw_bim.readers.recognition.drawing_words import (
    clauses,
    names_masonry_stem,
    names_surcharge,
    names_water_table,
    pressure_in,
    support_named,
    weak_concrete_in,
)

DISMISSED = "open_question"
_SURCHARGES = "loads.permanent_surcharge", "loads.variable_surcharge"


def quoted(text: str) -> str:
    return repr(text[:60])


def _apart(notes: list[str]) -> list[str]:
    return [clause for note in notes for clause in clauses(note)]


def weaker_concrete(notes: list[str]) -> dict[str, object]:
    """The weakest class that the notes name, if it is below the default."""
    strength = min(filter(None, map(weak_concrete_in, _apart(notes))), default=None)
    return {"concrete.strength_class": f"C{strength}/{STRENGTH_CLASSES[strength]}"} if strength else {}


def note_questions(own: list[str], general: list[str]) -> Iterator[Question]:
    """`own` stand by the section; `general` by none, so that they may hold for all."""
    own, general = [*_apart(own), *own], [*_apart(general), *general]
    loads = [*filter(names_surcharge, own), *(text for text in general if names_surcharge(text, True))]
    if loads:
        load = max(loads, key=pressure_in)
        size = pressure_in(load)
        yield Question(
            f"The drawing speaks of a load ({quoted(load)}); write loads.variable_surcharge = "
            f"{f'{size:g}' if size else '…'} for this wall, or give it in loads.strip",
            (*_SURCHARGES, "loads.strip", "loads.line"),
            enough=(_SURCHARGES, size) if size else None,
        )
    if water := next(filter(names_water_table, (*own, *general)), None):
        yield Question(
            f"The drawing speaks of water ({quoted(water)}); write ground.water_level = … for this wall, "
            f'or {DISMISSED} = "" if it is dry',
            ("ground.water_level", DISMISSED),
            enough=(("ground.water_level",), 0),
        )
    of_stems = (text for text in general if names_masonry_stem(text, True))
    if masonry := next(filter(names_masonry_stem, own), None) or next(of_stems, None):
        yield Question(
            f'The drawing names masonry ({quoted(masonry)}); write stem_material = "masonry" or '
            '"reinforced" for this wall',
            ("stem_material",),
        )
    if kind := next(filter(why_another_kind, own), None):
        yield Question(
            f"The drawing names another kind of wall ({quoted(kind)}); if this one is solid, write "
            f'{DISMISSED} = "" for it',
            (DISMISSED,),
            may_help=True,
        )
    if support := next(filter(support_named, general), None):
        yield Question(
            f"The drawing speaks of {support_named(support)} ({quoted(support)}); "
            f'if this wall has none, write {DISMISSED} = "" for it',
            (DISMISSED,),
            may_help=True,
        )
