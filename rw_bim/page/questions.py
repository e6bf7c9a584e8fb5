"""What a wall that needs input asks, with the answers that settle it.

Every question names the project file's line that settles it, so the answers are taken from its words.
"""

import re
import tomllib
from collections.abc import Iterator
from typing import NamedTuple

from rw_bim.model.project.dimensions import section_values
from rw_bim.model.project.keys import flatten, keys_by_name
from rw_bim.model.results import WallResult
from rw_bim.model.wall import Question, Wall
from rw_bim.page.editing import Changes
from rw_bim.page.fields import full_label, text_of

_VALUE = r'"[^"]*"|\[\]|-?\d+(?:\.\d+)?|true|false'
_LINE = re.compile(rf"\b(?:[Ww]rite|with|or) ([a-z_.]+) = ((?:{_VALUE})(?: or (?:{_VALUE}))*)")
_NAME = re.compile(r"[a-z_]+(?:\.[a-z_]+)+|[a-z]+(?:_[a-z]+)+")
_PLAIN_WORDS = {
    ("open_question", ""): "It is right as read",
    ("loads.line", "none"): "It carries no such load",
    ("loads.strip", "none"): "It does not load the wall",
    ("loads.on_openings", "yes"): "Soil presses on the openings",
    ("loads.on_openings", "no"): "No soil presses on them",
    ("method.global_stability", "no"): "The slope is known to stand",
}


class Answer(NamedTuple):
    words: str
    changes: Changes


class Asked(NamedTuple):
    words: str
    answers: list[Answer]
    keys: list[str]  # whose value may be typed in place of an answer


def asked_of(result: WallResult) -> list[Asked]:
    """All but the values that have no default, which `Settings.missing` names."""
    wall, rest = result.wall, result.reason
    if result.status != "needs_input" or (wall.selected and wall.settings.missing()):
        return []
    asked = []
    for question in wall.questions:
        if question.words in rest:
            before, _, after = rest.partition(question.words)
            outcome = re.match(r"\. As read it .*?; the other way it .*?\)(?=\. |$)", after)
            rest = before + after[outcome.end() if outcome else 0 :]
            asked.append(_asked(wall, question, question.words + (outcome[0] if outcome else "")))
    if rest := rest.strip(".; "):
        asked.append(_asked(wall, Question(rest, ()), rest))
    return asked


def side_answer(wall: Wall, side: str) -> Answer:
    """Always as left or right, which the view shows."""
    section = wall.section
    assert section
    if side in ("long", "short"):
        side = "right" if (section.heel > section.toe) == (side == "long") else "left"
    overhang = section.heel if side == "right" else section.toe
    return Answer(
        f"Soil on the {side}" + f", over {overhang:.0f} mm" * bool(overhang), {"retained_side": side}
    )


def _asked(wall: Wall, question: Question, words: str) -> Asked:
    keys = keys_by_name()
    named = [name for name in (*question.settled_by, *_NAME.findall(words)) if name in keys]
    answers = list(_readings(wall, question.readings[0]) if question.readings else _lines(words))
    typed = []
    for name in dict.fromkeys(named):
        if name == "retained_side" and wall.section:
            answers += [side_answer(wall, side) for side in ("left", "right")]
        elif keys[name].choices:
            answers += [_answer({name: choice}) for choice in keys[name].choices]
        elif name not in ("open_question", "section.outline") and keys[name].kind != "flag":
            typed.append(name)
    if "open_question" in question.settled_by:
        answers.append(_answer({"open_question": ""}))
    if "loads.line" in typed[:1]:
        answers.append(_answer({"loads.line": []}))
    return Asked(words, list({answer.words: answer for answer in answers}.values()), typed)


def _lines(words: str) -> Iterator[Answer]:
    for name, values in _LINE.findall(words):
        if name in keys_by_name() and name != "retained_side":
            for value in re.findall(_VALUE, values):
                yield _answer({name: tomllib.loads(f"value = {value.replace(chr(92), '')}")["value"]})
    if length := re.match(r"length = ([\d.]+) is read as", words):
        yield from (_answer({"length": f"{length[1]} {unit}"}) for unit in ("mm", "m"))


def _readings(wall: Wall, other: Wall) -> Iterator[Answer]:
    """The value as it is read, and as it is the other way."""
    if wall.retained_side != other.retained_side:
        return
    ours, theirs = _values(wall), _values(other)
    differing = [name for name in theirs if ours.get(name) != theirs[name] and name != "open_question"]
    for values in (ours, theirs) if differing else ():
        yield _answer({name: values.get(name) for name in differing})


def _values(wall: Wall) -> dict[str, object]:
    section = wall.section and (wall.section.mirrored() if wall.retained_side == "left" else wall.section)
    return flatten({**wall.settings.model_dump(), "section": section_values(section) if section else {}})


def _answer(changes: Changes) -> Answer:
    parts = []
    for name, value in changes.items():
        key = keys_by_name()[name]
        unit = f" {key.unit.name}".replace(" °", "°") if key.unit and not isinstance(value, str) else ""
        if key.children and isinstance(value, list | tuple):
            value = [", ".join(f"{k} {text_of(v)}" for k, v in item.items() if v) for item in value]
        parts.append(_PLAIN_WORDS.get((name, text_of(value)), f"{full_label(key)} {text_of(value)}{unit}"))
    return Answer("; ".join(parts), changes)
