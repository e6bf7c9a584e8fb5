"""Finds a table's header, of one row or two, and what each of its columns holds."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from rw_bim.model.project.keys import Key
from rw_bim.model.units import ANGLE, LENGTH, LINE_LOAD, PRESSURE, STRESS, UNIT_WEIGHT
from rw_bim.readers.typed import vocabulary
from rw_bim.readers.typed.remarks import names_a_neighbour
from rw_bim.readers.typed.sheets import HEADER_WITHIN, Row
from rw_bim.readers.typed.spellings import FLAGS, is_nothing
from rw_bim.readers.typed.values import find_key, key_named, nearest_key, squash

_NAMES = {"wall", "wallname", "id", "wallid", "mark", "wand", "stützwand"}
# These name a wall that has no other name.
_KINDS = {"type", "walltype", "typ", "wandtyp", "section", "panel", "element", "designation"}
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_SLOPE_UNIT = re.compile(r"%|1\s*(:|in)\s*[nmx]?|v\s*:\s*h|h\s*:\s*v", re.IGNORECASE)
_QUANTITY = re.compile(r"[-+−±~≈<>]?\s*[.,]?\d")
_FEWEST_DIMENSIONS = 3  # in everyday words; a list of doors has a height and a thickness too


class Column(NamedTuple):
    heading: str
    key: str = ""  # empty where it is not known
    unit: str = ""
    is_everyday: bool = False  # the heading is not the key's own name
    fault: str = ""  # it names a key, but not which


class Header(NamedTuple):
    first: int  # index of its first row
    last: int
    columns: dict[int, Column]

    @property
    def strength(self) -> int:
        """How many keys it names, if it may head a table of walls."""
        walls = [column for column in self.columns.values() if makes_a_wall(column.key)]
        if len({c.key for c in walls}) < _FEWEST_DIMENSIONS and all(c.is_everyday for c in walls):
            return 0
        return len({column.key or column.fault for column in self.columns.values()} - {""})


def makes_a_wall(key: str) -> bool:
    return key in ("match", "sizing.retained_height", vocabulary.TOTAL_HEIGHT) or key.startswith("section.")


def key_of(name: str) -> Key:
    """The key whose kind of value a column holds."""
    if name in (vocabulary.TOTAL_HEIGHT, vocabulary.EMBEDMENT):
        return key_named("section.stem_height")
    return key_named(f"retained_{name}" if name.startswith(vocabulary.EITHER_SOIL) else name)


def is_marked(cell: object) -> bool:
    return isinstance(cell, str) and cell.startswith("#")


def is_quantity(cell: object) -> bool:
    return cell is not None and bool(_QUANTITY.match(str(cell)))


def is_unit(text: str) -> bool:
    for quantity in (LENGTH, ANGLE, LINE_LOAD, PRESSURE, UNIT_WEIGHT, STRESS):
        try:
            quantity.factor(text)
        except ValueError:
            continue
        return bool(text)
    return text in ("-", "–", "kN") or bool(_SLOPE_UNIT.fullmatch(text))


def headings_in(row: Row) -> int:
    return len({_column(str(cell)).key for cell in row if cell} - {""})


def find_header(rows: Sequence[Row]) -> Header | None:
    """Of equal ones, the first; and two rows before either of them alone."""
    top = rows[:HEADER_WITHIN]
    found: list[Header] = []
    for index, row in enumerate(top):
        if index + 1 < len(top) and _may_be_headings(row) and _may_be_headings(lower := top[index + 1]):
            both = Header(index, index + 1, dict(_stacked(row, lower)))
            is_title = sum(cell is not None for cell in row) == 1
            if not is_title or both.strength > _single(index + 1, lower).strength:
                found.append(both)
        found.append(_single(index, row))
    best = max(found, key=lambda header: header.strength, default=None)
    return best if best and best.strength >= 2 else None


def _single(index: int, row: Row) -> Header:
    return Header(index, index, {at: _column(str(cell)) for at, cell in enumerate(row) if cell is not None})


def _may_be_headings(row: Row) -> bool:
    cells = [str(cell) for cell in row if cell is not None]
    is_units = all(is_unit(cell.strip("()[] ")) for cell in cells[1:]) and len(cells) > 1
    has_values = any(is_quantity(cell) and not is_unit(cell) for cell in cells)
    return not is_units and not has_values and any(map(squash, cells))


def _stacked(upper: Row, lower: Row) -> Iterator[tuple[int, Column]]:
    """A heading of the upper row holds for the columns to its right, as far as the next one."""
    group = ""
    for index in range(max(len(upper), len(lower))):
        above, own = (str(row[index] or "") if index < len(row) else "" for row in (upper, lower))
        if not own or own == above:
            group = ""
            if above:
                yield index, _column(above)
            continue
        group = above or group
        yield index, _grouped(group, own, is_inherited=not above) if group else _column(own)


def _grouped(group: str, own: str, *, is_inherited: bool) -> Column:
    if is_marked(own) or is_marked(group):
        return _column(own) if is_inherited and not is_marked(own) else Column(f"# {own}")
    name, unit = next(_name_and_unit(group))
    found = _column(f"{name} {own}")
    if (
        is_inherited
        and found.key.endswith("_friction_angle")
        and _column(own).key.endswith(".friction_angle")
    ):
        return _column(own)  # the soil's, after the columns of "Base" or "Wall"
    if not found.key and vocabulary.only_groups(name, own) and not names_a_neighbour(group):
        found = _column(own)
    if not found.key and vocabulary.describes(own) and is_inherited:
        found = _column(own)
    if unit and not found.unit and found.key and (not is_inherited or _fits(unit, found.key)):
        found = found._replace(unit=unit)
    return found


def _fits(unit: str, key: str) -> bool:
    """A unit over several columns does not reach those of another kind."""
    try:
        (key_of(key).unit or ANGLE).factor(unit)
    except ValueError:
        return False
    return True


@lru_cache(maxsize=4096)
def _column(heading: str) -> Column:
    """The key that a heading names, with the unit that may follow it."""
    text = " ".join(heading.translate(_FULL_WIDTH).split())[:200]
    text = re.sub(r"(?i)(?<![^\W_])([kmg])[ _.-]+(pa|n)(?![^\W_])", r"\1\2", text)  # or "k Pa" is Pa
    if squash(text) in _NAMES:
        return Column(text, "name")
    fault = ""
    for name, unit in _name_and_unit(text):
        try:
            if key := find_key(name):
                return Column(text, key, unit)
        except ValueError as error:
            fault = str(error)
        if key := vocabulary.everyday_key(name):
            return Column(text, key, unit, is_everyday=True)
    return Column(text, fault=fault)


def _name_and_unit(text: str) -> Iterator[tuple[str, str]]:
    patterns = (
        r"(.+?)[(\[](?:in (?=\w))?([^(\[]+)[)\]]\W*",
        r"(.+?)\s*([%°\"]|(?<![cφϕi])')",
        r"(?i)(.+?)(?: in |[ _,/]+)((?:[kMG]?N|t|kg|lb)[/_][a-z]+\^?[23²³]?|[A-Za-z]{1,11})",
    )
    for pattern in patterns:
        if (parts := re.fullmatch(pattern, text)) and is_unit(unit := parts[2].strip().replace("_", "/")):
            yield parts[1].strip(), unit
    yield text, ""


def sorted_out(header: Header, body: Sequence[Row]) -> tuple[dict[int, Column], dict[int, str]]:
    """The columns that are read, and the headings of those that only describe.

    Any other column may hold a load or a size. The ValueError names them all.
    """
    columns = {
        index: column
        for index, column in header.columns.items()
        # A whole header line may be written as a comment.
        if not is_marked(column.heading) or (index == 0 and column.key)
    }
    cells = {
        index: [row[index] for row in body if index < len(row) and not is_nothing(row[index])]
        for index in columns
    }
    names = [index for index, column in columns.items() if column.key == "name"]
    name = min(
        names, key=lambda at: (columns[at].is_everyday, all(map(is_quantity, cells[at]))), default=None
    )
    read, described, faults = {}, {}, []
    for index, column in columns.items():
        if column.key and (column.key != "name" or index == name):
            read[index] = column
        elif column.key or _only_describes(column.heading, cells[index]):
            described[index] = column.heading
        else:
            faults.append(column.fault or _unknown(column.heading))
    if name is None and not any(column.key == "match" for column in read.values()):
        for index in [at for at, heading in described.items() if squash(heading) in _KINDS][:1]:
            read[index] = Column(described[index], "name")
    for key in dict.fromkeys(column.key for column in read.values()):
        if len(same := [f'"{c.heading}"' for c in read.values() if c.key == key]) > 1:
            faults.append(f"two columns mean {key}: {' and '.join(same)}")
    if faults:
        advice = "Head each such column with its key, or start its heading with # to leave it out"
        raise ValueError(f"{'; '.join(faults[:40])}. {advice}")
    return read, described


def _only_describes(heading: str, cells: Sequence[object]) -> bool:
    name, unit = next(_name_and_unit(heading))
    if not cells:
        return True
    if names_a_neighbour(name) or vocabulary.names_size_or_load(name) or re.search(r"(?i)k(n\b|pa)", heading):
        return False
    is_prose = all(
        isinstance(cell, str) and cell.casefold() not in FLAGS and not re.search(r"\d", cell)
        for cell in cells
    )
    return vocabulary.describes(name) or (is_prose and not unit)


def _unknown(heading: str) -> str:
    name = next(_name_and_unit(heading))[0]
    if names_a_neighbour(name):
        return f'"{heading}" names a neighbour that may load the wall; give its load as loads.strip'
    if re.fullmatch(r"(?i)(h|height|höhe)\W*[12]", name):
        return f'"{heading}" may be any height; those at the two ends are stem_height and stem_height_end'
    if re.search(r"(?i)water|wasser|\bgwl?\b", name):
        return f'"{heading}" has no datum; ground.water_level is measured up from the underside of the base'
    if possible := vocabulary.possible_keys(name):
        return f'"{heading}" may mean {" or ".join(possible[:5])}'
    if re.search(r"(?i)\bload|last\b", name):
        return f'"{heading}" may be loads.variable_surcharge, loads.line.1.variable or loads.line.1.permanent'
    if nearest := nearest_key(name):
        return f'unknown heading "{heading}"; the nearest known one is "{nearest}"'
    if re.search(r"(?i)\b(level|lvl|rl|aod|tow|elevation|ok|uk)\b|kote|kante", heading):
        return f'"{heading}" is a level above a datum; heights are given as stem_height and depth_over_toe'
    return f'unknown heading "{heading}"'
