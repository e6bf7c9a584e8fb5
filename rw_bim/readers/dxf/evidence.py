"""What a drawing shows of a figure that may be a retaining wall's section."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from rw_bim.model.section import Section
from rw_bim.readers.dxf.annotation.titles import Titles
from rw_bim.readers.dxf.drawn.sketch import Sketch, around, lengths, size_of
from rw_bim.readers.dxf.shapes.figures import Figure
from rw_bim.readers.dxf.shapes.upright import QUARTER
from rw_bim.readers.dxf.sizes.scale import Scale
from rw_bim.readers.dxf.surroundings.ground import Soil
from rw_bim.readers.recognition.declarations import declares_retaining
from rw_bim.readers.recognition.drawing_words import (
    names_junction,
    names_other_member,
    names_wall,
    view_named,
)
from rw_bim.readers.recognition.evidence import Evidence, Kind
from rw_bim.readers.recognition.shape import why_not_retaining

_WIDEST_TOP = 1500.0  # mm
_THINNEST_BASE = 120.0
_RISER, _GOING = (120.0, 220.0), (220.0, 400.0)
_FEWEST_ROWS = 5
_THIN_AS_A_PLAN = 18  # a stem's height over its thickness
_CROWD = 2.5  # times its size, both ways


class Subject(NamedTuple):
    """What the titles of the whole drawing say that it shows."""

    other_view: str  # a plan or an elevation, where no title is a section's
    other_member: str  # a stair, a tank or a footing, where no text speaks of a wall
    wall: str  # a retaining wall


class Seen(NamedTuple):
    """What was read of one figure."""

    figure: Figure
    section: Section | None
    titles: Titles
    names: list[str]  # its layers and blocks
    soil: Soil
    scale: Scale
    doubt: str  # why no section could be taken from it
    floors: tuple[float, ...]


def subject_of(sketch: Sketch) -> Subject:
    texts = sorted(sketch.texts, key=lambda text: text.height)
    views = {view_named(text.text): text.text for text in texts}
    every = {text.text for text in texts} | {*sketch.sheet_notes}
    largest = [text.text for text in texts if text.height >= 0.8 * texts[-1].height] + sketch.sheet_notes
    member = next(filter(names_other_member, largest), "")
    return Subject(
        "" if "section" in views else views.get("other", ""),
        ""
        if not member or any(names_wall(text) and not names_other_member(text) for text in every)
        else member,
        next(filter(declares_retaining, largest), ""),
    )


def gather_evidence(seen: Seen, sketch: Sketch, subject: Subject) -> Iterator[Evidence]:
    figure, section, titles, soil = seen.figure, seen.section, seen.titles, seen.soil
    declaration = titles.declaration or next(filter(declares_retaining, seen.names), "")
    if titles.other_view:
        kind = Kind.UNSETTLED if titles.may_be_anothers else Kind.NO_SECTION
        yield Evidence(kind, f"it lies by the title {titles.other_view!r}")
    is_section = bool(titles.section) or soil.shows_section
    if not is_section and not titles.declaration and _is_amid_other_lines(figure, sketch):
        yield Evidence(
            Kind.NO_SECTION, "it is part of a larger view, such as a plan, and nothing calls it a section"
        )
    if _is_ruled(figure, sketch) or _is_lettered_cells(figure, sketch):
        kind = Kind.SOMETHING_ELSE if is_section else Kind.NO_SECTION
        yield Evidence(kind, "it is ruled into rows or cells, as a table is")
    if section and not is_section and names_junction(titles.declaration) and _could_be_a_plan(section):
        yield Evidence(Kind.NO_SECTION, f"{titles.declaration!r} shows two walls that meet, in plan")
    objection = why_not_retaining(section) if section else ""
    if section and not is_section and section.stem_top_thickness > max(_WIDEST_TOP, 0.2 * section.top):
        yield Evidence(
            Kind.NO_SECTION, f"it is {section.stem_top_thickness:.0f} mm wide at the top, as an elevation is"
        )
    if declaration and (not objection or is_section or figure.slenderness > 1):
        yield Evidence(Kind.DECLARED, f"{declaration!r} declares a retaining wall")
    if titles.other_member and not soil.is_certain:
        yield Evidence(Kind.SOMETHING_ELSE, f"it stands over the caption {titles.other_member!r}")
    if objection:
        yield Evidence(Kind.UNSETTLED if soil.is_certain or titles.wall else Kind.SOMETHING_ELSE, objection)
    elif objection := _why_something_else(seen, subject, is_section):
        yield Evidence(Kind.SOMETHING_ELSE, objection)
    is_backed = titles.wall or soil.is_certain or (subject.wall and titles.section)
    if not is_backed and (doubt := _why_shape_is_not_enough(seen, subject)):
        yield Evidence(Kind.UNSETTLED, f"{doubt}, and nothing calls it a wall")
    if doubt := _why_it_may_hold_no_soil(seen, subject):
        yield Evidence(Kind.UNSETTLED, doubt)
    yield Evidence(Kind.SHAPE, "it has a retaining wall's shape")


def _why_it_may_hold_no_soil(seen: Seen, subject: Subject) -> str:
    if seen.titles.other_subject and not (seen.soil.side or (subject.wall and seen.titles.section)):
        return f"it is called {seen.titles.other_subject!r}, and no soil is shown against it"
    return "the ground is drawn at one level on both sides of it" if seen.soil.is_level else ""


def _why_something_else(seen: Seen, subject: Subject, is_section: bool) -> str:
    figure, section = seen.figure, seen.section
    if section is None and not _has_one_plumb_stem(figure):
        return "its shape is not that of a cantilever or gravity wall"
    if section and _has_stairs(section):
        return "it has the treads and risers of a stair"
    if seen.soil.side:
        return ""
    is_quarter_turn = abs(math.remainder(figure.frame.angle, QUARTER)) < 1e-3
    if figure.frame.is_turned and not figure.turned_with and is_quarter_turn:
        return "it lies on its side or upside down, and nothing calls it a wall"
    if not is_section and subject.other_view and (section is None or _could_be_a_plan(section)):
        return f"the drawing's only titles are such as {subject.other_view!r}, and nothing calls it a section"
    return ""


def _why_shape_is_not_enough(seen: Seen, subject: Subject) -> str:
    section, figure = seen.section, seen.figure
    if section is None or seen.doubt:
        return f"no section can be made of it ({seen.doubt.partition(';')[0]})"
    if subject.other_member:
        return f"the drawing is of {subject.other_member!r}"
    if seen.scale.is_stretched and _could_be_a_small_part(section):
        return "it has a wall's size only in a unit that the drawing does not state"
    if section.polygon.symmetric_difference(section.mirrored().polygon).area < 0.01 * section.polygon.area:
        return "it is symmetrical, as a column or a pier on its footing is"
    is_thin = section.stem_height > _THIN_AS_A_PLAN * section.stem_thickness
    if is_thin and _could_be_a_plan(section) and not (seen.titles.section or seen.soil.side):
        return "it is as thin as two walls that meet in a plan"
    if not section.base_thickness and section.base_width > section.top:
        return "it has no base, and is wider than it is high"
    if 0 < section.base_thickness < _THINNEST_BASE:
        return f"its base is only {section.base_thickness:.0f} mm thick"
    if not seen.floors and sum(shape.area for shape in figure.carried) > 0.15 * figure.polygon.area:
        return "it does not stand free, as a large shape lies on it"
    return ""


def _could_be_a_small_part(section: Section) -> bool:
    """A block, as a kerb is; or square legs, evenly thick or very thin, as a rolled section has."""
    return not section.base_thickness or _could_be_a_plan(section)


def _has_stairs(section: Section) -> bool:
    for side in (section.front, section.rear):
        moves = [(abs(b[0] - a[0]), b[1] - a[1]) for a, b in pairwise(side)]
        steps = [
            _RISER[0] <= rise <= _RISER[1] and _GOING[0] <= going <= _GOING[1]
            for (_, rise), (going, _) in pairwise(moves)
        ]
        if sum(steps) >= 3:
            return True
    return False


def _is_ruled(figure: Figure, sketch: Sketch) -> bool:
    """Whether level lines cross the rectangle round it from side to side, at many levels."""
    left, bottom, right, top = figure.polygon.bounds
    lines = figure.frame.local(sketch.lines[sketch.lines_in(around(figure.drawn, 0))])
    rules = lines[np.abs(lines[:, 1, 1] - lines[:, 0, 1]) < 1e-4 * (right - left)]
    rules = rules[(rules[:, 0, 1] > bottom + 0.25 * (top - bottom)) & (rules[:, 0, 1] < top)]
    rows = np.unique(np.round((rules[:, 0, 1] - bottom) / (top - bottom), 3), return_inverse=True)[1]
    covered = np.bincount(rows, np.ptp(np.clip(rules[:, :, 0], left, right), axis=1))
    return bool((covered > 0.95 * (right - left)).sum() >= _FEWEST_ROWS)


def _is_lettered_cells(figure: Figure, sketch: Sketch) -> bool:
    """As in a title block: lines close the rectangle round it, and there are words in it and beside it."""
    box = figure.frame.world_polygon(around(figure.polygon, 0))
    centres = [shapely.Point(text.centre) for text in sketch.texts_in(box)]
    if {figure.drawn.contains(centre) for centre in centres if box.contains(centre)} != {True, False}:
        return False
    slack = 1e-3 * size_of(box)
    lines = shapely.multilinestrings(sketch.lines[sketch.lines_in(box.exterior.buffer(slack))])
    is_square = bool((np.abs(np.diff(figure.polygon.exterior.coords, axis=0)).min(axis=1) < slack).all())
    return is_square and bool(shapely.covers(shapely.buffer(lines, slack), box.exterior))


def _could_be_a_plan(section: Section) -> bool:
    """Two walls that meet make a T or an L with square legs, evenly thick or very thin."""
    is_square = all(a[0] == b[0] or a[1] == b[1] for a, b in pairwise(section.outline))
    is_even = abs(section.stem_thickness - section.base_thickness) < 1
    return (
        is_square
        and section.key is None
        and (is_even or section.stem_height > _THIN_AS_A_PLAN * section.stem_thickness)
    )


def _has_one_plumb_stem(figure: Figure) -> bool:
    left, bottom, right, top = figure.polygon.bounds
    height = top - bottom
    stem = shapely.clip_by_rect(figure.polygon, left, bottom + 0.45 * height, right, bottom + 0.75 * height)
    width = stem.bounds[2] - stem.bounds[0]
    return (
        stem.geom_type == "Polygon" and width < 0.25 * height and 0.3 * height < right - left < 1.5 * height
    )


def _is_amid_other_lines(figure: Figure, sketch: Sketch) -> bool:
    """Whether linework leads on from it, with no clear space, until it is lost in something larger."""
    size = size_of(figure.drawn)
    area = around(figure.drawn, 0.1 * size)
    for _ in range(8):
        lines = sketch.lines[sketch.lines_in(area)]
        lines = lines[lengths(lines) < 4 * size]  # not the sheet's border
        (left, bottom), (right, top) = lines.min(axis=(0, 1)), lines.max(axis=(0, 1))
        if min(right - left, top - bottom) > _CROWD * size:
            return True
        grown = around(shapely.box(left, bottom, right, top), 0.1 * size)
        if grown.area < 1.01 * area.area:
            break
        area = grown
    return False
