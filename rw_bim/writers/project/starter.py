"""The commented file that `init` starts a job with."""

from collections.abc import Sequence

import tomlkit

from rw_bim.model.patterns import pattern_for
from rw_bim.model.wall import Wall
from rw_bim.writers.project.entries import entry_text
from rw_bim.writers.project.items import add_comment, add_example, add_value
from rw_bim.writers.project.settings import FILL_IN, HEAD, USUAL_KEYS, settings_document

_HOW = """\
# A line that starts with # is not read. Values at the top hold for every wall; a [[wall]] at the end
# overrides them key by key, as in ground.slope = 15.
"""
_EXAMPLE_ENTRIES = """
# Values for some of the walls of a model or a drawing:
# [[wall]]
# match = "RW-1*"
# retained_side = "long"
# ground.slope = 15

# A wall of its own:
# [[wall]]
# name = "RW2"
# length = 12000
# section = { stem_height = 3400, stem_thickness = 400, toe = 800, heel = 2200, base_thickness = 450 }
"""


def starter_text(candidates: Sequence[Wall]) -> str:
    """A commented project file with an entry for each selected wall. Nothing in it overrules the model."""
    entries = "".join(_match_entry(wall, candidates) for wall in candidates if wall.selected)
    offers = "".join(_offer(wall, candidates) for wall in candidates if wall.offered)
    top = settings_document(f"{HEAD}{_HOW}#\n{FILL_IN}\n", {}, USUAL_KEYS)
    return top.as_string() + (entries + offers or _EXAMPLE_ENTRIES)


def _offer(wall: Wall, candidates: Sequence[Wall]) -> str:
    about = " ".join(f"Offered: {wall.name}; {wall.why}.".split())
    pattern = tomlkit.string(pattern_for(wall, candidates)).as_string()
    return (
        f"\n# {about}\n# To check it, take the # off the next two lines.\n# [[wall]]\n# match = {pattern}\n"
    )


def _match_entry(wall: Wall, candidates: Sequence[Wall]) -> str:
    section = wall.section
    sizes = ""
    if section:
        sizes = (
            f": stem {section.stem_height:.0f} × {section.stem_thickness:.0f},"
            f" base {section.base_width:.0f} × {section.base_thickness:.0f},"
            f" overhangs {section.toe:.0f} (left) and {section.heel:.0f} (right)"
        )
    entry = tomlkit.table()
    add_value(entry, "match", pattern_for(wall, candidates))
    if wall.unsupported:
        add_comment(entry, f"Unsupported: {wall.unsupported}")
        return entry_text([wall.name + sizes], entry)
    if wall.kind != "typed":
        side = wall.retained_side
        words = (
            "Not known, so the wall is checked both ways round." if side is None else "As the file has it."
        )
        add_example(entry, "retained_side", side or "long", f"{words} Or long, short, left, right.")
    if wall.kind != "ifc" and wall.settings.length is None:
        add_example(entry, "length", round(wall.length), "For bars and quantities.")
    for height in wall.floors:
        add_example(entry, "prop_height", round(height), "A floor meets the stem here. Only if it props it.")
    return entry_text([wall.name + sizes], entry)
