"""The result document. Its walls are plain dicts, which is also how results travel between processes."""

import json
import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from rw_bim.model.errors import FileError

if TYPE_CHECKING:
    from rw_bim.model.cage import Cage
    from rw_bim.model.reinforcement import Reinforcement
    from rw_bim.model.results import Case, Check, SegmentResult, WallResult
    from rw_bim.model.section import Section
    from rw_bim.model.wall import Wall

Document = dict[str, Any]

SCHEMA = 1


def result_text(
    walls: Sequence[Document], errors: Iterable[FileError], offered: Sequence[Document] = (), **more: object
) -> str:
    """Strict JSON in ASCII, so that no console's code page can spoil it. A wall is a line."""
    faults = [{"source": error.source, "message": error.message} for error in errors]
    rows = ",".join(f"\n  {json.dumps(wall, allow_nan=False)}" for wall in walls)
    others = {"offered": list(offered), "errors": faults, **more}
    rest = "".join(f',\n "{key}": {json.dumps(value)}' for key, value in others.items())
    return f'{{"schema": {SCHEMA},\n "walls": [{rows}]{rest}}}\n'


def offered_documents(candidates: Sequence["Wall"]) -> list[Document]:
    """Those that may be retaining walls and are not selected, each with the pattern that selects it."""
    from rw_bim.model.patterns import pattern_for

    return [
        {"id": w.id, "name": w.name, "source": w.source, "why": w.why, "match": pattern_for(w, candidates)}
        for w in candidates
        if w.offered
    ]


def candidate_document(wall: "Wall") -> Document:
    """A wall as it was read."""
    return {
        **_identity(wall),
        "selected": wall.selected,
        "offered": wall.offered,
        "why": wall.why,
        **({"status": "unsupported"} if wall.unsupported else {}),
        "reason": wall.unsupported,
        "labels": list(wall.labels),
        "length": _number(wall.length),
        "soil_side": wall.retained_side,
        "section": _section(_toe_on_the_left(wall)),
        "floors": [_number(height) for height in wall.floors],
        "assumptions": list(wall.assumptions),
        "warnings": list(wall.warnings),
    }


def wall_document(result: "WallResult", *, full: bool = True) -> Document:
    """A checked wall. Without `full` it has only what the terminal and the summary table show."""
    wall, case = result.wall, result.case
    quantities = result.quantities
    document = {
        **_identity(wall),
        "status": result.status,
        "reason": result.reason,
        "standard": wall.settings.standard,
        "length": _number(wall.length),
        "soil_side": wall.retained_side,
        "station": _number(case.station) if case else None,
        "section": _section(case.section if case and not wall.lacks_base else _toe_on_the_left(wall)),
        "governing": _check(case.governing) if case else None,
        "failing": _failing(result.cases),
        "advice": list(result.advice),
        "assumptions": list(result.assumptions),
        "warnings": list(result.warnings),
        "not_checked": list(result.not_checked),
        "quantities": quantities and {name: _number(value) for name, value in vars(quantities).items()},
        "sides": _sides(result.cases, full),
    }
    if not full:
        return document
    segment = next((s for s in result.segments if any(c is case for c in s.cases)), None)
    return document | {
        "checks": [_check(check) for check in case.checks] if case else [],
        "reactions": _reactions(result.cases),
        "bars": _bars(segment.reinforcement) if segment else None,
        "segments": [_segment(segment) for segment in result.segments],
        "schedule": _schedule(result.cage) if result.cage else [],
    }


def _identity(wall: "Wall") -> Document:
    return {"id": wall.id, "name": wall.name, "source": wall.source, "base_ids": list(wall.base_ids)}


def _number(value: float | None) -> float | None:
    """Rid of the last digits' noise, and never NaN or infinite."""
    if value is None or not math.isfinite(value):
        return None
    rounded = float(f"{value:.10g}")
    return int(rounded) if rounded.is_integer() and abs(rounded) < 1e15 else rounded


def _toe_on_the_left(wall: "Wall") -> "Section | None":
    section = wall.section
    return section.mirrored() if section and wall.retained_side == "left" else section


