"""Concrete, masonry and formwork. Steel is weighed from the cage."""

import math
from itertools import pairwise

from rw_bim.core.distributed_loads import area_and_centroid, ring_where
from rw_bim.model.results import Quantities
from rw_bim.model.section import Section
from rw_bim.model.wall import Wall


def per_metre(section: Section, *, masonry_stem: bool, on_slab: bool = False) -> tuple[float, float, float]:
    """m³ of concrete, m³ of masonry and m² of formwork. A key is cast against the ground."""
    whole = area_and_centroid(section.outline)[0] / 1e6
    edges = section.base_depth(0) + section.base_depth(section.base_width)
    stem = area_and_centroid(ring_where(section.outline, 0, -1, -section.base_thickness))[0] / 1e6
    if on_slab:  # which is the building's
        whole, edges = stem, 0.0
    if masonry_stem:
        return whole - stem, stem, edges / 1000
    faces = (*pairwise(section.front), *pairwise(section.rear))
    return whole, 0.0, (edges + sum(math.dist(a, b) for a, b in faces if b[1] > a[1])) / 1000


def quantities(wall: Wall) -> Quantities:
    """Openings are taken off the stem; the formwork includes the wall's two ends."""
    masonry_stem = wall.settings.stem_material == "masonry"
    totals, ends = [0.0, 0.0, 0.0], []
    for segment in wall.segments:
        first, last = segment.start_section, segment.end_section
        rates = [
            per_metre(s, masonry_stem=masonry_stem, on_slab=wall.settings.on_slab)
            for s in ((first,) if first == last else (first, last))
        ]
        for index, at_ends in enumerate(zip(*rates, strict=True)):
            totals[index] += sum(at_ends) / len(at_ends) * (segment.end - segment.start) / 1000
        ends += [rates[0][0], rates[-1][0]]
    for hole in wall.openings:
        segment = min(wall.segments, key=lambda s: max(s.start - hole.start, hole.start - s.end))
        front, rear = segment.section.stem_faces((hole.bottom + hole.top) / 2 - segment.level)
        totals[masonry_stem] -= (hole.end - hole.start) * (hole.top - hole.bottom) * (rear - front) / 1e9
    return Quantities(totals[0], totals[1], totals[2] + ends[0] + ends[-1])
