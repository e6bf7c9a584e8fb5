"""The verdict on a wall."""

from collections.abc import Sequence
from dataclasses import replace

from rw_bim.core import notes
from rw_bim.core.analysis import Analysis
from rw_bim.core.doubts import doubt, other_readings
from rw_bim.core.members.openings import opening_checks
from rw_bim.core.quantities import quantities
from rw_bim.core.segment import analyse, design, facing
from rw_bim.core.stability.checks import footing_checks
from rw_bim.core.stability.fixity import statics_of
from rw_bim.model.errors import InputError, SettingError, UnsupportedError
from rw_bim.model.project.settings import Settings
from rw_bim.model.results import Case, SegmentResult, Status, WallResult
from rw_bim.model.section import Section
from rw_bim.model.wall import Side, Wall

_SIDES: tuple[Side, Side] = ("right", "left")
_NO_SIDE = "Nothing shows which side holds the soil"


def check_wall(wall: Wall) -> WallResult:
    """Check a wall and choose its bars. Raises InputError for a value that cannot be right for it."""
    section = wall.section
    if wall.unsupported or section is None:
        return _unchecked(wall, "unsupported", wall.unsupported or "no section could be read")
    if missing := wall.settings.missing():
        reason = (
            f"these have no default: {', '.join(missing)}. Write them in a project file and give it "
            "with -p; `rw-bim init` starts one"
        )
        return _unchecked(wall, "needs_input", reason)
    try:
        _refuse_misfits(section, wall.settings)
        if wall.settings.ground.depth_over_toe + wall.settings.ground.freeboard >= section.stem_height:
            reason = (
                f"its stem of {section.stem_height:.0f} mm retains nothing, as the ground in front is as "
                "high as that behind; lower ground.depth_over_toe or ground.freeboard for this wall"
            )
            return _unchecked(wall, "needs_input", reason)
        return _doubted(_checked(wall))
    except SettingError as error:
        if (origin := wall.origins.get(error.key)) in ("model", "drawing") and error.key in wall.measured:
            reason = f"{error}. That was read from the {origin}; a value in the project file overrules it"
            return _unchecked(wall, "needs_input", reason)
        raise InputError(wall.project_source or wall.source, f'wall "{wall.name}": {error}') from None
    except UnsupportedError as error:
        return _unchecked(wall, "unsupported", str(error))


def is_stable(section: Section, settings: Settings) -> bool:
    """Whether it passes sliding, overturning, flotation and bearing: a quick first test for sizing."""
    try:
        statics = statics_of(section, settings)
        return all(check.passed for check in footing_checks(statics))
    except (SettingError, UnsupportedError):
        return False


def _unchecked(wall: Wall, status: Status, reason: str) -> WallResult:
    left_out = ("Every limit state",)
    return WallResult(wall, status, (), reason, wall.assumptions, wall.warnings, left_out)


def _refuse_misfits(section: Section, settings: Settings) -> None:
    ground, height = settings.ground, section.stem_height
    if (highest := max(settings.prop_heights, default=0)) > height + 1:
        raise SettingError("prop_height", f"= {highest:g} lies above the stem, which is {height:g} mm high")
    for key in ("water_level", "front_water_level"):
        if (getattr(ground, key) or 0) > section.top + 1:
            raise SettingError(f"ground.{key}", f"lies above the top of the wall, at {section.top:g} mm")
    if ground.water_level is None and ground.front_water_level is None:
        return
    for name in ("retained_soil", "base_soil"):
        soil = getattr(settings, name)
        if any(
            (each.saturated_unit_weight or each.unit_weight) <= ground.water_unit_weight
            for each in (soil, *soil.layers)
        ):
            raise SettingError(
                f"{name}.saturated_unit_weight", "is no more than the water's, so the soil would float"
            )


def _checked(wall: Wall) -> WallResult:
    settings, known = wall.settings, wall.retained_side
    sides = (known,) if known else _SIDES
    analyses = {side: [analyse(segment, side, settings) for segment in wall.segments] for side in sides}
    if known:
        return _result(wall, _one_way(wall, known, analyses[known]), _side_note(wall, known))
    if all(
        check.passed for side in sides for ends in analyses[side] for end in ends for check in end.stability
    ):
        both = [design([*right, *left], settings) for right, left in zip(*analyses.values(), strict=True)]
        if all(case.passed for cases, _ in both for case in cases):
            # The bars are the same on both faces, so they can be described from either side.
            side = max((c for cases, _ in both for c in cases), key=lambda c: c.governing.severity).soil_side
            segments = [
                SegmentResult(facing(s, side), *found) for s, found in zip(wall.segments, both, strict=True)
            ]
            note = f"{_NO_SIDE}. It passes both ways round, with bars for both (retained_side)."
            return _result(wall, segments, note)
    return _unsettled(wall, {side: _one_way(wall, side, analyses[side]) for side in sides})


