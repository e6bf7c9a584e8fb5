"""Changes to a user's project file that keep its comments, its order and its way of writing."""

import re
import tomllib
from collections.abc import Iterable, Mapping, MutableMapping
from itertools import pairwise
from typing import Any

import tomlkit
from tomlkit.items import InlineTable

from rw_bim.model.project.keys import keys_by_name
from rw_bim.writers.project.entries import entry_text
from rw_bim.writers.project.items import add_value, item_of

_HEADER = r"""^[ \t]*\[\[\s*["']?wall["']?\s*\]\][ \t]*"""
_GONE = "entry-taken-out"


def edited(text: str, changes: Mapping[str, object], *, entry: int | None = None) -> str:
    """The file with these dotted keys set, or taken out where the value is None.

    `entry` is the index of a [[wall]]; without it the values hold for every wall.
    """
    head, *entries = _pieces(text)
    if entries and entry is not None:
        entries[entry] = _edited(entries[entry], changes, 0)
    elif entries and all(len(tomllib.loads(each)) == 1 for each in entries):
        head = _edited(head.rstrip("\n") + "\n", changes, None) + head[len(head.rstrip("\n")) + 1 :]
    else:
        return _edited(text, changes, entry)
    return head + "".join(entries)


def _pieces(text: str) -> list[str]:
    """What stands above the first [[wall]], and each [[wall]] with the comments above it; or the whole.

    tomlkit is slow on hundreds of entries, and would put a new table below them all.
    """
    cuts = [
        0,
        *(found.start() for found in re.finditer(rf"(?mi)(?:^[ \t]*#.*\n)*{_HEADER}", text)),
        len(text),
    ]
    pieces = [text[start:end] for start, end in pairwise(cuts)]
    try:
        for piece in pieces:
            tomllib.loads(piece)
    except tomllib.TOMLDecodeError:  # a cut went through a string
        return [text]
    return pieces


def _edited(text: str, changes: Mapping[str, object], entry: int | None) -> str:
    for name, value in changes.items():
        document = tomlkit.parse(text)  # anew, so that each change sees the tables that the last one made
        owner: Any = document if entry is None else document[_spelt(document, "wall")][entry]
        _change(owner, name, value, as_tables=entry is None)
        text = document.as_string()
    return text


def with_entry(text: str, values: Mapping[str, object], remarks: Iterable[str] = ()) -> str:
    """The file with one more [[wall]], which comes last and so overrules the others."""
    entry = tomlkit.table(is_super_table=False)
    for name, value in values.items():
        add_value(entry, name, value)
    return text.removesuffix("\n") + "\n" + entry_text(remarks, entry)


def without_entry(text: str, indices: Iterable[int]) -> str:
    """Comments stay, as tomlkit counts those above the next entry as this one's."""
    document = tomlkit.parse(text)
    entries: Any = document[_spelt(document, "wall")]
    for index in indices:
        entries[index][_GONE] = 0
        for name in [name for name in entries[index] if name != _GONE]:
            del entries[index][name]
    return re.sub(
        rf"(?mi){_HEADER}\n?((?:[ \t]*(?:#.*)?\n)*?)[ \t]*{_GONE} = 0\n", r"\1", document.as_string()
    )


def _spelt(table: Any, name: str) -> str:
    """As the file has it: letter case is free."""
    return next((str(key) for key in table if key.casefold() == name.casefold()), name)


def _change(table: Any, name: str, value: object, *, as_tables: bool) -> None:
    path = name.split(".")
    path[0] = _spelt(table, path[0])
    while len(path) > 1 and isinstance(table.get(path[0]), MutableMapping):
        table, path, as_tables = table[path[0]], path[1:], False
        path[0] = _spelt(table, path[0])
    if value is None:
        if len(path) == 1:
            table.pop(path[0], None)
        return
    item = item_of(value, keys_by_name()[name])
    if len(path) == 1:
        table[path[0]] = item
    elif as_tables:
        inner = tomlkit.table(is_super_table=False)
        table[path[0]] = inner.append(tomlkit.key(path[1:]), item)
    elif isinstance(table, InlineTable) or not hasattr(table, "append"):
        for part in reversed(path[1:]):
            item = tomlkit.inline_table().append(part, item)
        table[path[0]] = item
    else:
        table.append(tomlkit.key(path), item)
