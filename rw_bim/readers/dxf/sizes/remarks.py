"""Sizes that a drawing gives in words, in level marks or by a break line, held against the section."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Literal

import numpy as np
import shapely

from rw_bim.model.section import Section
from rw_bim.readers.dxf.annotation.notes import quoted
from rw_bim.readers.dxf.annotation.scene import Scene
from rw_bim.readers.dxf.drawn.sketch import Floats, Text, lengths
from rw_bim.readers.dxf.sizes.lengths import UNITS, parse_length
from rw_bim.readers.recognition.drawing_words import clauses, names_bars, part_named, side_named

_LENGTH = r"""(?<![\d.,])(\d+(?:[.,]\d+)?(?: ?(?:mm|cm|m|ft)\b|'(?: ?-? ?\d+")?|")?)"""
_IS = r"(?:[ =:.≤<]|\b(?:of|the|wall|stem|base|footing|is|max|maximum|up to)\b)+"
_MADE_OF = r"(?:[ .]|\b(?:r\.?c|conc|concrete|reinf|reinforced|mass|in-? ?situ|cont|strip|retaining)\b)*"


def _pattern(*ways: str) -> re.Pattern[str]:
    return re.compile("|".join(ways), re.IGNORECASE)


_HEIGHT = _pattern(
    rf"\bH(?:max|w|\d)? ?[=:≤] ?{_LENGTH}",
    rf"(?:\bheight|\bht|höhe|hauteur|altura|altezza|hoogte){_IS}{_LENGTH}",
    rf"{_LENGTH}{_IS}(?:high|tall|hoch|retained)\b",
)
_THICKNESS = _pattern(
    rf"{_LENGTH} ?(?:thk|thick|dick|stark|deep|dp)\b",
    rf"(?:thickness|thk|dicke|stärke|[ée]paisseur|\b[ée]p|espesor|spessore){_IS}{_LENGTH}",
)
_THICKNESS_SYMBOL = _pattern(rf"(?<![\w/])[det] ?= ?{_LENGTH}")
_WIDTH = _pattern(rf"{_LENGTH} ?(?:wide|breit)\b", rf"\bB ?= ?{_LENGTH}", rf"(?:width|breite){_IS}{_LENGTH}")
# As in "200 RC WALL" and "FOOTING 2000 x 300", which do not say which size is which.
_PART = r"(?:wall|stem|base|footing|ftg|foundation|fundament|semelle|zapata)\b"
_SIZES = rf"{_LENGTH}(?: ?[x×] ?{_LENGTH})?"
_UNNAMED = _pattern(
    rf"^{_SIZES}(?: ?(?:thk|thick|deep|dp))?{_MADE_OF}{_PART}", rf"^{_MADE_OF}{_PART}[ :-]+(?!\d+$){_SIZES}$"
)
_SIZE_ALONE = _pattern(rf"\d{{3,4}} ?(?:mm)? ?(?:thk|thick){_MADE_OF}")  # its arrow shows of what
_NO_COUNT = re.compile(r"""\d{3}|[m'".,]""", re.IGNORECASE)  # "3 RETAINING WALL" is a detail's number
_ONLY_HEIGHT = re.compile(r"(?:[\W_]|max\w*|retain\w*|total|overall|design|wand|mauer)*", re.IGNORECASE)

_LEVEL = re.compile(
    r"""(?P<name>[▽▼∇⯆] ?|[A-Z. ]{2,8} ?[=:]? ?|[A-Z./ ]{0,24}\b(?:level|lvl|elev|el|rl)\b[ .=:]*)?"""
    r"""(?P<sign>[-+±]?) ?(?P<size>\d+[.,]\d{2,3}(?: ?m|')?|\d+' ?-? ?\d+")(?: ?(?:m?AOD|NHN|NN|NGF))?""",
    re.IGNORECASE,
)
_LEAST_RETAINED = 0.6  # of the stem, which a stated height may mean
_ON_THE_FACE = 25.0  # mm
_HIGHEST = 30.0  # m between two bare numbers that are levels

_Range = tuple[float, float]


def contradicting_remarks(scene: Scene) -> Iterator[tuple[str, str]]:
    """Each as the size that it concerns, and the words for what the drawing says."""
    ranges = _ranges(scene.section)
    notes = [(clause, part_named(clause)) for each in scene.texts for clause in clauses(each.text)]
    notes += [
        (each.text, _part_pointed_at(each, scene)) for each in scene.texts if _SIZE_ALONE.fullmatch(each.text)
    ]
    for text, part in notes:
        for number, names in _sizes_in(text, part):
            if not any(_is_within(number, *ranges[name]) for name in names):
                yield _nearest(number, names, ranges), f"A note reads {quoted(text)}"
    if marks := next(_contradicting_levels(scene), None):
        yield "stem_height", f"Its levels read {marks}"


def _ranges(section: Section) -> dict[str, _Range]:
    """What a note may give for each size, and still mean this section."""
    thinnest = min(section.base_depth(0), section.base_depth(section.base_width))
    whole = section.top + (section.key.depth if section.key else 0)
    return {
        "stem_height": (_LEAST_RETAINED * section.stem_height, 1.05 * whole),
        "stem_thickness": (0.97 * section.stem_top_thickness, 1.03 * section.stem_thickness),
        "base_thickness": (0.97 * thinnest, 1.03 * section.base_thickness),
        "base_width": (0.97 * section.base_width, 1.03 * section.base_width),
    }


def _part_pointed_at(text: Text, scene: Scene) -> Literal["stem", "base"] | None:
    tip = scene.pointed_at(text)
    if tip is None or scene.section.polygon.distance(shapely.Point(tip)) > _ON_THE_FACE:
        return None
    return "stem" if tip[1] > scene.section.base_thickness + _ON_THE_FACE else "base"


def _sizes_in(text: str, part: str | None) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each length that a note gives of the wall itself, and the sizes that it may be."""

    def numbers(pattern: re.Pattern[str]) -> list[str]:
        return [number for found in pattern.finditer(text) for number in found.groups() if number]

    if part == "stem" or _ONLY_HEIGHT.fullmatch(_WIDTH.sub("", _HEIGHT.sub("", text))):
        yield from ((number, ("stem_height",)) for number in numbers(_HEIGHT))
    if part is None:
        return
    across = ("stem_thickness",) if part == "stem" else ("base_thickness", "base_width")
    yield from ((number, across[:1]) for number in numbers(_THICKNESS))
    if not names_bars(text):  # whose diameter and spacing are "d" and "e" too
        yield from ((number, across[:1]) for number in numbers(_THICKNESS_SYMBOL))
    if not side_named(text):  # a toe's width is not the base's
        yield from ((number, (*across, "base_width")) for number in numbers(_WIDTH))
    for number in filter(_NO_COUNT.search, numbers(_UNNAMED)):
        may_be_height = part == "stem" and not (number.isdigit() and int(number) < 1000)
        yield number, (*across, "stem_height") if may_be_height else across


def _nearest(number: str, names: tuple[str, ...], ranges: dict[str, _Range]) -> str:
    written = parse_length(number)
    size = written.value * UNITS[written.unit or "mm"] if written else 1.0
    return min(names, key=lambda name: abs(math.log(size / max(ranges[name][1], 1))))


def _is_within(number: str, least: float, most: float) -> bool:
    written = parse_length(number)
    return written is None or any(
        least <= written.value * UNITS[unit] <= most for unit in ([written.unit] if written.unit else UNITS)
    )


def _contradicting_levels(scene: Scene) -> Iterator[str]:
    """A mark stands just above its level, so two that stand by top and base must be about as far apart."""
    section = scene.section
    marks = [
        (text, _level(found), bool(found["name"] or found["sign"]))
        for text in scene.texts
        if (found := _LEVEL.fullmatch(text.text))
        and (found["name"] or found["sign"] or re.fullmatch(r"\d{2,4}[.,]\d{3}", text.text))
        and any(abs(text.centre[1] - y) < 2.5 * text.height for y in (0, section.base_thickness, section.top))
    ]
    for (one, first, is_named), (other, second, is_named_too) in combinations(marks, 2):
        drawn, rise = abs(one.centre[1] - other.centre[1]), abs(first - second)
        slack = 4 * one.height + 0.03 * drawn
        is_met = any(abs(rise * UNITS[unit] - drawn) < slack for unit in ("m", "ft"))
        if (
            drawn > section.stem_height / 2
            and not is_met
            and (rise < _HIGHEST or (is_named and is_named_too))
        ):
            yield f"{one.text} and {other.text}"


def _level(found: re.Match[str]) -> float:
    """In metres or in feet."""
    feet, _, inches = found["size"].replace(",", ".").rstrip('mM "').partition("'")
    return (float(feet) + float(inches.strip(" -") or 0) / 12) * (-1 if found["sign"] == "-" else 1)


def part_with_break_line(scene: Scene) -> str:
    """ "stem" or "base", if a break line shortens one."""
    section = scene.section
    lines = np.concatenate([scene.lines, scene.lines[:, ::-1]])
    x, y = lines[:, 1].T
    by_stem = lines[(y > section.base_thickness) & (y < section.top)]
    if _is_broken(by_stem, [section.stem_faces(level) for level in by_stem[:, 1, 1]]):
        return "stem"
    by_base = lines[(x > 0) & (x < section.base_width), :, ::-1]
    return "base" if _is_broken(by_base, [(0, section.base_thickness)] * len(by_base)) else ""


def _is_broken(lines: Floats, faces: Sequence[_Range]) -> bool:
    """Whether a line comes in along x through each face, and the two end in a zigzag."""
    front, rear = np.reshape(faces, (-1, 2)).T
    ends_inside = (lines[:, 1, 0] > front + 5) & (lines[:, 1, 0] < rear - 5)
    across, up = np.abs(lines[:, 1] - lines[:, 0]).T
    teeth = lines[ends_inside & (up > across) & (across > 2) & (lengths(lines) < 2 * (rear - front)), 1]
    level = ends_inside & (up < 2)
    level[level] = (np.abs(lines[level, 1, None] - teeth).max(axis=2) < 2).any(axis=1)
    left, right = (lines[level & side, 1, 1] for side in (lines[:, 0, 0] < front, lines[:, 0, 0] > rear))
    return bool((np.abs(left[:, None] - right) < 2).any())
