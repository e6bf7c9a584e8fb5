"""Brings what a layout writes on and beside its viewports into model space, where the sections are."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import shapely
from ezdxf.layouts.base import BaseLayout
from ezdxf.math import Vec2, Vec3
from shapely import Polygon

from rw_bim.readers.dxf.drawn.sketch import Caption, Dimension, Frame, Leader, Sketch, local_text, size_of

_BESIDE = 0.2  # of a viewport's size


class _Viewport(NamedTuple):
    on_paper: Polygon
    frame: Frame  # whose local coordinates are those of model space

    def at(self, point: tuple[float, float]) -> tuple[float, float]:
        x, y = self.frame.local(point).tolist()
        return x, y


def with_layout(model: Sketch, layout: BaseLayout, paper: Sketch) -> Sketch:
    viewports = list(_viewports(layout))
    if not viewports:
        return model
    texts, captions, notes = [*model.texts], [*model.captions], [*model.sheet_notes]
    for text in paper.texts:
        box = Polygon(text.corners())
        view = min(viewports, key=lambda each: (each.on_paper.distance(box.centroid), each.on_paper.area))
        left, _, right, _ = view.on_paper.bounds
        is_in_line = box.bounds[0] < right and box.bounds[2] > left
        if view.on_paper.contains(box.centroid):
            texts.append(local_text(text, view.frame))
        elif is_in_line and view.on_paper.distance(box) < _BESIDE * size_of(view.on_paper):
            captions.append(Caption(local_text(text, view.frame), view.frame.local_polygon(view.on_paper)))
        else:
            notes.append(text.text)
    dimensions, leaders = [*model.dimensions], [*model.leaders]
    for view in viewports:
        for text_shown, start, end, along in paper.dimensions_in(view.on_paper):
            dx, dy = Frame((0, 0), view.frame.angle).local(along).tolist()
            dimensions.append(Dimension(text_shown, view.at(start), view.at(end), (dx, dy)))
        leaders += [Leader(view.at(tip), view.at(tail)) for tip, tail in paper.leaders_in(view.on_paper)]
    return replace(
        model, texts=texts, dimensions=dimensions, leaders=leaders, captions=captions, sheet_notes=notes
    )


def _viewports(layout: BaseLayout) -> Iterator[_Viewport]:
    """Those that look down on model space. The layout's own shows the paper, at the paper's size."""
    for entity in layout.query("VIEWPORT"):
        dxf = entity.dxf
        centre, seen = Vec2(dxf.center), Vec2(dxf.view_center_point)
        is_paper = dxf.id == 1 or (centre.isclose(seen) and math.isclose(dxf.view_height, dxf.height))
        sizes = dxf.width, dxf.height, dxf.view_height
        looks_down = Vec3(dxf.view_direction_vector).vec2.is_null
        if is_paper or not looks_down or not all(1e-9 < size < 1e15 for size in sizes):
            continue
        scale, twist = dxf.view_height / dxf.height, math.radians(dxf.view_twist_angle)
        origin = centre - (seen + Vec2(dxf.view_target_point).rotate(twist)) / scale
        if origin.magnitude < 1e15:
            half = Vec2(dxf.width, dxf.height) / 2
            yield _Viewport(
                shapely.box(*(centre - half), *(centre + half)), Frame((origin.x, origin.y), twist, scale)
            )
