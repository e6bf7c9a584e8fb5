"""A drawing's model space as it is plotted, with its texts, dimensions and hatching, to be shown."""

from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path

import numpy as np
from ezdxf.addons.drawing.backend import Backend, BkPath2d, BkPoints2d, ImageData
from ezdxf.addons.drawing.config import Configuration, ImagePolicy, LinePolicy
from ezdxf.addons.drawing.frontend import Frontend
from ezdxf.addons.drawing.properties import BackendProperties, RenderContext
from ezdxf.math import Vec2

from rw_bim.formats.dxf import faults_as_input_errors, open_dxf
from rw_bim.model.limits import Limits
from rw_bim.model.scenery import MOST_POINTS, Scenery

# A picture is another file, which the user did not name.
_PLAIN = Configuration(image_policy=ImagePolicy.RECT, line_policy=LinePolicy.SOLID, hatching_timeout=2)


def drawing_scenery(path: Path, limits: Limits) -> Scenery:
    drawing, pen = open_dxf(path, limits), _Pen()
    with faults_as_input_errors(path):
        Frontend(RenderContext(drawing), pen, _PLAIN).draw_layout(
            drawing.modelspace(), filter_func=lambda _: not pen.is_full
        )
    lines = np.reshape(pen.ends, (-1, 2, 3))
    return Scenery(lines[np.isfinite(lines).all(axis=(1, 2))].reshape(-1, 3), is_whole=not pen.is_full)


class _Pen(Backend):
    """Keeps everything as straight lines, and of a filled shape its outline."""

    def __init__(self) -> None:
        super().__init__()
        self.ends: list[tuple[float, float, float]] = []

    @property
    def is_full(self) -> bool:
        return len(self.ends) > MOST_POINTS

    def _chain(self, points: Iterable[Vec2]) -> None:
        if not self.is_full:
            self.ends += [(end.x, end.y, 0) for line in pairwise(points) for end in line]

    def draw_line(self, start: Vec2, end: Vec2, properties: BackendProperties) -> None:
        self._chain((start, end))

    def draw_path(self, path: BkPath2d, properties: BackendProperties) -> None:
        for part in path.sub_paths():
            if size := max(part.bbox().size):
                self._chain(part.flattening(size / 100, segments=2))

    def draw_filled_paths(self, paths: Iterable[BkPath2d], properties: BackendProperties) -> None:
        for path in paths:
            self.draw_path(path, properties)

    def draw_filled_polygon(self, points: BkPoints2d, properties: BackendProperties) -> None:
        corners = points.vertices()
        self._chain((*corners, *corners[:1]))

    def draw_point(self, pos: Vec2, properties: BackendProperties) -> None:
        """A point has nothing to show."""

    def draw_image(self, image_data: ImageData, properties: BackendProperties) -> None:
        """Only its frame is drawn."""

    def set_background(self, color: str) -> None:
        """The page has its own."""

    def clear(self) -> None:
        self.ends.clear()
