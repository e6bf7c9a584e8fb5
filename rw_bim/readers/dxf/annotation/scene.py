"""What is drawn round one section, in the section's own millimetres."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import Point as Spot
from shapely import Polygon

from rw_bim.model.section import Point, Section
from rw_bim.readers.dxf.drawn.sketch import (
    Floats,
    Frame,
    Leader,
    Sketch,
    Stroke,
    Text,
    around,
    local_text,
    size_of,
)


@dataclass(frozen=True)
class Scene:
    sketch: Sketch
    frame: Frame
    section: Section
    drawn_texts: list[Text]  # those that are nearer to this section than to any other

    @cached_property
    def _area(self) -> Polygon:
        return self.frame.world_polygon(around(self.section.polygon, 1.5 * size_of(self.section.polygon)))

    @cached_property
    def _nearby(self) -> tuple[Floats, list[Stroke]]:
        found = self.sketch.lines_in(self._area)
        strokes = [self.sketch.strokes[index] for index in self.sketch.stroke_of[found]]
        return self.frame.local(self.sketch.lines[found]), strokes

    @property
    def lines(self) -> Floats:
        return self._nearby[0]

    @property
    def strokes(self) -> list[Stroke]:
        """One for each of `lines`."""
        return self._nearby[1]

    @cached_property
    def roles(self) -> np.ndarray:
        return np.array([stroke.role for stroke in self.strokes], dtype=str)

    @cached_property
    def texts(self) -> list[Text]:
        return [local_text(text, self.frame) for text in self.drawn_texts]

    @cached_property
    def leaders(self) -> list[Leader]:
        ends = (self.frame.local(list(leader)).tolist() for leader in self.sketch.leaders_in(self._area))
        return [Leader((tip[0], tip[1]), (tail[0], tail[1])) for tip, tail in ends]

    def pointed_at(self, text: Text) -> Point | None:
        """The tip of the text's arrow, if it has one."""
        box = Polygon(text.corners())
        nearest = min(self.leaders, key=lambda leader: box.distance(Spot(leader.tail)), default=None)
        return nearest.tip if nearest and box.distance(Spot(nearest.tail)) < leader_reach(text) else None

    def distances(self, points: Floats) -> Floats:
        """From the concrete's outline, inside it or outside."""
        return np.asarray(shapely.distance(self.section.polygon.exterior, shapely.points(points)))


def leader_reach(text: Text) -> float:
    """How far from a text its leader may start: a balloon may lie between, and its width is estimated."""
    return 2 * text.height + text.width / 4
