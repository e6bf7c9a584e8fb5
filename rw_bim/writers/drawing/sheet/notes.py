"""The notes on a sheet: what the site needs to know, and what the verdict rests on."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count

from rw_bim.model.project.settings import Settings
from rw_bim.model.project.soil import Loads, Soil
from rw_bim.model.reinforcement import Covers
from rw_bim.model.results import Check, WallResult
from rw_bim.model.units import significant
from rw_bim.writers.drawing.paper.flow import Flow, Row
from rw_bim.writers.drawing.paper.layers import Layer
from rw_bim.writers.drawing.paper.lettering import LARGE, LINE_PITCH, MEDIUM, SMALL, wrap
from rw_bim.writers.drawing.paper.primitives import Text
from rw_bim.writers.drawing.views.bar_sets import cage_of

_INDENT = 8.5
_PITCH = LINE_PITCH * SMALL
_MOST_LINES = 12  # of a note that stay together
_MOST_FAILURES = 12
_CALL_OUT_KEY = (
    "Call-outs: number, type and size, mark, spacing. Bars are counted once, in elevation or plan.",
    "The rear face is against the soil. A tick shows where a lapped bar ends; alt. means laid alternately.",
)

Chapter = tuple[str, Sequence[str]]


def site_notes(result: WallResult, width: float) -> Flow:
    return _flow("NOTES", _site_chapters(result), "", width)


def design_notes(result: WallResult, width: float) -> Flow:
    return _flow("BASIS OF DESIGN", _design_chapters(result), "D", width)


def _flow(heading: str, chapters: Iterable[Chapter], prefix: str, width: float) -> Flow:
    rows: list[Row] = []
    numbers = count(1)
    for title, notes in chapters:
        if notes:
            rows.append(Row(2 * MEDIUM + 0.8, [Text(title, (0, -1.5 - MEDIUM), Layer.NOTES, MEDIUM)], True))
        for note in notes:
            lines = wrap(note, SMALL, width - _INDENT)
            number = Text(
                f"{prefix}{next(numbers)}.", (_INDENT - 1.2, -1.2 * SMALL), Layer.NOTES, align="right"
            )
            for index, line in enumerate(lines):
                texts = [number] * (index == 0) + [Text(line, (_INDENT, -1.2 * SMALL), Layer.NOTES)]
                rows.append(Row(_PITCH, texts, index + 1 < len(lines) <= _MOST_LINES))
    first, further = (
        Row(6.0, [Text(words, (0, -1.2 * LARGE), Layer.NOTES, LARGE)])
        for words in (heading, f"{heading} (continued)")
    )
    return Flow(first, further, rows)


def _site_chapters(result: WallResult) -> Iterator[Chapter]:
    cage = cage_of(result)
    yield "Why there is no verdict", [capitalised(result.reason)] if result.reason else []
    if result.status == "fail":
        yield "Checks that fail", _failures(result)
    yield "What would help", result.advice
    yield "General", list(_general(result))
    if result.status in ("pass", "fail"):
        yield "Materials", list(_materials(result))
    if cage:
        yield "Reinforcement", [*_CALL_OUT_KEY, *cage.notes]


def _design_chapters(result: WallResult) -> Iterator[Chapter]:
    cage = cage_of(result)
    if result.status in ("pass", "fail"):
        yield "Standard, soil and loads", list(_design(result))
    yield "Warnings", list(dict.fromkeys((*result.warnings, *(cage.warnings if cage else ()))))
    yield "Not checked", result.not_checked
    yield "Assumptions", result.assumptions


def capitalised(words: str) -> str:
    return words[:1].upper() + words[1:]


def describe(check: Check) -> str:
    """ "sliding (DA1-C2), utilisation 1.24"."""
    name = check.id.replace(".", " ").replace("_", " ") + (
        f" ({check.combination})" if check.combination else ""
    )
    if check.utilisation is None:
        return f"{name}: {check.note or 'nothing resists it'}"
    shown = (
        check.utilisation if check.passed else max(check.utilisation, 1.01)
    )  # a failure never prints as 1.00
    return f"{name}, utilisation {shown:.2f}"


def _failures(result: WallResult) -> list[str]:
    failed = sorted(
        (c for case in result.cases for c in case.checks if not c.passed), key=lambda c: -c.severity
    )
    worst = [check for index, check in enumerate(failed) if all(check.id != c.id for c in failed[:index])]
    lines = []
    for check in worst[:_MOST_FAILURES]:
        line = describe(check)
        if check.effect is not None and check.utilisation is not None:
            line += (
                f": {significant(check.effect)} against {significant(check.resistance)} {check.unit}".rstrip()
            )
        lines.append(f"{capitalised(line)} ({check.clause})")
    return lines + [f"and {len(worst) - _MOST_FAILURES} more, which the report lists"] * (
        len(worst) > _MOST_FAILURES
    )


def _general(result: WallResult) -> Iterator[str]:
    yield "Dimensions are in mm; do not scale. A level such as +600 is above the underside of the base."
    yield "A responsible engineer must review this drawing and its calculation before either is used."
    if result.status in ("pass", "fail") and result.wall.retained_side is None:
        yield "The retained side is not given. The wall is checked both ways round; the worse way is drawn."
    if result.status == "pass" and result.cage is None:
        yield "The wall is checked but not detailed, so no bars are drawn."
    yield from _supports(result)


def _materials(result: WallResult) -> Iterator[str]:
    settings, cage = result.wall.settings, cage_of(result)
    concrete = f"Concrete {settings.concrete.strength_class}, exposure {settings.concrete.exposure}."
    yield concrete + (f" Ribbed bars {cage.grade}." if cage else "")
    if settings.stem_material == "masonry":
        masonry = settings.masonry
        yield f"The stem is unreinforced masonry: fk {masonry.strength:g} N/mm², mortar ({masonry.mortar})."
    elif settings.stem_material == "plain":
        yield "The stem is plain concrete and has no bars."
    if cage:
        covers = (part.reinforcement.covers for part in result.segments if part.reinforcement)
        yield from dict.fromkeys(_covers(each, settings) for each in covers)
    if quantities := result.quantities:
        amounts = (
            (quantities.concrete, "m³ of concrete"),
            (quantities.masonry, "m³ of masonry"),
            (quantities.formwork, "m² of formwork"),
        )
        yield f"Quantities: {', '.join(f'{significant(size)} {words}' for size, words in amounts if size)}."


def _covers(covers: Covers, settings: Settings) -> str:
    stem = f"stem front {covers.front:g}, stem rear {covers.rear:g}, " * (
        settings.stem_material == "reinforced"
    )
    return f"Nominal cover: {stem}top of base {covers.top:g}, underside and ends of base {covers.bottom:g}."


def _design(result: WallResult) -> Iterator[str]:
    settings = result.wall.settings
    governing = f" Governing check: {describe(result.governing)}." if result.governing else ""
    yield f"To {settings.standard}." + governing * (result.status == "pass")
    yield f"Retained soil {_soil(settings.retained_soil)}. Base soil {_soil(settings.base_soil)}."
    yield _loads(settings.loads)
    if settings.seismic.acceleration:
        yield f"Earthquake: ground acceleration {settings.seismic.acceleration:g} g."


def _supports(result: WallResult) -> Iterator[str]:
    settings, reactions = result.wall.settings, [each for case in result.cases for each in case.reactions]
    if settings.prop_heights and not settings.backfill_before_props:
        yield f"Do not backfill until the {'props are' if settings.prop_heights[1:] else 'prop is'} in place."
    for height in sorted({each.height for each in reactions if each.height is not None}):
        forces = [each.force for each in reactions if each.height == height]
        pull = f", and a pull of {significant(-min(forces))} kN/m" if min(forces) < 0 else ""
        push = significant(max(*forces, 0))
        yield f"The prop {height:.0f} above the base must carry a design force of {push} kN/m{pull}."
    if held := [each for each in reactions if each.support == "base"]:
        force, moment = max(abs(each.force) for each in held), max(abs(each.moment or 0) for each in held)
        turning = f" and a moment of {significant(moment)} kNm/m" if moment else ""
        yield (
            "Whatever holds the base must be in place before backfilling, and carry a design force of "
            f"{significant(force)} kN/m{turning}."
        )


def _soil(soil: Soil) -> str:
    cohesion = f", c′ {soil.cohesion:g} kN/m²" if soil.cohesion else ""
    return f"{soil.unit_weight:g} kN/m³, φ′ {soil.friction_angle:g}°{cohesion}" + ", in layers" * bool(
        soil.layers
    )


def _loads(loads: Loads) -> str:
    permanent, variable = loads.permanent_surcharge, loads.variable_surcharge
    others = " Line and strip loads are as in the calculation." * bool(loads.line or loads.strip)
    if loads.compaction:
        others += f" Compact the fill with no more than {loads.compaction:g} kN/m of roller."
    return f"Surcharge {permanent:g} kN/m² permanent, {variable:g} kN/m² variable.{others}"
