"""Cuts a wall whose base is a strip of a building's slab."""

from dataclasses import replace
from typing import NamedTuple

import shapely

from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.geometry.mesh import fused, pieces
from rw_bim.readers.ifc.sections.axis import JOINT, Leg
from rw_bim.readers.ifc.sections.cuts import Cut
from rw_bim.readers.ifc.sections.cutter import Cutter
from rw_bim.readers.ifc.sections.scene import View

WIDEST_GAP = 150.0  # mm between a slab and a wall that starts at the level of its finish


class Strip(NamedTuple):
    """The part of a slab that is taken with the wall: offsets, and heights in the world."""

    slab: Element
    left: float
    bottom: float
    right: float
    top: float


class SlabCutter(Cutter):
    """The stem is what stands above the slab, between its faces. Piers and cross walls are left out."""

    strips: list[Strip]  # one for each level of the slab, from the lowest

    def candidates(self, leg: Leg) -> list[Element]:
        return []

    def cut_openings_of(self, parts: list[Element]) -> bool:
        return False

    def _strip(self, view: View, station: float, foot: float) -> Strip:
        """The lowest that the stem reaches down to, which gives the longest span."""
        lowest = self.strips[0]
        if foot < lowest.top + JOINT / 2 and lowest.slab.height < lowest.top - lowest.bottom + JOINT:
            return lowest
        under = [
            strip._replace(bottom=piece.bounds[1], top=piece.bounds[3])
            for strip in self.strips
            for middle in [(strip.left + strip.right) / 2]
            for polygon in view.glimpse(strip.slab, station)
            for piece in pieces(shapely.clip_by_rect(polygon, middle - 1, -1e13, middle + 1, 1e13))
            if -JOINT < foot - piece.bounds[3] < WIDEST_GAP
        ]
        return max(under, key=lambda strip: strip.top - strip.bottom, default=lowest)

    def _cut(self, view: View, station: float, met: list[Element]) -> Cut:
        own = self._own(view, station)
        if not own:
            return Cut()
        slab, left, bottom, right, top = self._strip(view, station, min(each.bounds[1] for each in own))
        low, high = self.faces or (-self.axis.thickness / 2, self.axis.thickness / 2)
        stem = [
            piece
            for polygon in own
            for piece in pieces(shapely.clip_by_rect(polygon, low - 1, top, high + 1, 1e13))
        ]
        if not stem:
            return Cut()
        front, foot, rear, _ = min((piece.bounds for piece in stem), key=lambda bounds: bounds[1])
        parts = [*stem, shapely.box(left, bottom, right, top)]
        if top + JOINT / 2 < foot < top + WIDEST_GAP:
            parts.append(shapely.box(front, top, rear, foot))
        cut = Cut(tuple(fused(parts, JOINT)), max(piece.bounds[3] for piece in stem), span=(left, right))
        return self._with_section(replace(cut, parts=(slab,), slab=slab), top)
