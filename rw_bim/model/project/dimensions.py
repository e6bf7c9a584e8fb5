"""A section as an engineer types it."""

from typing import Literal, Self

from pydantic import model_validator
from shapely import Polygon

from rw_bim.model.outline import section_from_outline
from rw_bim.model.project.table import Table
from rw_bim.model.section import Point, Section
from rw_bim.model.units import Length, Offset, Size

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

    @property
    def base_width(self) -> float:
        return self.toe + self.stem_thickness + self.heel

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        heights = [step.height for step in self.steps] + [self.stem_height]
        thicknesses = [self.stem_thickness] + [step.thickness for step in self.steps]
        thicknesses.append(self.stem_top_thickness or thicknesses[-1])
        if heights != sorted(set(heights)):
            raise ValueError("steps must rise, and lie below stem_height")
        if thicknesses != sorted(thicknesses, reverse=True):
            raise ValueError("the stem may not thicken upwards (stem_top_thickness, steps)")
        if self.key and self.key.position + self.key.thickness > self.base_width:
            raise ValueError(f"the key lies beyond the base, which is {self.base_width:g} mm wide")
        if self.base_thickness == 0 and self.toe + self.heel > 0:
            raise ValueError("base_thickness must be above 0 where there is a toe or a heel")
        if max(self.toe_end_thickness or 0, self.heel_end_thickness or 0) > self.base_thickness:
            raise ValueError("toe_end_thickness and heel_end_thickness may not exceed base_thickness")
        return self

    def section(self) -> Section:
        width, level = self.base_width, self.base_thickness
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
        profile.append((self.stem_height, self.stem_top_thickness or profile[-1][1]))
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

    def section(self) -> Section:
        polygon = Polygon(self.outline if len(self.outline) > 2 else ())
        section, (_, underside) = section_from_outline(polygon)
        if self.base_thickness is None:
            return section
        return section_from_outline(polygon, underside + self.base_thickness)[0]
