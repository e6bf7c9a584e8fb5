"""What would mend a failing wall, found by checking the changed wall."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rw_bim.model.project.bars import GivenBars
from rw_bim.model.project.settings import Settings
from rw_bim.model.results import Case, WallResult
from rw_bim.model.section import Section
from rw_bim.model.wall import Side
from rw_bim.sizing.changes import STEM
from rw_bim.sizing.shape import without_bars
from rw_bim.sizing.trial_checks import Verdict
from rw_bim.sizing.trials import Ends, Trials

_WORTH_TELLING = 0.97  # of the utilisation
_MUCH_LESS = 0.6  # of the added concrete
_REMEMBERED = 1000
_MOST_LOADS_AND_LAYERS = 12  # each slows every trial, and the search would take minutes
_NOT_TRIED = f"No change is tried on a wall with more than {_MOST_LOADS_AND_LAYERS} loads and layers."


class Remedy(NamedTuple):
    """A line of advice, and the wall that it describes. Advice that names no change has no settings."""

    words: str
    section: Section | None = None  # with the toe on the left; None if it stays as it is
    settings: Settings | None = None


# The walls of a model repeat a few sections.
_known: dict[tuple[Ends, Settings, tuple[float, ...]], tuple[Remedy, ...]] = {}


def advise(result: WallResult) -> tuple[str, ...]:
    """The change that passes with the least added concrete, within the wall's sizing limits."""
    if result.status != "fail":
        return ()
    if _is_too_slow(result.wall.settings):
        return (_NOT_TRIED,)
    sides = sorted({case.soil_side for case in result.cases}, reverse=True)
    by_side = {side: [each.words for each in remedies(result, side)] for side in sides}
    if len(sides) == 1:
        lines = by_side[sides[0]]
    elif by_side["left"] == by_side["right"]:
        lines = [f"either way round{line}" for line in _after_a_place(by_side["left"])]
    else:
        lines = [
            f"with the soil on the {side}{line}" for side in sides for line in _after_a_place(by_side[side])
        ]
    return tuple(line[0].upper() + line[1:] for line in lines)


def _is_too_slow(settings: Settings) -> bool:
    loads, soils = settings.loads, (settings.retained_soil, settings.base_soil)
    return (
        len(loads.line) + len(loads.strip) + sum(len(soil.layers) for soil in soils) > _MOST_LOADS_AND_LAYERS
    )


def _after_a_place(lines: Sequence[str]) -> list[str]:
    return [(", " if line.startswith("in ") else ": ") + line for line in lines]


def remedies(result: WallResult, side: Side) -> list[Remedy]:
    """For the soil on one side."""
    if _is_too_slow(result.wall.settings):
        return [Remedy(_NOT_TRIED)]
    segments = [[case for case in each.cases if case.soil_side == side] for each in result.segments]
    failing = [cases for cases in segments if not all(case.passed for case in cases)]
    if not failing:
        return []
    failing.sort(key=lambda cases: -cases[0].section.top)
    ends = tuple(tuple(case.section for case in cases) for cases in failing)
    if len(_known) > _REMEMBERED:
        _known.clear()
    if (advice := _known.get(key := (ends, result.wall.settings, result.wall.floors))) is None:
        changes = _changes(ends, result.wall.settings, [case for cases in failing for case in cases])
        advice = _known[key] = (*changes, *_props(*key))
    place = "in the part that fails: " if len(failing) == 1 else "in each part that fails: "
    return [each._replace(words=place * (len(segments) > 1) + each.words) for each in advice]


def _changes(ends: Ends, settings: Settings, cases: Sequence[Case]) -> Iterator[Remedy]:
    now = Verdict.of([check for case in cases for check in case.checks])
    trials = free = Trials(ends, settings)
    for case in cases:
        trials.checker.slip.remember(case.checks, case.section.base_width)
    if settings.bars != GivenBars():
        free = Trials(ends, without_bars(settings))
        free.checker.slip = trials.checker.slip
        if "ground" not in now.failing and not (chosen := free.verdict({})).failing:
            words = f"leave out [bars], and it passes with bars that rw-bim chooses {_figure(chosen)}."
            yield Remedy(words, None, without_bars(settings))
            return
    single = trials.smallest_single(now)
    if single:
        words = f"{trials.words(single)}, and it passes {_figure(trials.verdict(single))}."
        yield Remedy(words, *trials.outcome(single))
    # A stem so thick that its weight makes the wall stand is a single change, but a poor one.
    if single and not (STEM in single and "ground" in now.failing):
        return
    several = free.together(now)
    if several and (not single or free.added_area(several) < _MUCH_LESS * trials.added_area(single)):
        opening = "with less concrete, it" if single else "no single change is enough. It"
        words = free.words(several) + ", and leave out [bars]" * (free is not trials)
        words = f"{opening} passes if you {words} {_figure(free.verdict(several))}."
        yield Remedy(words, *free.outcome(several))
    elif not single:
        helpful = _most_helpful(trials, now)
        yield Remedy(f"no single change is enough{helpful}. `rw-bim size` tries them together.")


def _props(ends: Ends, settings: Settings, floors: Sequence[float]) -> Iterator[Remedy]:
    """A floor is offered as a prop with what it would give, whether or not that is enough."""
    heights = sorted({round(floor) for floor in floors if 1 <= floor <= ends[0][0].stem_height + 0.5})
    if settings.prop_height is not None or not heights:
        return

    def verdict(height: int, held: bool = settings.base_held) -> Verdict:
        propped = settings.model_copy(update={"prop_height": height, "base_held": held})
        return Trials(ends, propped).verdict({})

    verdicts = {height: verdict(height) for height in reversed(heights)}
    height = min(verdicts, key=lambda each: (bool(verdicts[each].failing), verdicts[each].severity))
    line = f"if the floor that meets the stem props it, write prop_height = {height}, and it"
    line += f" {_outcome(verdicts[height])}."
    changes: dict[str, object] = {"prop_height": height}
    if verdicts[height].failing and not settings.base_held:
        changes["base_held"] = True
        line += (
            f" If a slab holds its base too, add base_held = true, and it {_outcome(verdict(height, True))}."
        )
    yield Remedy(line, None, settings.model_copy(update=changes))


def _outcome(verdict: Verdict) -> str:
    if not verdict.failing:
        return f"passes as it is {_figure(verdict)}"
    return f"still fails {_figure(verdict)}" if verdict.governing else "cannot be checked"


def _most_helpful(trials: Trials, now: Verdict) -> str:
    plan = trials.most_helpful(now)
    if (
        not plan
        or not (left := trials.verdict(plan, always_slip=True)).severity < _WORTH_TELLING * now.severity
    ):
        return ", and none helps much"
    return f". It helps most to {trials.words(plan)} {_figure(left)}"


def _figure(verdict: Verdict) -> str:
    assert verdict.governing
    if verdict.governing.utilisation is None:
        return f"(then {verdict.governing.id} fails outright)"
    shown = math.ceil(verdict.severity * 100 - 1e-9) / 100
    return f"(then {verdict.governing.id} governs at {shown:.2f})"
