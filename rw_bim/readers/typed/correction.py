"""A drawn wall with some of its dimensions replaced by those of the project file."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
from shapely import Polygon

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.outline import section_from_outline
from rw_bim.model.project.dimensions import Dimensions, Outline, cut_to, section_values
from rw_bim.model.project.keys import flatten
from rw_bim.model.section import Section
from rw_bim.model.wall import Question, Segment, Side, Wall
from rw_bim.readers.typed.values import validate

_MAIN = ("stem_height", "stem_thickness", "toe", "heel", "base_thickness")
_OF_ANY_SHAPE = (*_MAIN, "base_width", "stem_height_end")
_OF_ONE_SIDE = ("toe_end_thickness", "heel_end_thickness", "key.position", "face")


def corrected(wall: Wall, correction: Mapping[str, object], side: Side | None) -> Wall:
    """`side` holds the soil. Without one, the toe is the left overhang. A fault is a ValueError."""
    if wall.kind == "ifc":
        raise ValueError("section cannot correct a model's wall; change the model, or type the wall")
    if not wall.segments:
        return wall
    given = {key.removeprefix("section."): value for key, value in correction.items()}
    if wall.segments[1:] and {"stem_height", "stem_height_end", "outline"} & given.keys():
        raise ValueError("its section changes along its length, so one height or outline cannot correct it")
    found = [segment.mirrored() if side == "left" else segment for segment in wall.segments]
    try:
        segments = [_segment(segment, given) for segment in found]
    except UnsupportedError as error:
        return replace(wall, unsupported=f"as the project file corrects it, {error}")
    changes = ", ".join(_changes(given, found[0], segments[0]))
    return replace(
        wall,
        segments=tuple(segment.mirrored() if side == "left" else segment for segment in segments),
        assumptions=(*wall.assumptions, f"Corrected in the project file: {changes}."),
    )


def side_question(correction: Mapping[str, object]) -> tuple[Question, ...]:
    """For a wall whose toe is not known from its heel."""
    given = {key.removeprefix("section.") for key in correction}
    across = given & {"toe", "heel", "base_width"}
    sided = sorted(given.intersection(_OF_ONE_SIDE) | (set() if across >= {"toe", "heel"} else across))
    if not sided:
        return ()
    words = f"Nothing shows which side holds the soil, and so where section.{sided[0]} applies"
    return (Question(f'{words}; write retained_side = "left" or "right"', ("retained_side",), True),)


def _segment(segment: Segment, given: Mapping[str, object]) -> Segment:
    if "outline" in given:
        start, end = validate(Outline, given, "section.").ends()
    else:
        start, end = _ends(segment, given)
    # It no longer lies on the drawing's lines.
    return replace(segment, start_section=start, end_section=end, in_drawing=None)


def _ends(segment: Segment, given: Mapping[str, object]) -> tuple[Section, Section]:
    section = segment.section
    values = flatten(section_values(section))
    is_outline = "outline" in values
    if is_outline:
        if others := [name for name in given if name not in _OF_ANY_SHAPE]:
            raise ValueError(f"section.{others[0]} does not apply to its shape; give its section.outline")
        values = {name: getattr(section, name) for name in _MAIN}
    if segment.start_section != segment.end_section:
        values["stem_height"] = segment.start_section.stem_height
        values["stem_height_end"] = segment.end_section.stem_height
    if "base_width" in given:
        del values["toe" if "heel" in given else "heel"]
    values |= given
    if section.key and "key.position" not in given and not is_outline:
        plain = {name: value for name, value in values.items() if not name.startswith("key.")}
        values["key.position"] = _across(
            section, validate(Dimensions, plain, "section."), section.key.position
        )
        if section.key.position + section.key.thickness >= section.base_width - 1:  # it stays at the end
            values["key.position"] = validate(Dimensions, plain).width - section.key.thickness
    sizes = validate(Dimensions, values, "section.")
    if not is_outline:
        return sizes.ends()
    taller = _stretched(section, sizes)
    return cut_to(taller, sizes.stem_height), cut_to(taller, sizes.stem_height_end or sizes.stem_height)


def _across(section: Section, sizes: Dimensions, x: float) -> float:
    """Where a point goes as toe, stem and heel are each stretched."""
    was = (0, section.toe, section.toe + section.stem_thickness, section.base_width)
    return float(np.interp(x, was, (0, sizes.toe, sizes.toe + sizes.stem_thickness, sizes.width)))


def _stretched(section: Section, sizes: Dimensions) -> Section:
    if any(getattr(sizes, name) and not getattr(section, name) for name in _MAIN):
        raise ValueError("a part that was not drawn cannot be added to its shape; give its section.outline")
    was = (0, section.base_thickness, section.top)
    levels = (
        0,
        sizes.base_thickness,
        sizes.base_thickness + max(sizes.stem_height, sizes.stem_height_end or 0),
    )
    corners = [
        (_across(section, sizes, x), float(np.interp(y, was, levels)) if y > 0 else y)
        for x, y in section.outline
    ]
    return section_from_outline(Polygon(corners).buffer(0), sizes.base_thickness)[0]


def _changes(given: Mapping[str, object], was: Segment, now: Segment) -> Iterator[str]:
    for name in given:
        sections = (was.section, now.section)
        if name.startswith("stem_height"):
            at_end = name.endswith("end")
            sections = (
                (was.end_section, now.end_section) if at_end else (was.start_section, now.start_section)
            )
        before, after = (getattr(section, name.removesuffix("_end"), None) for section in sections)
        if isinstance(before, int | float) and isinstance(after, int | float):
            yield f"section.{name} = {after:.0f} mm, where the source has {before:.0f} mm"
        else:
            yield f"section.{name}"
