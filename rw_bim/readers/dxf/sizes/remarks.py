"""Sizes that a drawing gives in words, in level marks or by a break line, held against the section."""

import re
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from rw_bim.readers.dxf.annotation.notes import quoted
from rw_bim.readers.dxf.annotation.scene import Scene
from rw_bim.readers.dxf.drawn.sketch import lengths
from rw_bim.readers.dxf.sizes.lengths import UNITS, parse_length
from rw_bim.readers.recognition.drawing_words import part_named

_LENGTH = r"""(\d[\d.,]*(?: ?(?:mm|cm|m|ft)\b|'(?:-?\d+")?|")?)"""
_HEIGHT = re.compile(rf"\b(?:H|height|höhe|hauteur|altura) ?[=:] ?{_LENGTH}|{_LENGTH} high\b", re.IGNORECASE)
_THICKNESS = re.compile(rf"{_LENGTH} ?(?:thk|thick|dick)\b", re.IGNORECASE)
_LEVEL = re.compile(r"(?:[A-Z. ]{2,8} ?[=:]? ?|(?=[-+±]))([-+]?) ?±?(\d+[.,]\d{2,3}) ?m?", re.IGNORECASE)
_LEAST_RETAINED = 0.6  # of the stem, which a stated height may mean


def contradicting_remarks(scene: Scene) -> Iterator[tuple[str, str]]:
    """Each as the size that it concerns, and the words for what the drawing says."""
    section = scene.section
    for text in (each.text for each in scene.texts):
        part = part_named(text)
        if (found := _HEIGHT.search(text)) and (
            part == "stem" or not text[: found.start()] + text[found.end() :]
        ):
            highest = 1.05 * (section.top + (section.key.depth if section.key else 0))
            if not _is_within(found[1] or found[2], _LEAST_RETAINED * section.stem_height, highest):
                yield "stem_height", f"A note reads {quoted(text)}"
        elif (found := _THICKNESS.search(text)) and part:
            sizes = (section.stem_top_thickness, section.stem_thickness)
            if part == "base":
                sizes = (
                    min(section.base_depth(0), section.base_depth(section.base_width)),
                    section.base_thickness,
                )
            if not _is_within(found[1], 0.97 * sizes[0], 1.03 * sizes[1]):
                yield f"{part}_thickness", f"A note reads {quoted(text)}"
    if marks := next(_contradicting_levels(scene), None):
        yield "stem_height", f"Its levels read {marks}"


def _is_within(number: str, least: float, most: float) -> bool:
    written = parse_length(number.rstrip(".,"))
    return written is None or any(
        least <= written.value * UNITS[unit] <= most for unit in ([written.unit] if written.unit else UNITS)
    )


def _contradicting_levels(scene: Scene) -> Iterator[str]:
    """A mark stands just above its level, so two that stand by top and base must be about as far apart."""
    section = scene.section
    marks = [
        (text, float(found[1] + found[2].replace(",", ".")))
        for text in scene.texts
        if (found := _LEVEL.fullmatch(text.text))
        and any(abs(text.centre[1] - y) < 2.5 * text.height for y in (0, section.base_thickness, section.top))
    ]
    for (one, first), (other, second) in combinations(marks, 2):
        drawn = abs(one.centre[1] - other.centre[1])
        slack = 4 * one.height + 0.03 * drawn
        is_met = any(abs(abs(first - second) * UNITS[unit] - drawn) < slack for unit in ("m", "ft"))
        if drawn > section.stem_height / 2 and not is_met:
            yield f"{one.text} and {other.text}"


def has_break_line(scene: Scene) -> bool:
    """Whether a level line comes in through each face of the stem, and the two end in a zigzag."""
    section, lines = scene.section, scene.lines
    lines = np.concatenate([lines, lines[:, ::-1]])
    lines = lines[(lines[:, 1, 1] > section.base_thickness) & (lines[:, 1, 1] < section.top)]
    front, rear = np.reshape([section.stem_faces(level) for level in lines[:, 1, 1]], (-1, 2)).T
    ends_inside = (lines[:, 1, 0] > front + 5) & (lines[:, 1, 0] < rear - 5)
    across, up = np.abs(lines[:, 1] - lines[:, 0]).T
    teeth = lines[ends_inside & (up > across) & (across > 2) & (lengths(lines) < 2 * (rear - front)), 1]
    level = ends_inside & (up < 2)
    level[level] = (np.abs(lines[level, 1, None] - teeth).max(axis=2) < 2).any(axis=1)
    left, right = (lines[level & side, 1, 1] for side in (lines[:, 0, 0] < front, lines[:, 0, 0] > rear))
    return bool((np.abs(left[:, None] - right) < 2).any())
