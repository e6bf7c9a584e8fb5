"""The sections that sizing may choose from: every dimension in steps of 50 mm, within the limits."""

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from rw_bim.model.project.settings import Settings
from rw_bim.model.section import Chain
from rw_bim.sizing.shape import SHALLOWEST_KEY, STEP, Shape, deepest_lowering

_SAME = 1.0  # mm


class Point(NamedTuple):
    """In steps of 50 mm. A key of depth 0 is none."""

    stem: int
    base: int
    toe: int
    heel: int
    key: int = 0
    key_at_heel: bool = False


class Grid:
    def __init__(self, start: Shape, settings: Settings) -> None:
        """`start` gives the stem's height and batter, and the underside that `settings` measures from."""
        self._start, self._limits = start, settings.sizing
        limits, height = settings.sizing, max(start.front[-1][1], start.rear[-1][1])
        self.height = round(height / STEP)
        self._top = height
        at_top = start.top_thickness
        is_battered = at_top < start.stem - _SAME
        self._front_share = start.front[-1][0] / (start.stem - at_top) if is_battered else 0.0
        self._top_thickness = limits.stem_top_thickness or (round(at_top, 1) if is_battered else None)

        # A load that stands on the stem must still do so.
        offsets = (-(load.offset or 0) for load in settings.loads.line)
        seat = max((offset for offset in offsets if offset <= at_top), default=0)
        if self._top_thickness:
            self._top_thickness = max(self._top_thickness, seat)
        thinnest = max(limits.min_stem_thickness, self._top_thickness or 0, seat)
        self.is_slender = settings.stem_material == "reinforced"
        thickest = max(height / 4, 600) if self.is_slender else 1.2 * height + 500
        self.stems = _steps(thinnest, thickest, limits.max_stem_thickness)
        if limits.fixed_stem:
            self.stems = range(round(start.stem / STEP), round(start.stem / STEP) + 1)
        bases = _steps(limits.min_base_thickness, max(height / 3, 1000), limits.max_base_thickness)
        deepest = min(start.base + deepest_lowering(settings), 1e9)
        self.bases = range(bases.start, min(bases.stop, int(deepest // STEP) + 1))
        self.toes = _steps(limits.min_toe, 2 * height + 1000, limits.max_toe)
        self.heels = _steps(limits.min_heel, 2.5 * height + 1000, limits.max_heel)
        self.keys = _steps(SHALLOWEST_KEY, max(height / 2, 600), limits.max_key_depth if limits.key else 0)
        base_asked = limits.min_toe or limits.min_heel or self._given("min_base_thickness")
        if not (start.base or base_asked or limits.fixed_stem or self.is_slender):
            # A gravity wall that stands straight on the ground stays one.
            self.bases = self.toes = self.heels = range(1)
            self.keys = range(0)

    @property
    def size(self) -> int:
        return len(self.stems) * len(self.bases) * len(self.toes) * len(self.heels) * (1 + 2 * len(self.keys))

    def __iter__(self) -> Iterator[Point]:
        keys = [(0, False), *product(self.keys, (False, True))]
        for sizes, key in product(product(self.stems, self.bases, self.toes, self.heels), keys):
            if sizes[3] <= self.longest_heel(point := Point(*sizes, *key)):
                yield point

    def has_row(self, point: Point) -> bool:
        """Whether some heel goes with the point's other dimensions."""
        return (
            point.stem in self.stems
            and point.base in self.bases
            and point.toe in self.toes
            and (point.key in self.keys or not (point.key or point.key_at_heel))
            and self.longest_heel(point) >= self.heels.start
        )

    def longest_heel(self, point: Point) -> int:
        widest = self._limits.max_base_width or 1e9
        return min(self.heels.stop - 1, int((widest - self._stem(point) + 1e-6) // STEP) - point.toe)

    def lowering(self, point: Point) -> float:
        return point.base * STEP - self._start.base

    def shape(self, point: Point) -> Shape:
        front, rear = self._faces(stem := self._stem(point))
        shape = Shape(front, rear, stem, point.toe * STEP, point.heel * STEP, point.base * STEP)
        return shape.with_key(point.key * STEP, at_heel=point.key_at_heel) if point.key else shape

    def holds(self, shape: Shape) -> bool:
        """Whether a shape, on the grid or between its points, keeps to the user's limits."""
        limits = self._limits
        sizes = {
            "stem_thickness": shape.stem,
            "base_thickness": shape.base,
            "toe": shape.toe,
            "heel": shape.heel,
        }
        if limits.fixed_stem:
            del sizes["stem_thickness"]
        most = [(size, getattr(limits, f"max_{name}")) for name, size in sizes.items()]
        most += [(shape.width, limits.max_base_width)]
        most += [(shape.key.depth, limits.max_key_depth if limits.key else 0)] if shape.key else []
        least = ((size, self._given(f"min_{name}")) for name, size in sizes.items())
        top = None if limits.fixed_stem else limits.stem_top_thickness
        return (
            (top is None or abs(shape.top_thickness - top) < _SAME)
            and all(limit is None or size <= limit for size, limit in most)
            and all(size >= limit for size, limit in least)
        )

    def _given(self, least: str) -> float:
        """A lower limit, where it is the user's own."""
        return getattr(self._limits, least) if least in self._limits.model_fields_set else 0.0

    def _stem(self, point: Point) -> float:
        return self._start.stem if self._limits.fixed_stem else point.stem * STEP

    def _faces(self, stem: float) -> tuple[Chain, Chain]:
        if self._limits.fixed_stem:
            return self._start.front, self._start.rear
        batter = stem - (self._top_thickness or stem)
        front = round(batter * self._front_share, 1)
        return ((0, 0), (front, self._top)), ((0, 0), (front - batter, self._top))


def _steps(least: float, sensible: float, most: float | None) -> range:
    """A limit of the user's stands; without one, the range ends where no engineer would go on."""
    low = math.ceil(least / STEP - 1e-6)
    high = max(int(sensible // STEP), low + 4)
    return range(low, (high if most is None else min(int(most // STEP), 2 * high)) + 1)
