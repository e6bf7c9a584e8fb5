"""Keys, values and comments of a project file, as tomlkit's items."""

import re
import textwrap
from collections.abc import Mapping

import tomlkit
from tomlkit.container import Container
from tomlkit.items import AbstractTable, Item

from rw_bim.model.project.keys import Key, keys_by_name

Parent = Container | AbstractTable

_WIDTH = 110
_COMMENT_COLUMN = 33


def item_of(value: object, key: Key | None = None) -> Item:
    if isinstance(value, bool):
        return tomlkit.item(value)
    if isinstance(value, int | float):
        number = f"{value:.10g}"
        if key and key.unit and key.is_unusual(value):  # the reader asks for its unit
            return tomlkit.string(f"{number} {key.unit.name}")
        return tomlkit.value(number)
    if isinstance(value, Mapping):
        table, keys = tomlkit.inline_table(), key.children if key else {}
        for name, inner in value.items():
            if inner is not None:
                table.append(name, item_of(inner, keys.get(name)))
        return table
    if isinstance(value, list | tuple):
        array = tomlkit.array()
        array.extend(item_of(each, key) for each in value)
        return array
    text = re.sub("[\ud800-\udfff]", "\ufffd", str(value))
    if text.isprintable():
        return tomlkit.string(text)
    # tomlkit would leave some of these as they are, and give others an escape that TOML 1.0 lacks.
    escaped = (c if c.isprintable() and c not in '"\\' else f"\\U{ord(c):08X}" for c in text)
    return tomlkit.value(f'"{"".join(escaped)}"')


def toml_value(value: object, key: Key | None = None) -> str:
    return item_of(value, key).as_string()


def key_help(key: Key) -> str:
    """The key's help, with its choices."""
    choices = f" One of {', '.join(map(toml_value, key.choices))}." if key.choices else ""
    return key.help + choices


def add_comment(parent: Parent, text: str) -> None:
    printable = "".join(c if c.isprintable() else " " for c in text)
    for line in textwrap.wrap(printable, _WIDTH - 2):
        parent.add(tomlkit.comment(line))


def add_value(parent: Parent, name: str, value: object, words: str = "", *, within: str = "") -> None:
    """`name` is the whole dotted key, of which the parent stands for the part `within`."""
    item, own = item_of(value, keys_by_name()[name]), name.removeprefix(within)
    if words:
        line = f"{own} = {item.as_string()}"
        item.trivia.comment_ws, _, rest = _explained(line, words).removeprefix(line).partition("#")
        item.trivia.comment = f"#{rest}"
    parent.append(tomlkit.key(own.split(".")), item)


def add_example(parent: Parent, name: str, value: object, words: str, *, within: str = "") -> None:
    """A line that counts once its # is taken off."""
    line = f"# {name.removeprefix(within)} = {toml_value(value, keys_by_name()[name])}"
    first, *more = _explained(line, words).splitlines()
    parent.add(tomlkit.comment(first.removeprefix("# ")))
    for text in more:
        comment = tomlkit.comment(text.lstrip().removeprefix("# "))
        comment.indent(_COMMENT_COLUMN)
        parent.add(comment)


def _explained(line: str, words: str) -> str:
    start, indent = f"{line}  ".ljust(_COMMENT_COLUMN) + "# ", " " * _COMMENT_COLUMN + "# "
    return textwrap.fill(words, _WIDTH, initial_indent=start, subsequent_indent=indent)
