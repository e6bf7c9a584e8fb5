"""What is drawn on a wall or above and behind it, and so loads it: a parapet, a higher wall, a footing."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from rw_bim.model.wall import Question
from rw_bim.readers.dxf.annotation.notes import quoted
from rw_bim.readers.dxf.annotation.scene import Scene
from rw_bim.readers.dxf.drawn.sketch import Stroke, edges_of
from rw_bim.readers.dxf.surroundings.ground import Soil
from rw_bim.readers.recognition.drawing_words import names_neighbour

_REACH = 2.0  # in plan from the base's end, over the load's height above the underside
_LOWEST = 0.25  # of the wall's height; what stands lower is beside it
_STEEPEST_BANK = 0.7
_SMALLEST_FOOTING = 400.0, 150.0  # mm, wide and thick
_BURIED = 150.0  # mm by which an underside may lie above the ground line
_LARGEST_COPING = 200.0, 0.1e6  # mm high, and mm²
_LOADS = "loads.strip", "loads.line", "loads.permanent_surcharge"


class Neighbour(NamedTuple):
    """Another figure of the drawing."""

    drawn: Polygon
    may_share_the_view: bool  # it has the same scale, and no section's title parts the two


def carried_questions(carried: list[Polygon]) -> Iterator[Question]:
    """`carried` are the shapes that rest on the stem, in mm."""
    for shape in carried:
        height = shape.bounds[3] - shape.bounds[1]
        if height > _LARGEST_COPING[0] or shape.area > _LARGEST_COPING[1]:
            yield Question(
                f"A shape {height:.0f} mm high is drawn on top of the stem; write its weight and any wind on "
                "it as loads.line = [{ permanent = … }] for this wall, or loads.line = [] for none",
                ("loads.line",),
            )
            return


def neighbour_questions(scene: Scene, soil: Soil, others: list[Neighbour]) -> Iterator[Question]:
    if found := next(_higher_things(scene, soil, others), None):
        yield Question(
            f"{found}, near enough to load it; write loads.strip = [{{ offset = …, width = …, "
            "permanent = … }] for this wall, or loads.strip = [] if it does not",
            _LOADS,
        )


def _higher_things(scene: Scene, soil: Soil, others: list[Neighbour]) -> Iterator[str]:
    for other in others:
        shape = scene.frame.local_polygon(other.drawn)
        is_in_view = other.may_share_the_view or _is_in_the_ground(shape, soil)
        if is_in_view and _is_within_reach(shape, scene, soil):
            yield f"Another wall or footing is drawn {_underside(shape):.0f} mm above its underside"
    strokes = {stroke.first: stroke for stroke in scene.strokes if _may_be_a_footing(stroke)}
    for stroke in strokes.values():
        shape = Polygon(scene.frame.local(scene.sketch.points(stroke)))
        if _has_a_footing(shape) and _is_in_the_ground(shape, soil) and _is_within_reach(shape, scene, soil):
            yield f"A shape like a footing is drawn {_underside(shape):.0f} mm above its underside"
    for text in scene.texts:
        place = shapely.Point(scene.pointed_at(text) or text.centre).buffer(1)
        if names_neighbour(text.text) and _is_within_reach(place, scene, soil, over=scene.section.top):
            yield f"The drawing shows {quoted(text.text)}"


def _may_be_a_footing(stroke: Stroke) -> bool:
    return stroke.closed and stroke.role in ("outline", "hatch", "hidden")


def _has_a_footing(shape: Polygon) -> bool:
    left, bottom, right, top = shape.bounds
    edges = edges_of(shape)
    sole = np.ptp(edges[(edges[:, :, 1] < bottom + 2).all(axis=1), :, 0], axis=1).sum()
    return bool(
        sole >= max(_SMALLEST_FOOTING[0], 0.6 * (right - left)) and top - bottom >= _SMALLEST_FOOTING[1]
    )


def _underside(shape: Polygon) -> float:
    """The level of its longest level edge low down: a key hangs below that."""
    _, bottom, _, top = shape.bounds
    edges = edges_of(shape)
    run, rise = (edges[:, 1] - edges[:, 0]).T * (1 if shape.exterior.is_ccw else -1)
    faces_down = (run > 0) & (np.abs(rise) < 2) & (edges[:, 0, 1] < (bottom + top) / 2)
    return float(edges[faces_down, 0, 1].max()) if faces_down.any() else bottom


def _is_in_the_ground(shape: Polygon, soil: Soil) -> bool:
    """Whether the retained ground's line reaches it, at or above its underside."""
    left, bottom, right, _ = shape.bounds
    column = shapely.box(left - _BURIED, bottom - _BURIED, right + _BURIED, 1e9)
    return len(soil.surface) > 1 and column.intersects(shapely.LineString(soil.surface))


def _is_within_reach(shape: Polygon, scene: Scene, soil: Soil, over: float = 0.0) -> bool:
    """`over` is how far above any likely ground it may lie."""
    section = scene.section
    left, _, right, _ = shape.bounds
    level = _underside(shape)
    front, rear = section.stem_faces(section.top)
    if shape.distance(section.polygon) < 5:
        return False
    for side, from_stem, from_base in (
        ("right", left - rear, left - section.base_width),
        ("left", front - right, -right),
    ):
        highest = section.top + _STEEPEST_BANK * from_stem + _BURIED + over
        if (
            soil.side in (None, side)
            and from_stem > 0
            and _LOWEST * section.top < level <= highest
            and from_base < _REACH * min(level, 1.5 * section.top)
        ):
            return True
    return False
