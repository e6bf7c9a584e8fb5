"""What a drawing shows of a figure that may be a retaining wall's section."""

import math
from collections.abc import Iterator
from itertools import pairwise

import shapely

from rw_bim.model.section import Section
from rw_bim.readers.dxf.figures import Figure
from rw_bim.readers.dxf.ground import Soil
from rw_bim.readers.dxf.sketch import Sketch, around, lengths, size_of
from rw_bim.readers.dxf.titles import Titles
from rw_bim.readers.dxf.upright import QUARTER
from rw_bim.readers.recognition.declarations import declares_retaining
from rw_bim.readers.recognition.drawing_words import view_named
from rw_bim.readers.recognition.evidence import Evidence, Kind
from rw_bim.readers.recognition.shape import why_not_retaining

_WIDEST_TOP = 1500.0  # mm
_CROWD = 2.5  # times its size, both ways


def only_other_views(sketch: Sketch) -> str:
    """A title of a plan or an elevation, if the drawing has such titles and none of a section."""
    views = {view_named(text.text): text.text for text in sorted(sketch.texts, key=lambda text: text.height)}
    return "" if "section" in views else views.get("other", "")


def gather_evidence(
    figure: Figure,
    section: Section | None,
    titles: Titles,
    names: list[str],
    soil: Soil,
    sketch: Sketch,
    sheet_view: str,
) -> Iterator[Evidence]:
    """`names` are its layers and blocks; `sheet_view` is `only_other_views` of the sketch."""
    if titles.other_view:
        yield Evidence(Kind.NO_SECTION, f"it lies by the title {titles.other_view!r}")
    declaration = titles.declaration or next((name for name in names if declares_retaining(name)), "")
    is_section = bool(titles.section) or soil.shows_section
    if not is_section and not titles.declaration and _is_amid_other_lines(figure, sketch):
        yield Evidence(
            Kind.NO_SECTION, "it is part of a larger view, such as a plan, and nothing calls it a section"
        )
    objection = why_not_retaining(section) if section else ""
    if section and not is_section and section.stem_top_thickness > max(_WIDEST_TOP, 0.2 * section.top):
        yield Evidence(
            Kind.NO_SECTION, f"it is {section.stem_top_thickness:.0f} mm wide at the top, as an elevation is"
        )
    if declaration and (not objection or is_section or figure.slenderness > 1):
        yield Evidence(Kind.DECLARED, f"{declaration!r} declares a retaining wall")
    if titles.other_member and not soil.side:
        yield Evidence(Kind.SOMETHING_ELSE, f"it stands over the caption {titles.other_member!r}")
    if not objection and not is_section and not soil.side:
        objection = _why_no_section(figure, section, sheet_view)
    if objection:
        yield Evidence(Kind.SOMETHING_ELSE, objection)
    yield Evidence(Kind.SHAPE, "it has a retaining wall's shape")


def _why_no_section(figure: Figure, section: Section | None, sheet_view: str) -> str:
    """Where its shape is all that speaks for it."""
    if sheet_view and (section is None or _could_be_a_plan(section)):
        return f"the drawing's only titles are such as {sheet_view!r}, and nothing calls it a section"
    if (
        figure.frame.is_turned
        and not figure.turned_with
        and abs(math.remainder(figure.frame.angle, QUARTER)) < 1e-3
    ):
        return "it lies on its side or upside down, and nothing calls it a wall"
    if section is None and not _has_one_plumb_stem(figure):
        return "its shape is not that of a cantilever or gravity wall"
    return ""


def _could_be_a_plan(section: Section) -> bool:
    """Two walls that meet make a T or an L with square legs, evenly thick or very thin."""
    is_square = all(a[0] == b[0] or a[1] == b[1] for a, b in pairwise(section.outline))
    is_even = abs(section.stem_thickness - section.base_thickness) < 1
    return (
        is_square and section.key is None and (is_even or section.stem_height > 18 * section.stem_thickness)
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
