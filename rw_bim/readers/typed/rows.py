"""From the cells of a row to a wall's values: empty marks, values that follow from others, unnamed soils."""

from collections.abc import Iterator, Mapping

from rw_bim.model.project.keys import keys_by_name
from rw_bim.model.units import LENGTH
from rw_bim.readers.typed.doubts import Doubt, bare_number
from rw_bim.readers.typed.header import Column
from rw_bim.readers.typed.spellings import is_none, is_nothing
from rw_bim.readers.typed.vocabulary import EITHER_SOIL, EMBEDMENT, TOTAL_HEIGHT

_OVERHANGS = ("section.toe", "section.heel")
_BASE, _STEM, _KEY = "section.base_thickness", "section.stem_height", "section.key."


def wall_values(cells: Mapping[Column, object]) -> tuple[dict[str, object], tuple[Doubt, ...]]:
    """`cells` are the filled ones. A fault is a ValueError."""
    values = {column.key: cell for column, cell in cells.items() if not is_nothing(cell)}
    doubts: list[Doubt] = []
    for column, cell in cells.items():
        if is_nothing(cell):
            doubts += _take_nothing(column, cell, values)
    if _KEY + "depth" in values and _length(values[_KEY + "depth"], _KEY + "depth") == 0:
        values = {key: value for key, value in values.items() if not key.startswith(_KEY)}
    _derive(values)
    soils = [column for column in cells if column.key.startswith(EITHER_SOIL) and column.key in values]
    doubts += _take_soil(soils, values)
    return values, tuple(doubts)


def _take_nothing(column: Column, cell: object, values: dict[str, object]) -> Iterator[Doubt]:
    """The word "none" overrules the project file's value. A dash may do so, or leave it."""
    name = column.key.replace(EITHER_SOIL, "retained_soil.") if column.key[:5] == EITHER_SOIL else column.key
    if name in _OVERHANGS:
        other = _OVERHANGS[name == _OVERHANGS[0]]
        if is_none(cell) or not {other, "section.base_width"} <= values.keys():
            values[name] = 0
        return
    key = keys_by_name().get(name)
    if key is None or key.required or key.default or key.kind == "text" or name.startswith("section."):
        return
    if name in ("length", "either_side", "sizing.retained_height"):
        return
    nothing = [] if key.is_list else key.default
    if is_none(cell):
        values[name] = nothing
    else:
        words = f'"{cell}" under "{column.heading}" leaves {name} as the project file has it, but may mean'
        yield Doubt(name, f'{words} that there is none; write the value or "none"', ({name: nothing},), True)


def _length(value: object, name: str) -> float:
    try:
        return float(str(LENGTH.parse(value)))
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def _derive(values: dict[str, object]) -> None:
    """Heights that are given from the base's underside."""
    for name, key in ((TOTAL_HEIGHT, _STEM), (EMBEDMENT, "ground.depth_over_toe")):
        if name not in values:
            continue
        given = values.pop(name)
        if _BASE not in values:
            raise ValueError(f"the {name} needs base_thickness")
        if 0 < (bare_number(given) or 0) < 100:
            raise ValueError(f'the {name}: bare lengths are in mm; write "{given} m" or "{given} mm"')
        found = _length(given, name) - _length(values[_BASE], _BASE)
        if found < 0:
            raise ValueError(f"the {name} is less than base_thickness")
        end = values.get(f"{key}_end", 0)
        if key not in values:
            values[key] = f"{found:g} mm"
        elif abs(max(_length(values[key], key), _length(end, key)) - found) > 5:
            raise ValueError(f"the {name} less base_thickness is {found:g} mm, which {key} contradicts")


def _take_soil(columns: list[Column], values: dict[str, object]) -> Iterator[Doubt]:
    """A soil that is not named is the retained one, but may be the ground below too, or alone."""
    below: dict[str, object] = {}
    for column in columns:
        leaf, value = column.key.removeprefix(EITHER_SOIL), values.pop(column.key)
        if f"retained_soil.{leaf}" in values:
            raise ValueError(
                f'two columns mean retained_soil.{leaf}; is "{column.heading}" base_soil.{leaf}?'
            )
        values[f"retained_soil.{leaf}"] = value
        if f"base_soil.{leaf}" not in values:
            below[f"base_soil.{leaf}"] = value
    if not below:
        return
    readings = [below]
    if "base_soil.cohesion" in below:  # fill seldom has any
        readings.append(below | {"retained_soil.cohesion": 0})
    headings = " and ".join(f'"{column.heading}"' for column in columns)
    first = next(iter(below))
    words = f"The soil of {headings} is read as the retained one, but may be that under the base; name it,"
    yield Doubt(first, f"{words} as in {first.replace('base', 'retained')}", tuple(readings))