def _doubted(result: WallResult) -> WallResult:
    for settings, question in other_readings(result.wall.settings) if result.status == "pass" else ():
        if _checked(replace(result.wall, settings=settings)).status != "pass":
            return replace(result, status="needs_input", reason=question)
    return result


def _one_way(wall: Wall, side: Side, analyses: Sequence[Sequence[Analysis]]) -> list[SegmentResult]:
    return [
        SegmentResult(facing(segment, side), *design(ends, wall.settings))
        for segment, ends in zip(wall.segments, analyses, strict=True)
    ]


def _unsettled(wall: Wall, ways: dict[Side, list[SegmentResult]]) -> WallResult:
    worst = {
        side: max(
            (case for segment in segments for case in segment.cases), key=lambda c: c.governing.severity
        )
        for side, segments in ways.items()
    }
    side = max(worst, key=lambda side: worst[side].governing.severity)
    other: Side = "left" if side == "right" else "right"
    segments = [
        SegmentResult(governing.segment, governing.cases + rest.cases, governing.reinforcement)
        for governing, rest in zip(ways[side], ways[other], strict=True)
    ]
    if not worst[other].passed:
        return _result(wall, segments, f"{_NO_SIDE}. It fails both ways round (retained_side).")
    verdicts = "; ".join(_verdict(wall, worst[each]) for each in (other, side))
    reason = f"{_NO_SIDE}: {verdicts}. Write the line that is true in the project file"
    return _result(wall, segments, "", reason)


def _side_word(wall: Wall, side: Side) -> str:
    """As `retained_side` would say it."""
    section = wall.section
    assert section
    if abs(section.heel - section.toe) < 50 or wall.kind == "typed":
        return side
    return "long" if (section.heel > section.toe) == (side == "right") else "short"


def _verdict(wall: Wall, case: Case) -> str:
    governing = case.governing
    figure = "" if governing.utilisation is None else f" {governing.utilisation:.2f}"
    outcome = "passes" if case.passed else "fails"
    return f'with retained_side = "{_side_word(wall, case.soil_side)}" it {outcome} ({governing.id}{figure})'


def _side_note(wall: Wall, side: Side) -> str:
    if wall.settings.retained_side or not wall.soil_side_evidence:
        return ""
    evidence = wall.soil_side_evidence.rstrip(".")
    return f'The soil\'s side is read as retained_side = "{_side_word(wall, side)}": {evidence}.'


def _with_openings(wall: Wall, part: SegmentResult) -> SegmentResult:
    cases = (
        replace(case, checks=(*case.checks, *opening_checks(wall, part.segment, case))) for case in part.cases
    )
    return replace(part, cases=tuple(cases))


def _result(wall: Wall, segments: Sequence[SegmentResult], side_note: str, reason: str = "") -> WallResult:
    segments = [_with_openings(wall, segment) for segment in segments] if wall.openings else segments
    cases = [case for segment in segments for case in segment.cases]
    reason = reason or doubt(wall.settings, cases)
    tallest = max(segments, key=lambda segment: segment.segment.section.top)
    case, bars = tallest.cases[0], tallest.reinforcement
    assumed = (side_note, *wall.assumptions, *notes.assumptions(wall.settings, case, bars))
    passes, question = all(case.passed for case in cases), wall.settings.open_question
    if question and (reason or passes or any(each.may_help for each in wall.questions)):
        remedy = "" if wall.questions else '. Once that is settled, write open_question = "" for this wall'
        reason = ". ".join(filter(None, (question + remedy, reason)))
    return WallResult(
        wall,
        "needs_input" if reason else "pass" if passes else "fail",
        tuple(segments),
        reason,
        assumptions=tuple(filter(None, assumed)),
        warnings=tuple(dict.fromkeys((*wall.warnings, *notes.warnings(wall, cases, bars)))),
        not_checked=tuple(notes.not_checked(wall, case)),
        quantities=quantities(wall),
    )
