"""Project keys and their values as people write them. A fault is a ValueError that names the key."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from difflib import SequenceMatcher
from functools import cache
from typing import TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from rw_bim.model.limits import LONGEST_LIST, LONGEST_LISTS
from rw_bim.model.project.keys import (
    SMALL_LENGTH,
    Key,
    entry_keys,
    flatten,
    keys_by_name,
    nest,
    settings_keys,
)
from rw_bim.model.project.table import Table
from rw_bim.model.units import LENGTH
from rw_bim.readers.typed.doubts import bare_number
from rw_bim.readers.typed.remarks import names_a_neighbour
from rw_bim.readers.typed.spellings import spelt, with_grades
from rw_bim.readers.typed.vocabulary import EITHER_SOIL, everyday_key, likeliest_key

AnyTable = TypeVar("AnyTable", bound=Table)

_BOUNDS = {
    "greater_than": ("gt", "above"),
    "greater_than_equal": ("ge", "at least"),
    "less_than": ("lt", "below"),
    "less_than_equal": ("le", "at most"),
}
_CLOSE = 0.78  # likeness of a misspelt name
_SEVERAL = re.compile(r"[\[;]|, ")  # a bare comma is a decimal one


def squash(name: str) -> str:
    """A name without its case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", name.casefold())


def known_values(table: Mapping[str, object], root: Key) -> dict[str, object]:
    """A TOML table as dotted keys in their own spelling. Letter case is free; nothing else is."""
    return flatten(_table(nest(with_grades(_dotted(table))), root))


def loose_values(properties: Mapping[str, object]) -> dict[str, object]:
    """The same for a model's properties, whose names may be spelt as a table's columns may."""
    names = [column_key(name) for name in properties]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise ValueError(f"{twice} is given twice")
    return known_values(dict(zip(names, properties.values(), strict=True)), settings_keys())


def column_key(written: str) -> str:
    """As `find_key`, but an unknown key is refused."""
    key = find_key(written)
    if key is None:
        raise ValueError(_unknown(written, entry_keys()))
    return key


def find_key(written: str) -> str | None:
    """The key that a heading such as "Retained soil: unit weight", "toe" or "loads.line.2.offset" means."""
    found, item = _spellings().get(squash(written)), 1
    if not found and (numbered := re.fullmatch(r"(.*[^\W\d_])[\W_]+(\d{1,3})[\W_]+(.+)", written)):
        found, item = _spellings().get(squash(numbered[1] + numbered[3])), int(numbered[2])
    if not found:
        return None
    if len(found) > 1:
        raise ValueError(f'"{written}" may mean {" or ".join(found)}; write one of them')
    parent, _, leaf = found[0].rpartition(".")
    if parent and keys_by_name()[parent].is_list:
        return f"{parent}.{item}.{leaf}"
    return found[0] if item == 1 else None


def key_named(name: str) -> Key:
    """The key for a dotted name, which may count the items of a list."""
    return keys_by_name()[re.sub(r"\.\d+\.", ".", name)]


@cache
def _spellings() -> dict[str, list[str]]:
    """Each key in full, and by its last word where no top-level key or dimension has that word."""
    keys = [key for key in entry_keys().walk() if key.kind != "table" or key.is_list]
    short: dict[str, list[str]] = {}
    for key in keys:
        parent, _, leaf = key.name.rpartition(".")
        if parent and "." not in parent and parent != "project":
            short.setdefault(squash(leaf), []).append(key.name)
    dimensions = {squash(k.name.removeprefix("section.")): [k.name] for k in keys if k.name[:8] == "section."}
    return short | dimensions | {squash(key.name): [key.name] for key in keys}


def _dotted(table: Mapping[str, object]) -> dict[str, object]:
    """As `flatten`, but it keeps empty tables, whose names may be wrong too."""
    flat: dict[str, object] = {}
    for name, value in table.items():
        inner = _dotted(value) if isinstance(value, Mapping) else {}
        for dotted, item in ({f"{name}.{k}": v for k, v in inner.items()} or {name: value}).items():
            if dotted in flat:
                raise ValueError(f"{dotted} is given twice")
            flat[dotted] = item
    return flat


def _table(table: Mapping[str, object], parent: Key) -> dict[str, object]:
    names = {name.casefold(): name for name in parent.children}
    known: dict[str, object] = {}
    for written, value in table.items():
        name = names.get(written.strip().casefold())
        if name is None:
            raise ValueError(_unknown(f"{parent.name}.{written}".lstrip("."), parent))
        if name in known:
            raise ValueError(f"{parent.children[name].name} is given twice")
        key = parent.children[name]
        is_one = key.may_be_one and not isinstance(value, list | tuple) and not _SEVERAL.search(str(value))
        known[name] = _list(value, key) if key.is_list and not is_one else _value(value, key)
    return known


def _list(value: object, key: Key) -> list[object]:
    items, most = list(_items(value, key)), LONGEST_LISTS.get(key.name, LONGEST_LIST)
    if len(items) > most:
        raise ValueError(f"{key.name} has {len(items):,} items, above the limit of {most}")
    return [_value(item, key) for item in items]


