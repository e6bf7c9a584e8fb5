"""One [[wall]] of a project file."""

from collections.abc import Iterable

import tomlkit
from tomlkit.items import Table

from rw_bim.writers.project.items import add_comment


def entry_text(remarks: Iterable[str], entry: Table | None = None) -> str:
    """Each is a document of its own, as tomlkit keeps no comment between the tables of one list."""
    above, below = tomlkit.document(), tomlkit.document()
    for remark in remarks:
        add_comment(above, remark)
    if entry is not None:
        entries = tomlkit.aot()
        entries.append(entry)
        below.append("wall", entries)
    return f"\n{above.as_string()}{below.as_string()}"
