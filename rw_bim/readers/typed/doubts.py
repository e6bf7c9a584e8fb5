"""Values that can be read in more than one way. Each way is checked, and the verdicts must agree."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from rw_bim.model.project.keys import MOST_TONNES, STRONGEST_SOIL, Key, keys_by_name
from rw_bim.model.units import LENGTH, UNIT_WEIGHT

_WATER = 9.81  # kN/m³
_SHORTEST_WALL = 100.0  # mm


class Doubt(NamedTuple):
    key: str  # the doubt goes when a later layer gives this key
    words: str  # how it is read, what else it may mean, and the line that settles it
    readings: tuple[Mapping[str, object], ...]  # for each, the values that replace those taken
    may_help: bool = False


def bare_number(value: object) -> float | None:
    bare = re.fullmatch(r"[-+]?\d+(?:\.\d*|,\d{1,2})?", str(value).strip().replace("−", "-"))
    return float(bare[0].replace(",", ".")) if bare else None


def is_wall_length_in_metres(value: object) -> bool:
    """No wall is so few mm long, so there is only one reading."""
    return 0 < (bare_number(value) or 0) < _SHORTEST_WALL


def doubts_of(values: Mapping[str, object]) -> Iterator[Doubt]:
    """One for each key whose bare number may be in another unit. Writing the unit settles it."""
    for name, value in values.items():
        leaves = {key.name: key for key in (keys_by_name()[name], *keys_by_name()[name].walk())}
        for key in leaves.values():
            found: list[float] = []
            other = _reread(value, name, key, found)
            if found and key.unit:
                reading, why = _other_reading(found[0], key)
                own = f"{found[0]:g} {key.unit.name}".replace(" °", "°")
                words = f"{key.name} = {found[0]:g} is read as {own}, but may be {reading}{why}; write "
                words += f'"{own}" if that is so' if why else f'"{own}" or "{reading}"'
                # No check depends on a wall's length, but all its bars do.
                readings = () if name == "length" else ({name: other},)
                yield Doubt(name, words, readings, may_help=key.unit is LENGTH and bool(readings))


def _reread(value: object, name: str, key: Key, found: list[float]) -> object:
    """The value with each doubtful number of this key read the other way. These are added to `found`."""
    if isinstance(value, list | tuple):
        return [_reread(item, name, key, found) for item in value]
    if isinstance(value, Mapping):
        return {leaf: _reread(item, f"{name}.{leaf}", key, found) for leaf, item in value.items()}
    number = bare_number(value) if name == key.name and key.kind == "number" else None
    if not number or not key.is_unusual(number):
        return value
    found.append(number)
    return _other_reading(number, key)[0]


def _other_reading(number: float, key: Key) -> tuple[str, str]:
    """The value, and words to follow it."""
    if key.unit is LENGTH:
        return f"{number:g} m", ""
    if key.unit is UNIT_WEIGHT and number < MOST_TONNES:
        return f"{number:g} t/m³", ""
    if key.unit is UNIT_WEIGHT:
        return f"{number + _WATER:.1f} kN/m³", ", if that is its weight under water"
    if key.name.endswith("slope"):
        return f"{math.degrees(math.atan(number)):.1f}°", ", if that is its gradient"
    return f"{STRONGEST_SOIL:g}°", ", as few soils have more"