def _section(section: "Section | None") -> Document | None:
    if section is None:
        return None
    sizes = ("stem_height", "stem_thickness", "stem_top_thickness", "toe", "heel", "base_width")
    key = section.key
    return {
        **{name: _number(getattr(section, name)) for name in (*sizes, "base_thickness")},
        "key": key and {name: _number(getattr(key, name)) for name in ("position", "depth", "thickness")},
        "outline": [[_number(x), _number(y)] for x, y in section.outline],
    }


def _check(check: "Check") -> Document:
    document = {
        "id": check.id,
        "combination": check.combination,
        "effect": _number(check.effect),
        "resistance": _number(check.resistance),
        "unit": check.unit,
        "utilisation": check.utilisation,  # unrounded, so that it cannot disagree with `passed`
        "passed": check.passed,
        "clause": check.clause,
        "where": check.where,
        "note": check.note,
    }
    if check.factor_of_safety is not None:
        document["factor_of_safety"] = _number(check.factor_of_safety)
    return document


def _failing(cases: "Sequence[Case]") -> dict[str, float | None]:
    """Each check that fails in any case, with its worst utilisation; the worst first."""
    failed = (check for case in cases for check in case.checks if not check.passed)
    worst: dict[str, float | None] = {}
    for check in sorted(failed, key=lambda check: -check.severity):
        worst.setdefault(check.id, check.utilisation)
    return worst


def _worst(cases: "Sequence[Case]") -> "Case":
    return max(cases, key=lambda case: case.governing.severity)


def _sides(cases: "Sequence[Case]", full: bool) -> list[Document]:
    """Both results of a wall that was checked both ways round."""
    by_side = {side: [case for case in cases if case.soil_side == side] for side in ("left", "right")}
    if not all(by_side.values()):
        return []
    sides = []
    for side, own in by_side.items():
        worst = _worst(own)
        sides.append(
            {
                "soil_side": side,
                "status": "pass" if all(case.passed for case in own) else "fail",
                "section": _section(worst.section),
                "governing": _check(worst.governing),
                **({"checks": [_check(check) for check in worst.checks]} if full else {}),
            }
        )
    return sides


def _reactions(cases: "Sequence[Case]") -> list[Document]:
    """The largest along the wall, for each support, combination and basis."""
    reactions = sorted((r for case in cases for r in case.reactions), key=lambda r: abs(r.force))
    largest = {(r.support, r.combination, r.basis, r.height or 0): r for r in reactions}
    return [
        {
            "support": each.support,
            "combination": each.combination,
            "force": _number(each.force),
            "unit": "kN/m",
            "basis": each.basis,
            **({} if each.height is None else {"height": each.height}),
            **({} if each.moment is None else {"moment": _number(each.moment)}),
        }
        for _, each in sorted(largest.items())
    ]


def _segment(result: "SegmentResult") -> Document:
    worst = _worst(result.cases) if result.cases else None
    return {
        "start": _number(result.segment.start),
        "end": _number(result.segment.end),
        "section": _section(result.segment.section),
        "governing": _check(worst.governing) if worst else None,
        "bars": _bars(result.reinforcement),
    }


def _bars(bars: "Reinforcement | None") -> Document | None:
    if bars is None:
        return None
    faces = {
        face: [{"level": _number(zone.level), "bars": str(zone.bars)} for zone in getattr(bars, face)]
        for face in ("stem_rear", "stem_front")
    }
    layers = ("stem_horizontal", "base_top", "base_bottom", "base_distribution", "key")
    return {
        **faces,
        **{name: str(layer) if (layer := getattr(bars, name)) else None for name in layers},
        "covers": {face: _number(cover) for face, cover in vars(bars.covers).items()},
    }


def _schedule(cage: "Cage") -> list[Document]:
    return [
        {
            "member": line.member,
            "mark": line.mark,
            "diameter": line.diameter,
            "count": line.count,
            "length": _number(line.shape.length),
            "shape_code": line.shape.code,
            "dimensions": {letter: _number(size) for letter, size in line.shape.dimensions.items()},
            "mass": _number(line.mass),
        }
        for line in cage.schedule
    ]
