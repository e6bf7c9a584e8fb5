"""The patterns of `--wall` and `match`."""

import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from fnmatch import fnmatchcase

from rw_bim.model.wall import Wall


def matches(patterns: Iterable[str], wall_id: str, names: Iterable[str]) -> bool:
    """Whether any glob fits the id, or one of the names in any letter case.

    Ids keep their case, as two GlobalIds may differ in nothing else. A name typed out in full fits even
    if it holds brackets.
    """
    folded = [name.casefold() for name in names if name]
    return any(
        wall_id == pattern
        or fnmatchcase(wall_id, pattern)
        or any(name == pattern.casefold() or fnmatchcase(name, pattern.casefold()) for name in folded)
        for pattern in patterns
    )


def pattern_for(wall: Wall, candidates: Iterable[Wall]) -> str:
    """The name where it fits this wall alone, otherwise the id."""
    others = (other for other in candidates if other is not wall)
    is_plain = wall.name == wall.name.strip() and wall.name and not re.search(r"[*?\[]", wall.name)
    name = wall.name.casefold()
    if is_plain and not any(name in map(str.casefold, (o.id, o.name, *o.labels)) for o in others):
        return wall.name
    return wall.id


def nearest_pattern(pattern: str, candidates: Sequence[Wall]) -> str:
    """One that fits a wall, for a pattern that fits none; empty if nothing is like it."""
    names = {name.casefold(): name for wall in candidates for name in (*wall.labels, wall.name) if name}
    core = pattern.strip("*")
    if core and any(core.casefold() in name for name in names):
        return f"*{core}*"
    close = get_close_matches(core.casefold(), names, n=1, cutoff=0.6)
    return names[close[0]] if close else ""
