"""Takes out of a sketch what no one sees: what lies under a wipeout, or outside its block's clip."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from rw_bim.model.section import Point
from rw_bim.readers.dxf.drawn.sketch import Floats, Sketch, Stroke

_EDGE = 1e-6  # of a mask's perimeter: what is drawn along its edge still shows


class Depth(NamedTuple):
    """Where an entity lies in the order of drawing, and the clip of the blocks round it."""

    order: tuple[int, ...] = ()
    clip: BaseGeometry | None = None


class Masks:
    def __init__(self, wipeouts: Sequence[tuple[Depth, Polygon]]) -> None:
        self._orders = [depth.order for depth, _ in wipeouts]
        self._shapes = [shape.intersection(depth.clip) if depth.clip else shape for depth, shape in wipeouts]
        self._cores = [shape.buffer(-_EDGE * shape.length) for shape in self._shapes]
        self._tree = STRtree(self._cores)

    def show(self, depth: Depth, point: Point) -> bool:
        spot = shapely.Point(point)
        return not self._over(depth, spot) and (depth.clip is None or _widened(depth.clip).intersects(spot))

    def applied(self, sketch: Sketch, depths: Sequence[Depth]) -> Sketch:
        """`depths` has one for each stroke."""
        shapes = np.asarray(shapely.linestrings(sketch.lines)) if len(sketch.lines) else np.empty(0, object)
        masked = set(sketch.stroke_of[self._tree.query(shapes, "intersects")[0]].tolist())
        strokes: list[Stroke] = []
        lines, count = [np.empty((0, 2, 2))], 0
        for index, (stroke, depth) in enumerate(zip(sketch.strokes, depths, strict=True)):
            whole = sketch.lines[stroke.first : stroke.first + stroke.edges]
            seen = whole
            if index in masked or depth.clip is not None:
                seen = np.reshape([part for line in whole for part in self._seen(line, depth)], (-1, 2, 2))
            is_cut = not np.array_equal(seen, whole)
            if is_cut and stroke.role == "hatch":
                continue
            for run in _runs(seen):
                closed = stroke.closed and not is_cut
                data = None if is_cut else stroke.data
                strokes.append(
                    stroke._replace(first=count, edges=len(run), closed=closed, data=data, is_cut=is_cut)
                )
                lines.append(run)
                count += len(run)
        return replace(sketch, lines=np.concatenate(lines), strokes=strokes)

    def _over(self, depth: Depth, shape: BaseGeometry) -> list[int]:
        found = self._tree.query(shape, "intersects").tolist()
        return [index for index in found if self._orders[index] > depth.order]

    def _seen(self, line: Floats, depth: Depth) -> Iterator[Floats]:
        """A line that goes in under a mask and comes out again, as behind a text, is seen to go on."""
        whole = shapely.LineString(line)
        shape: BaseGeometry = whole
        for index in self._over(depth, whole):
            if shapely.intersects_xy(self._cores[index], *line.T).any():
                shape = shape.difference(self._shapes[index])
        if depth.clip is not None and not _widened(depth.clip).covers(shape):
            shape = shape.intersection(depth.clip)
        if shape is whole:
            yield line
        else:
            yield from (
                shapely.get_coordinates(part)[[0, -1]] for part in shapely.get_parts(shape) if part.length
            )


@lru_cache(maxsize=16)
def _widened(clip: BaseGeometry) -> BaseGeometry:
    return clip.buffer(_EDGE * clip.length, quad_segs=1)


def _runs(lines: Floats) -> list[Floats]:
    breaks = np.flatnonzero((lines[1:, 0] != lines[:-1, 1]).any(axis=1)) + 1
    return np.split(lines, breaks) if len(lines) else []
