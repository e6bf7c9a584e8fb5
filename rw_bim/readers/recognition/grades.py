"""Concrete strengths as models and drawings name them."""

import re

from rw_bim.model.project.materials import STRENGTH_CLASSES
from rw_bim.model.project.settings import DEFAULT_SETTINGS

_CLASS = re.compile(r"(?<![A-Za-z])(?:R|PA|F)?C ?(\d\d) ?[/_-] ?(\d{2,3})(?!\d)")
_CYLINDER = re.compile(r"\bH[AMP]?-(\d\d)\b|(?<![\d.,])(\d\d(?:[.,]\d)?) ?(?i:mpa)\b")
_PSI = re.compile(r"(?<![\d,])(\d{1,2},?\d{3}) ?psi\b", re.IGNORECASE)
# One figure is a cube's strength in some countries and a cylinder's in others; the cube is the weaker.
_CUBE = re.compile(r"(?<![A-Za-z])(?:R?C|B|M) ?-?(\d\d)(?![\d/])")
_MPA_PER_PSI = 0.006895


def named_class(text: str) -> int | None:
    """The cylinder strength of a class such as C30/37."""
    found = _CLASS.search(text)
    return int(found[1]) if found and STRENGTH_CLASSES.get(int(found[1])) == int(found[2]) else None


def is_below_default(strength: int) -> bool:
    return strength < (named_class(DEFAULT_SETTINGS.concrete.strength_class) or 0)


def class_within_grade(text: str) -> int | None:
    """The same for the strongest class that a grade such as HA-25, 4000 psi or C30 reaches.

    As that is a guess, it may only weaken the default.
    """
    if found := _CYLINDER.search(text):
        reached = [
            each for each in STRENGTH_CLASSES if each <= float((found[1] or found[2]).replace(",", "."))
        ]
    elif found := _PSI.search(text):
        reached = [each for each in STRENGTH_CLASSES if each <= int(found[1].replace(",", "")) * _MPA_PER_PSI]
    elif found := _CUBE.search(text):
        reached = [each for each, cube in STRENGTH_CLASSES.items() if cube <= int(found[1])]
    else:
        return None
    return max(reached) if reached and is_below_default(max(reached)) else None