def _items(value: object, key: Key) -> Iterable[object]:
    if isinstance(value, Mapping):
        numbered = all(name.isdecimal() for name in value)
        return [value[name] for name in sorted(value, key=int)] if numbered else [value]
    if isinstance(value, str) and value.lstrip().startswith(("[", "{")):
        try:
            return _items(tomllib.loads(f"value = {value}")["value"], key)
        except tomllib.TOMLDecodeError:
            raise ValueError(f"{key.name}: {value!r} is not a list as TOML writes one") from None
    if isinstance(value, str):
        return re.split(r"\s*[,;]\s*|\s+(?=\d)", value.strip())
    return value if isinstance(value, list | tuple) else [value]


def _value(value: object, key: Key) -> object:
    if key.kind == "table":
        if not isinstance(value, Mapping):
            raise ValueError(f"{key.name} is a table, with keys such as {next(iter(key.children))}")
        return _table(value, key)
    if isinstance(value, Mapping):
        raise ValueError(f"{key.name} takes a value, not a table")
    bare = bare_number(value) if key.unit is LENGTH and key.name != "length" else None
    if bare and abs(bare) < SMALL_LENGTH and key.is_unusual(bare) and not bare.is_integer():
        raise ValueError(
            f'{key.name}: bare lengths are in mm, and {bare:g} mm is unlikely; write "{bare:g} m" or'
            f' "{bare:g} mm"'
        )
    return spelt(value, key)


def nearest_key(written: str, parent: Key | None = None) -> str | None:
    """The key that was most likely meant: by its spelling where that is close, or else by its words."""
    wanted, leaf = squash(written)[:80], squash(written.rpartition(".")[2])[:80]
    siblings = (parent or entry_keys()).children.values()

    def ratios(key: Key) -> tuple[float, float]:
        whole = SequenceMatcher(None, wanted, squash(key.name)).ratio()
        return whole, SequenceMatcher(None, leaf, squash(key.name.rpartition(".")[2])).ratio()

    def likeness(key: Key) -> float:
        whole, last = ratios(key)
        return max(whole, last) + last / 2 + whole / 10 + 0.2 * (key in siblings)

    nearest = max(entry_keys().walk(), key=likeness)
    meant = everyday_key(written) or everyday_key(written.rpartition(".")[2])
    if ratios(nearest)[1] == 1 and parent:
        return nearest.name
    whole, last = ratios(nearest)
    # A heading's last word alone says little of a key deep in a table, such as loads.line.height.
    is_likely = parent or (
        nearest.name.count(".") < 2 and not nearest.children and nearest.name[:7] != "method."
    )
    if meant is None and max(whole, last if is_likely else 0) >= _CLOSE:
        return nearest.name
    meant = meant or likeliest_key(written) or ""
    if meant.startswith(EITHER_SOIL):
        meant = ("base_" if "base" in wanted else "retained_") + meant
    return meant if meant in keys_by_name() else None


def _unknown(written: str, parent: Key) -> str:
    if names_a_neighbour(written):
        return f'"{written}" names a neighbour that may load the wall; give its load as loads.strip'
    nearest = nearest_key(written, parent)
    if nearest is None:
        return f'unknown key "{written}"; those known here are {", ".join(parent.children)}'
    if nearest.casefold() == written.casefold():
        return f'"{written}" belongs in a [[wall]]'
    return f'unknown key "{written}"; the nearest known one is "{nearest}"'


def validate(table: type[AnyTable], values: Mapping[str, object], prefix: str = "") -> AnyTable:
    """The table that dotted values make."""
    try:
        return table.model_validate(nest(values))
    except ValidationError as error:
        faults = error.errors()
        # A list with one bad item is also reported as too short.
        faults = [fault for fault in faults if fault["type"] != "too_short"] or faults
        raise ValueError("; ".join(_describe(fault, prefix) for fault in faults[:6])) from None


def _describe(fault: ErrorDetails, prefix: str) -> str:
    name = (prefix + ".".join(str(p + 1 if isinstance(p, int) else p) for p in fault["loc"])).rstrip(".")
    kind, context, given = fault["type"], fault.get("ctx", {}), fault["input"]
    if kind == "value_error":
        return f"{name}: {context['error']}".lstrip(": ")
    if kind in _BOUNDS:
        bound, words = _BOUNDS[kind]
        return f"{name} must be {words} {context[bound]:g}, not {given}"
    wording = {
        "missing": "is missing",
        "extra_forbidden": "does not go with the other keys of its table",
        "finite_number": f"must be a finite number, not {given}",
        "too_short": "has too few items",
        "too_long": "has too many items",
    }
    should = fault["msg"].replace("Input should", "must").partition(", unable")[0]
    should = should.replace("a valid boolean", "true or false").replace("a valid ", "a ")
    return f"{name} {wording.get(kind) or f'{should}, not {given!r:.60}'}"
