"""Changes to a user's project file that keep its comments, its order and its way of writing."""

from collections.abc import Mapping, MutableMapping
from typing import Any

import tomlkit
from tomlkit.items import InlineTable

from rw_bim.model.project.keys import keys_by_name
from rw_bim.writers.project.items import item_of


def edited(text: str, changes: Mapping[str, object], *, entry: int | None = None) -> str:
    """The file with these dotted keys set, or taken out where the value is None.

    `entry` is the index of a [[wall]]; without it the values hold for every wall.
    """
    for name, value in changes.items():
        document = tomlkit.parse(text)  # anew, so that each change sees the tables that the last one made
        owner: Any = document if entry is None else document["wall"][entry]
        _change(owner, name, value, as_tables=entry is None)
        text = document.as_string()
    return text


def _change(table: Any, name: str, value: object, *, as_tables: bool) -> None:
    path = name.split(".")
    while len(path) > 1 and isinstance(table.get(path[0]), MutableMapping):
        table, path, as_tables = table[path[0]], path[1:], False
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
