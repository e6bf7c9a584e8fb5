"""The cover on each face: as given, or from the exposure class, against which it is checked."""

from collections.abc import Iterator, Sequence

from rw_bim.model.formula import Working
from rw_bim.model.project.settings import Settings
from rw_bim.model.reinforcement import Covers
from rw_bim.model.results import Check
from rw_bim.model.section import Section
from rw_bim.standards import standard_for
from rw_bim.standards.reinforced import NominalCovers

_DURABLE, _CLASSES = "EN 1992-1-1 4.4.1", "EN 1992-1-1 Annex E"
_BURIED = 50  # mm; a face against the fill, and room for bars up to 40 mm
_THIN_BASE = 250  # mm; a thinner base or key has no room for the cover of concrete cast against soil


def nominal_covers(settings: Settings) -> NominalCovers:
    return standard_for(settings).reinforced_concrete(settings).covers


def needs_blinding(section: Section) -> bool:
    ends = [section.base_depth(0), section.base_depth(section.base_width)]
    return min(*ends, section.key.tip_thickness if section.key else _THIN_BASE) < _THIN_BASE


def covers_for(section: Section, settings: Settings, *, either_side: bool = False) -> Covers:
    concrete, every = settings.concrete, settings.concrete.cover
    durable, on_blinding, on_soil, _ = nominal_covers(settings)
    buried = max(durable, _BURIED)
    underside = max(durable, on_blinding if needs_blinding(section) else on_soil)
    front, rear = concrete.cover_front or every or max(durable, 35), concrete.cover_rear or every or buried
    if either_side:
        front = rear = max(front, rear)
    return Covers(
        front, rear, concrete.cover_top or every or buried, concrete.cover_bottom or every or underside
    )


def durability_checks(settings: Settings, covers: Covers, members: Sequence[str]) -> Iterator[Check]:
    """The covers of the reinforced `members`, stem or base, and the concrete's class."""
    concrete, least = settings.concrete, nominal_covers(settings)
    exposure = f"exposure {concrete.exposure}"
    milder = "" if "exposure" in concrete.model_fields_set else "; if it is milder, give concrete.exposure"
    for member in members:
        for face in ("front", "rear") if member == "stem" else ("top", "bottom"):
            w, cover = Working(), getattr(covers, face)
            needed = w.state(f"Least nominal cover for {exposure}", "c_dur", least.durable, "mm", _DURABLE)
            note = f"{exposure} needs a cover of {needed:g} mm{milder}"
            if face == "bottom" and least.on_blinding >= needed:
                needed = w.state(
                    "Least, on blinding", "k_1", least.on_blinding, "mm", "EN 1992-1-1 4.4.1.3(4)"
                )
                note = f"a base needs {needed:g} mm on blinding, and {least.on_soil:g} mm against the soil"
            where = f"cover, {face}" + ", on blinding" * (face == "bottom" and cover < least.on_soil)
            yield Check(
                f"{member}.cover", "", needed, cover, "mm", _DURABLE, where, w, note * (cover < needed)
            )
    w, strength = Working(), concrete.cylinder_strength
    w.state(f"Least cylinder strength for {exposure}", "f_ck_min", least.strength, "N/mm²", _CLASSES)
    note = f"{concrete.strength_class} is too weak for {exposure}{milder}" * (strength < least.strength)
    yield Check(
        f"{members[0]}.concrete",
        "",
        least.strength,
        strength,
        "N/mm²",
        _CLASSES,
        concrete.strength_class,
        w,
        note,
    )
