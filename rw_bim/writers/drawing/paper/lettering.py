"""How much room text takes, and how to fit it into the room that there is."""

import unicodedata
from functools import cache, lru_cache
from pathlib import Path

FONTS = Path(__file__).with_name("fonts")
FONT_FAMILY = "Arimo"  # as wide as Arial, which the DXF names
CAPITAL_HEIGHT = 0.688  # of the font's size; a DXF text's height is that of its capitals

TINY, SMALL, MEDIUM, LARGE = 1.8, 2.0, 2.5, 3.5  # heights on paper, in mm
LINE_PITCH = 1.65  # heights

_ALLOWANCE = 1.08  # a viewer that lacks Arial takes a wider font


@cache
def _advances() -> dict[str, float]:
    from fontTools.ttLib import TTFont

    with TTFont(FONTS / "Arimo-Regular.ttf") as font:
        unit = font["head"].unitsPerEm * CAPITAL_HEIGHT
        return {chr(code): font["hmtx"][glyph][0] / unit for code, glyph in font.getBestCmap().items()}


def is_in_font(text: str) -> bool:
    return all(character in _advances() for character in text)


@lru_cache(maxsize=4096)
def text_width(text: str, height: float) -> float:
    """The room to leave for the text, whichever font a viewer draws it in."""
    advances = _advances()
    return sum(advances.get(character, 1 / CAPITAL_HEIGHT) for character in text) * height * _ALLOWANCE


def one_line(text: str) -> str:
    """The text without line breaks, and without the characters that print as nothing."""
    spaced = " ".join(unicodedata.normalize("NFC", text).split())
    return "".join(c for c in spaced if unicodedata.category(c) not in ("Cc", "Cf", "Cs", "Cn"))


def wrap(text: str, height: float, width: float, most_lines: int | None = None) -> list[str]:
    """Lines no wider than `width`. An ellipsis shows that `most_lines` cut the text short."""
    lines: list[str] = []
    for word in one_line(text).split():
        if lines and text_width(f"{lines[-1]} {word}", height) <= width:
            lines[-1] += f" {word}"
            continue
        while word:
            lines.append(_start(word, height, width))
            word = word[len(lines[-1]) :]
    if most_lines and len(lines) > most_lines:
        lines[most_lines - 1 :] = [
            _start(lines[most_lines - 1], height, width - text_width("…", height)) + "…"
        ]
    return lines


def _start(word: str, height: float, width: float) -> str:
    """As much of the word as fits, and at least one character."""
    used = 0.0
    for count, character in enumerate(word):
        used += text_width(character, height)
        if used > width and count:
            return word[:count]
    return word


def fit(text: str, height: float, width: float, most_lines: int) -> tuple[list[str], float]:
    """One line as near to `height` as fits, or else a few lines of the smallest text; with that height."""
    for size in (LARGE, MEDIUM, SMALL):
        if size <= height and len(lines := wrap(text, size, width)) <= 1:
            return lines, size
    return wrap(text, TINY, width, most_lines), TINY
