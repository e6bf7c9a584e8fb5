"""The project file: values for every wall, and [[wall]] entries that match walls or describe their own."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from rw_bim.model.errors import InputError, UnsupportedError
from rw_bim.model.limits import DEFAULT_LIMITS, LARGEST_SECTION, Limits
from rw_bim.model.project.dimensions import Dimensions, Outline
from rw_bim.model.project.keys import entry_keys, flatten, settings_keys
from rw_bim.model.project.settings import Settings
from rw_bim.model.wall import NOMINAL_LENGTH, Question, Segment, Wall
from rw_bim.readers.typed.doubts import Doubt
from rw_bim.readers.typed.text import decode, read_bytes
from rw_bim.readers.typed.values import known_values, validate

_HEIGHT = "sizing.retained_height"
_HINTS = (
    ("[“”„‘’]", "use straight quotes"),
    (r"=\s*-?\d+,\d+\s*(#.*)?$", "write decimals with a point"),
    (r"=\s*-?\.\d", "write a 0 before the point"),
    (r"=\s*(True|False|TRUE|FALSE)\b", "write true or false in small letters"),
    (r"=\s*(#.*)?$", "the value is missing"),
    (r"=\s*[^\s\"'\[{]*\s*[A-Za-z°]", 'put text, or a number with its unit, in quotes: "3.4 m"'),
    (r"(?i)^\s*\[wall\]", "write [[wall]], with two brackets"),
)


class NotWallsError(InputError):
    """A readable file that is about something else. In a folder it is passed over."""


@dataclass(frozen=True)
class Entry:
    """A [[wall]], or a row of a table. It has patterns or a wall, never both."""

    place: str  # how a message names it
    values: Mapping[str, object]
    patterns: tuple[str, ...] = ()
    wall: Wall | None = None
    section: Mapping[str, object] = field(default_factory=dict)  # as written; with patterns, a correction
    written: "Written | None" = None
    leave_out: bool | None = None  # the walls that its patterns fit


class Written(NamedTuple):
    """An entry as its file has it, with what the reader has to say of it."""

    place: str
    values: Mapping[str, object]
    doubts: tuple[Doubt, ...] = ()
    questions: tuple[Question, ...] = ()
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    any_height: str = ""  # the heading of its stem's height, if that may mean the retained height


@dataclass(frozen=True)
class Project:
    source: str = ""
    values: Mapping[str, object] = field(default_factory=dict)
    entries: tuple[Entry, ...] = ()
    errors: tuple[InputError, ...] = ()  # of typed walls; the other walls are still good
    is_table: bool = False
    warnings: tuple[str, ...] = ()  # for every wall that the file bears on

    @property
    def patterns(self) -> tuple[str, ...]:
        return tuple(pattern for entry in self.entries for pattern in entry.patterns)

    @property
    def walls(self) -> tuple[Wall, ...]:
        return tuple(entry.wall for entry in self.entries if entry.wall)


NO_PROJECT = Project()


def read_toml(path: Path, limits: Limits = DEFAULT_LIMITS) -> Project:
    text, code_page = decode(read_bytes(path, limits), str(path))
    return parse_toml(text, str(path), code_page)


def parse_toml(text: str, source: str, code_page: str = "") -> Project:
    document = _parse(text, source)
    names = {name.partition(".")[0].casefold() for name in document}
    if names and not names & {"wall", "walls", *entry_keys().children} - {"project", "name"}:
        fault: type[InputError] = NotWallsError
    else:
        fault = InputError
    tables = [document.pop(name) for name in list(document) if name.casefold() == "wall"]
    rows = [row for table in tables for row in (table if isinstance(table, list) else [table])]
    try:
        if "walls" in names:
            raise ValueError('unknown key "walls"; the nearest known one is "wall"')
        values = known_values(document, settings_keys())
        validate(Settings, values)
        if _HEIGHT in values:
            raise ValueError(f'"{_HEIGHT}" belongs in a [[wall]]')
    except ValueError as error:
        raise fault(source, str(error)) from None
    if not all(isinstance(row, dict) for row in rows):
        raise InputError(source, "wall is a list of tables: start each with [[wall]]")
    numbered = [Written(f"[[wall]] {number}", row) for number, row in enumerate(rows, 1)]
    return make_project(source, values, numbered, code_page)


def _parse(text: str, source: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text.replace("\xa0", " "))
    except RecursionError:
        raise InputError(source, "this is not valid TOML: its lists are nested too deeply") from None
    except ValueError as error:
        lines = text.rstrip("\n").split("\n")
        at = re.search(r"at line (\d+)", str(error))
        line = lines[min(int(at[1]), len(lines)) - 1 if at else -1].strip()
        hint = next((f"; {words}" for pattern, words in _HINTS if re.search(pattern, line)), "")
        if re.match("Cannot (overwrite|declare)", str(error)) and not line.casefold().startswith("[wall]"):
            hint = "; it is given twice"
        raise InputError(source, f"this is not valid TOML: {error}: {line:.80}{hint}") from None


def make_project(
    source: str,
    values: Mapping[str, object],
    rows: Iterable[Written],
    code_page: str = "",
) -> Project:
    """A project from its top-level values and its entries as written, each with its place in the file."""
    entries: list[Entry] = []
    errors: list[InputError] = []
    names: Counter[str] = Counter()
    for number, each in enumerate(rows, 1):
        place, row = each.place, each.values
        written = {key.strip().casefold(): value for key, value in row.items()}
        if label := written.get("name") or written.get("match"):
            place = f"{place} ({label!s:.60})"
        try:
            entry = _entry(source, place, number, known_values(row, entry_keys()))
            if entry.patterns:
                validate(Settings, {**values, **entry.values})
        except ValueError as error:
            # Without a match's values, the walls that it fits would be checked on the wrong ones.
            is_own = any(key.startswith("section") or key == _HEIGHT for key in flatten(written))
            if "match" in written or not is_own:
                raise InputError(source, f"{place}: {error}") from None
            errors.append(InputError(source, f"{place}: {error}"))
            continue
        if entry.wall:
            entry = replace(entry, wall=_distinct(entry.wall, names))
        entries.append(replace(entry, written=each))
    project = Project(source, values, tuple(entries), tuple(errors))
    texts = [value for key, value in values.items() if key.startswith("project.")]
    if code_page and not str((names, project.patterns, texts)).isascii():
        warning = f"{source} is not plain UTF-8 and was read as {code_page}; check how its names are spelt."
        return replace(project, warnings=(warning,))
    return project


def _distinct(wall: Wall, names: Counter[str]) -> Wall:
    wall_id, warnings = wall.id, wall.warnings
    while names[wall_id]:
        names[wall.name] += 1
        wall_id = f"{wall.name} ({names[wall.name]})"
    names[wall_id] += 1
    if wall_id != wall.id:
        warnings += (f"Another wall is called {wall.name} too; this one's id is {wall_id}.",)
    return replace(wall, id=wall_id, warnings=warnings)


def _entry(source: str, place: str, number: int, values: dict[str, object]) -> Entry:
    section = {key: values.pop(key) for key in list(values) if key.startswith("section.")}
    if "drawing_unit" in values:
        raise ValueError("drawing_unit holds for a whole drawing: put it at the top of the project file")
    if _HEIGHT in values and ("match" in values or ("either_side" in values and not section)):
        raise ValueError(f"with {_HEIGHT} it may not have a match or either_side")
    if _HEIGHT in values and section and not {"section.stem_height", "section.outline"} & section.keys():
        raise ValueError(
            f"{_HEIGHT} is measured from the ground in front; a section needs stem_height, from the top of"
            " the base"
        )
    leave_out = values.pop("leave_out", None)
    if not isinstance(leave_out, bool | None) or (leave_out is not None and "match" not in values):
        raise ValueError("leave_out is true or false, and goes with a match")
    if "match" not in values:
        if not section and _HEIGHT not in values:
            raise ValueError(
                "it needs a section, for a wall of its own, or a match, for walls in a model, or"
                f" {_HEIGHT}, for a wall to be sized"
            )
        name, either_side = values.pop("name", ""), values.pop("either_side", False)
        if not isinstance(either_side, bool):
            raise ValueError(f"either_side must be true or false, not {either_side!r}")
        if "retained_side" in values and not either_side:
            raise ValueError(
                "a typed section names its own toe and heel: leave out retained_side, or set either_side"
            )
        wall = _typed_wall(source, str(name).strip() or f"Wall {number}", section, either_side)
        return Entry(place, values, wall=wall, section=section)
    if "name" in values or "either_side" in values:
        raise ValueError("with a match it may not have a name or either_side")
    match = values.pop("match")
    patterns = tuple(str(pattern).strip() for pattern in (match if isinstance(match, list) else [match]))
    if not patterns or not all(patterns):
        raise ValueError("match is empty")
    return Entry(place, values, patterns, section=section, leave_out=leave_out)


def _typed_wall(source: str, name: str, section: Mapping[str, object], either_side: bool) -> Wall:
    values = {key.removeprefix("section."): value for key, value in section.items()}
    shape = validate(Outline, values, "section.") if "outline" in values else None
    wall = Wall(
        id=name,
        name=name,
        source=source,
        kind="typed",
        why="its section is typed",
        soil_side=None if either_side else "right",
    )
    if not section:
        return replace(wall, unsupported="it has only a retained height; `rw-bim size` finds its section")
    try:
        ends = (shape or validate(Dimensions, values, "section.")).ends()
    except UnsupportedError as error:
        return replace(wall, unsupported=str(error))
    if (size := max(max(end.top, end.base_width) for end in ends)) > LARGEST_SECTION:
        limit = f"above the limit of {LARGEST_SECTION / 1000:g} m"
        raise ValueError(f"section is {size / 1000:g} m high or wide, {limit}; check its units")
    return replace(wall, segments=(Segment(0, NOMINAL_LENGTH, *ends),))
