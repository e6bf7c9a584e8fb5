"""A section as an engineer types it."""

import math
from collections.abc import Iterable, Mapping
from typing import Literal, Self

from pydantic import model_validator
from shapely import Polygon, clip_by_rect

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.outline import section_from_outline
from rw_bim.model.project.table import Table
from rw_bim.model.section import Point, Section
from rw_bim.model.units import LENGTH, Length, Offset, Size

SAME = 0.5  # mm
_FRONT_SHARE = {"rear": 0.0, "both": 0.5, "front": 1.0}


class StemStep(Table):
    height: Size
    """Level of the step, above the top of the base."""
    thickness: Size
    """Thickness of the stem above the step."""


class KeyDimensions(Table):
    position: Length
    """From the end of the toe to the key's front face."""
    depth: Size
    """Below the base's underside."""
    thickness: Size
    """From the key's front face to its rear face."""


class Dimensions(Table):
    stem_height: Size
    """From the top of the base."""
    stem_thickness: Size
    """Where stem and base meet."""
    toe: Length
    """Overhang of the base in front of the stem."""
    heel: Length
    """Overhang of the base under the retained soil."""
    base_thickness: Length
    """Where stem and base meet."""
    stem_top_thickness: Size | None = None
    """For a battered stem."""
    steps: tuple[StemStep, ...] = ()
    """For a stepped stem, rising."""
    face: Literal["rear", "front", "both"] = "rear"
    """The face that is battered or stepped."""
    toe_end_thickness: Size | None = None
    """For a tapering toe."""
    heel_end_thickness: Size | None = None
    """For a tapering heel."""
    key: KeyDimensions | None = None
    """A key or downstand under the base."""
    base_width: Size | None = None
    """Toe, stem and heel together, in place of the heel or of the toe."""
    stem_height_end: Size | None = None
    """At the wall's far end, where its top slopes. The other dimensions are those of the taller end."""

    @property
    def width(self) -> float:
        return self.toe + self.stem_thickness + self.heel

    @model_validator(mode="before")
    @classmethod
    def _overhang_from_width(cls, values: object) -> object:
        if not isinstance(values, Mapping) or ("toe" in values) == ("heel" in values):
            return values
        given, left_out = ("toe", "heel") if "toe" in values else ("heel", "toe")
        try:
            width, stem, overhang = (
                float(str(LENGTH.parse(values[name]))) for name in ("base_width", "stem_thickness", given)
            )
        except (KeyError, ValueError):
            return values  # the key's own fault is named
        if width < stem + overhang - SAME:
            raise ValueError(f"base_width is {width:g} mm, which is less than stem_thickness and {given}")
        return {**values, left_out: max(width - stem - overhang, 0)}

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        heights = [step.height for step in self.steps] + [max(self.stem_height, self.stem_height_end or 0)]
        thicknesses = [self.stem_thickness] + [step.thickness for step in self.steps]
        thicknesses.append(self.stem_top_thickness or thicknesses[-1])
        if heights != sorted(set(heights)):
            raise ValueError("steps must rise, and lie below stem_height")
        if thicknesses != sorted(thicknesses, reverse=True):
            raise ValueError("the stem may not thicken upwards (stem_top_thickness, steps)")
        if self.base_width and abs(self.base_width - self.width) > 2:
            raise ValueError(
                f"base_width is {self.base_width:g} mm, but toe, stem and heel make {self.width:g} mm"
            )
        if self.key and self.key.position + self.key.thickness > self.width:
            raise ValueError(f"the key lies beyond the base, which is {self.width:g} mm wide")
        if self.base_thickness == 0 and self.toe + self.heel > 0:
            raise ValueError("base_thickness must be above 0 where there is a toe or a heel")
        if max(self.toe_end_thickness or 0, self.heel_end_thickness or 0) > self.base_thickness:
            raise ValueError("toe_end_thickness and heel_end_thickness may not exceed base_thickness")
        return self

    def ends(self) -> tuple[Section, Section]:
        taller = self.section()
        return cut_to(taller, self.stem_height), cut_to(taller, self.stem_height_end or self.stem_height)

    def section(self) -> Section:
        """Of the taller end."""
        width, level = self.width, self.base_thickness
        front, rear = self._stem_faces()
        underside: list[Point] = [(0, 0), (width, 0)]
        if self.key:
            start, end = self.key.position, self.key.position + self.key.thickness
            underside[1:1] = [(start, 0), (start, -self.key.depth), (end, -self.key.depth), (end, 0)]
        heel_end = (width, self.heel_end_thickness or level)
        toe_end = (0, self.toe_end_thickness or level)
        polygon = Polygon([*underside, heel_end, *rear, *front[::-1], toe_end]).buffer(0)
        return section_from_outline(polygon, base_top=level)[0]

    def _stem_faces(self) -> tuple[list[Point], list[Point]]:
        profile = [(0.0, self.stem_thickness)]
        for step in self.steps:
            profile += [(step.height, profile[-1][1]), (step.height, step.thickness)]
        top = max(self.stem_height, self.stem_height_end or 0)
        profile.append((top, self.stem_top_thickness or profile[-1][1]))
        front, rear = [], []
        for height, thickness in profile:
            x = self.toe + (self.stem_thickness - thickness) * _FRONT_SHARE[self.face]
            front.append((x, self.base_thickness + height))
            rear.append((x + thickness, self.base_thickness + height))
        return front, rear


