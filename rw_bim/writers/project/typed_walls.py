"""Walls as typed sections, for `convert` and `size`."""

from collections.abc import Iterator, Mapping, Sequence

import tomlkit

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.project.dimensions import are_alike, cut_to, section_values
from rw_bim.model.project.keys import flatten
from rw_bim.model.section import Section
from rw_bim.model.wall import Segment, Wall
from rw_bim.writers.project.entries import entry_text
from rw_bim.writers.project.items import add_example, add_value
from rw_bim.writers.project.settings import FILL_IN, HEAD, USUAL_KEYS, settings_document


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
    lengths: dict[tuple[Section, Section], float] = {}
    for segment in sorted(wall.segments, key=lambda segment: -segment.section.top):
        ends = segment.start_section, segment.end_section
        parts = [ends] if _is_one_shape(segment) else [(end, end) for end in ends]
        for part in parts:
            lengths[part] = lengths.get(part, 0) + (segment.end - segment.start) / len(parts)
    side = wall.retained_side
    is_nominal = wall.kind != "ifc" and wall.settings.length is None
    for number, (ends, length) in enumerate(lengths.items(), 1):
        entry = tomlkit.table(is_super_table=False)
        add_value(entry, "name", wall.name if len(lengths) == 1 else f"{wall.name}, section {number}")
        if not is_nominal:
            add_value(entry, "length", round(length, 1))
        if side is None:
            add_value(entry, "either_side", True, "The soil's side is not known: checked both ways round.")
            add_example(entry, "retained_side", "right", "That is, over what is called the heel below.")
        add_value(
            entry, "section", _ends_values(*(end.mirrored() if side == "left" else end for end in ends))
        )
        for name, value in values.items():
            add_value(entry, name, value)
        notes = (*remarks, *(() if wall.kind == "typed" else (*wall.assumptions, *wall.warnings)))
        yield entry_text(notes if number == 1 else (), entry)


def _is_one_shape(segment: Segment) -> bool:
    """Whether its lower end is the taller one, cut off."""
    lower = min(segment.start_section, segment.end_section, key=lambda section: section.top)
    other = segment.end_section if lower is segment.start_section else segment.start_section
    try:
        return are_alike(cut_to(other, lower.stem_height), lower)
    except UnsupportedError:
        return False


def _ends_values(start: Section, end: Section) -> dict[str, object]:
    values = section_values(end if end.top > start.top else start)
    heights = [round(start.stem_height, 1), round(end.stem_height, 1)]
    if are_alike(start, end):
        return values
    if "outline" in values:
        return values | {"stem_height_end": min(heights)}
    return values | {"stem_height": heights[0], "stem_height_end": heights[1]}
