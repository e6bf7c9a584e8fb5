"""A wall whose input can be read in more than one way keeps its verdict only if every reading has it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from rw_bim.core.check import check_wall
from rw_bim.model.errors import InputError
from rw_bim.model.results import WallResult
from rw_bim.model.wall import Question, Wall

_OUTCOMES = {"pass": "passes", "fail": "fails"}


def check_each_reading(wall: Wall) -> WallResult:
    doubts = [question for question in wall.questions if question.readings]
    if not doubts:
        return check_wall(wall)
    result = check_wall(_without(wall, doubts))
    if result.status not in _OUTCOMES:
        return replace(result, wall=wall, warnings=(*result.warnings, *(f"{q.words}." for q in doubts)))
    bearing = [question for question in doubts if result.status == "pass" or question.may_help]
    # The last reading of each has all the doubts together, and is asked only if none differs alone.
    outcomes: dict[int, WallResult] = {}
    for rank in zip_longest(*(question.readings for question in bearing)):
        differing = []
        for question, reading in zip(bearing, rank, strict=True):
            if reading is None:
                continue
            if id(reading) not in outcomes:
                outcomes[id(reading)] = _checked(reading)
            if (other := outcomes[id(reading)]).status != result.status:
                verdicts = f"As read it {_outcome(result)}; the other way it {_outcome(other)}"
                differing.append(f"{question.words}. {verdicts}")
        if differing:
            return replace(result, wall=wall, status="needs_input", reason=". ".join(differing))
    assumed = [f"{q.words}.{' The verdict is the same both ways.' * (q in bearing)}" for q in doubts]
    return replace(result, assumptions=(*result.assumptions, *assumed))


def _without(wall: Wall, doubts: Sequence[Question]) -> Wall:
    words = wall.settings.open_question
    for question in doubts:
        words = words.replace(f"; {question.words}", "").replace(question.words, "").removeprefix("; ")
    settings = wall.settings.model_copy(update={"open_question": words})
    if not words:
        settings.model_fields_set.discard("open_question")  # or it would be written out
    return replace(wall, settings=settings, questions=tuple(q for q in wall.questions if not q.readings))


def _checked(wall: Wall) -> WallResult:
    try:
        return check_wall(wall)
    except InputError as error:
        return WallResult(wall, "needs_input", reason=error.message.partition(": ")[2])


def _outcome(result: WallResult) -> str:
    governing = result.governing
    if result.status not in _OUTCOMES or governing is None:
        return f"has no verdict ({result.reason.rstrip('.')})"
    figure = "" if governing.utilisation is None else f" {governing.utilisation:.2f}"
    return f"{_OUTCOMES[result.status]} ({governing.id}{figure})"