class Outline(Table):
    outline: tuple[tuple[Offset, Offset], ...]
    """Corners of a section of any other shape, as [x, y], with the toe on the left."""
    base_thickness: Length | None = None
    """Needed only where the base is flush with the stem on both sides."""
    stem_height_end: Size | None = None

    def ends(self) -> tuple[Section, Section]:
        start = self.section()
        if (self.stem_height_end or 0) > start.stem_height + SAME:
            raise ValueError("section.outline is that of the taller end, so stem_height_end must be lower")
        return start, cut_to(start, self.stem_height_end or start.stem_height)

    def section(self) -> Section:
        polygon = Polygon(self.outline if len(self.outline) > 2 else ())
        section, (_, underside) = section_from_outline(polygon)
        if self.base_thickness is None:
            return section
        return section_from_outline(polygon, underside + self.base_thickness)[0]


def cut_to(section: Section, stem_height: float) -> Section:
    """The section with the top of its stem cut off, as under a sloping top."""
    if stem_height >= section.stem_height - SAME:
        return section
    lower = clip_by_rect(
        section.polygon, -math.inf, -math.inf, math.inf, section.base_thickness + stem_height
    )
    assert isinstance(lower, Polygon)
    return section_from_outline(lower, section.base_thickness)[0]


def are_alike(one: Section, other: Section) -> bool:
    return bool(one.polygon.hausdorff_distance(other.polygon) <= SAME)


def section_values(section: Section) -> dict[str, object]:
    """The section's dimensions, or its outline where no dimensions give that shape."""
    for values in _dimensions(section):
        try:
            typed = Dimensions.model_validate(values).section()
        except (ValueError, UnsupportedError):
            continue
        if are_alike(typed, section):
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
    if abs(section.stem_top_thickness - thicknesses[-1]) > SAME:
        values["stem_top_thickness"] = round(section.stem_top_thickness, 1)
    for name, end in (("toe", section.toe_top[:1]), ("heel", section.heel_top[-1:])):
        if end and section.base_thickness - end[0][1] > SAME:
            values[f"{name}_end_thickness"] = round(end[0][1], 1)
    if key := section.key:
        values["key"] = {name: round(getattr(key, name), 1) for name in ("position", "depth", "thickness")}
    return values, values | {"face": "front"}, values | {"face": "both"}
