"""Advice and sized sections, as changes to the project file."""

from collections.abc import Sequence

from rw_bim.model.project.dimensions import section_values
from rw_bim.model.project.keys import flatten
from rw_bim.model.project.settings import Settings
from rw_bim.model.section import Section
from rw_bim.model.sized import Sized
from rw_bim.model.wall import Wall
from rw_bim.page.editing import Changes, Editor
from rw_bim.page.rows import Row
from rw_bim.pipeline import checking
from rw_bim.readers.typed.values import validate
from rw_bim.sizing import parts_of, size_wall

_NOT_TRIED = ("length", "retained_side", "drawing_unit")


def sized(wall: Wall) -> list[Sized]:
    return [size_wall(part, checking.design) for part in parts_of(wall)]


def keeps_its_shape(wall: Wall) -> bool:
    """A model's solids, or several sections, cannot be changed in the project file."""
    is_even = all(each.start_section == each.end_section for each in wall.segments)
    return wall.kind == "ifc" or wall.lacks_base or len(wall.segments) > 1 or not is_even


def try_out(editor: Editor, row: Row, section: Section | None, settings: Settings) -> str:
    """Give the wall this section, with its toe on the left. Returns the key of the wall that has it."""
    wall = row.wall
    if section and keeps_its_shape(wall):
        name = editor.free_name(f"{wall.name} (proposed)")
        particular = editor.particular_values(row.found)  # a pattern may fit the copy too
        shared = {key: value for key, value in editor.project.values.items() if key not in particular}
        changed = _changed(validate(Settings, shared), settings)
        values = {key: value for key, value in changed.items() if value is not None}
        entry = {"name": name, "length": round(wall.length), "section": section_values(section), **values}
        editor.add(entry, _remarks(wall))
        return f"{editor.project.source}|{name}"
    changes = dict(_changed(wall.settings, settings))
    editor.set_for([row.found], changes | (_resized(editor, row, section) if section else {}))
    return row.key


def try_sized(editor: Editor, row: Row, found: Sequence[Sized]) -> str:
    """Returns the key of the tallest section's wall."""
    walls = (each.result.wall for each in found)
    keys = [try_out(editor, row, wall.section, wall.settings) for wall in walls]
    return keys[0]


def _remarks(wall: Wall) -> Sequence[str]:
    return [
        f"Proposed for {wall.name} of {wall.source}, which is unchanged. This is one straight section,"
        " without openings or corners: check the wall again once it has it."
    ]


def _changed(old: Settings, new: Settings) -> Changes:
    before, after = (flatten(each.model_dump(exclude_unset=True)) for each in (old, new))
    for values in (before, after):
        values.update({"prop_height": []} if values.get("prop_height", 1) is None else {})
    names = [name for name in before | after if name not in _NOT_TRIED]
    return {name: after.get(name) for name in names if before.get(name) != after.get(name)}


def _resized(editor: Editor, row: Row, section: Section) -> dict[str, object]:
    is_left, was = row.wall.retained_side == "left", row.wall.section
    written = {name for name in editor.own_values(row.found) if name.startswith("section.")}
    is_typed = editor.is_typed_here(row.found)
    # A typed section is written from left to right; a correction, from toe to heel.
    new = _keys(section.mirrored() if is_left and is_typed else section)
    old = _keys(was.mirrored() if is_left and not is_typed else was) if was else {}
    if not is_typed and ("section.outline" in old or old.keys() - new.keys()):
        new = {"section.outline": section.outline, "section.base_thickness": section.base_thickness}
    needed = {name for name in new if is_typed and name not in written} | (
        set(new) if "section.outline" in new or "section.base_width" in written else set()
    )
    changed = {name: value for name, value in new.items() if old.get(name) != value or name in needed}
    return dict.fromkeys(written - new.keys()) | changed


def _keys(section: Section) -> dict[str, object]:
    return {
        name: value
        for name, value in flatten({"section": section_values(section)}).items()
        if value is not None
    }
