"""Walls as typed sections, for `convert` and `size`."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import tomlkit

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.project.dimensions import Dimensions
from rw_bim.model.project.keys import flatten
from rw_bim.model.section import Section
from rw_bim.model.wall import Wall
from rw_bim.writers.project.entries import entry_text
from rw_bim.writers.project.items import add_example, add_value
from rw_bim.writers.project.settings import FILL_IN, HEAD, USUAL_KEYS, settings_document

_SAME = 0.5  # mm


def project_text(walls: Sequence[Wall], remarks: Mapping[str, Sequence[str]] | None = None) -> str:
    """The walls as typed sections with the values that they were given. It reads back as the same walls.

    `remarks` are comments to stand above a wall, by its id.
    """
    readable = [wall for wall in walls if wall.segments and not wall.unsupported]
    given = [_given(wall) for wall in readable]
    shared = {
        name: value
        for name, value in (given[0] if given else {}).items()
        if all(name in values and values[name] == value for values in given)
    }
    missing = {name: USUAL_KEYS.get(name) for wall in readable for name in wall.settings.missing()}
    examples = {name: example for name, example in missing.items() if example}
    parts = [settings_document(HEAD + FILL_IN * bool(examples), shared, examples).as_string()]
    for wall, values in zip(readable, given, strict=True):
        own = {name: value for name, value in values.items() if name not in shared}
        parts += _typed_entries(wall, own, remarks.get(wall.id, ()) if remarks else ())
    for wall in walls:
        if wall.unsupported or not wall.segments:
            parts.append(entry_text([f"{wall.name} is left out: {wall.unsupported or 'it has no section'}"]))
    return "".join(parts)


def _given(wall: Wall) -> dict[str, object]:
    values = flatten(wall.settings.model_dump(exclude_unset=True, exclude_none=True))
    return {
        key: value for key, value in values.items() if key not in ("length", "retained_side", "drawing_unit")
    }


def _typed_entries(wall: Wall, values: Mapping[str, object], remarks: Sequence[str]) -> Iterator[str]:
    """An entry for each distinct section, with the length of wall that it stands for."""
    lengths: dict[Section, float] = {}
    for segment in sorted(wall.segments, key=lambda segment: -segment.section.top):
        for section in (segment.start_section, segment.end_section):
            lengths[section] = lengths.get(section, 0) + (segment.end - segment.start) / 2
    side = wall.retained_side
    is_nominal = wall.kind != "ifc" and wall.settings.length is None
    for number, (section, length) in enumerate(lengths.items(), 1):
        entry = tomlkit.table(is_super_table=False)
        add_value(entry, "name", wall.name if len(lengths) == 1 else f"{wall.name}, section {number}")
        if not is_nominal:
            add_value(entry, "length", round(length, 1))
        if side is None:
            add_value(entry, "either_side", True, "The soil's side is not known: checked both ways round.")
            add_example(entry, "retained_side", "right", "That is, over what is called the heel below.")
        add_value(entry, "section", section_values(section.mirrored() if side == "left" else section))
        for name, value in values.items():
            add_value(entry, name, value)
        notes = (*remarks, *(() if wall.kind == "typed" else (*wall.assumptions, *wall.warnings)))
        yield entry_text(notes if number == 1 else (), entry)


def section_values(section: Section) -> dict[str, object]:
    """The section's dimensions, or its outline where no dimensions give that shape."""
    for values in _dimensions(section):
        try:
            typed = Dimensions.model_validate(values).section()
        except (ValueError, UnsupportedError):
            continue
        if typed.polygon.hausdorff_distance(section.polygon) <= _SAME:
            return values
    is_flush = section.base_thickness > 0 and not section.toe_top and not section.heel_top
    return {"outline": section.outline, "base_thickness": section.base_thickness if is_flush else None}


def _dimensions(section: Section) -> Iterable[dict[str, object]]:
    names = ("stem_height", "stem_thickness", "toe", "heel", "base_thickness")
    values: dict[str, object] = {name: round(getattr(section, name), 1) for name in names}
    thicknesses = [section.stem_thickness]
    thicknesses += [rear - front for front, rear in map(section.stem_faces, section.steps)]
    if section.steps:
        values["steps"] = [
            {"height": round(level - section.base_thickness, 1), "thickness": round(thickness, 1)}
            for level, thickness in zip(section.steps, thicknesses[1:], strict=True)
        ]
    if abs(section.stem_top_thickness - thicknesses[-1]) > _SAME:
        values["stem_top_thickness"] = round(section.stem_top_thickness, 1)
    for name, end in (("toe", section.toe_top[:1]), ("heel", section.heel_top[-1:])):
        if end and section.base_thickness - end[0][1] > _SAME:
            values[f"{name}_end_thickness"] = round(end[0][1], 1)
    if key := section.key:
        values["key"] = {name: round(getattr(key, name), 1) for name in ("position", "depth", "thickness")}
    return values, values | {"face": "front"}, values | {"face": "both"}
