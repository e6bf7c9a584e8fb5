"""A copy of the user's own drawing, with our bars drawn into its sections."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median

import shapely
from ezdxf import disassemble
from ezdxf.document import Drawing
from ezdxf.entities.line import Line as LineEntity
from shapely.affinity import affine_transform

from rw_bim.formats.dxf import open_dxf
from rw_bim.model.limits import DEFAULT_LIMITS, Limits
from rw_bim.model.results import WallResult
from rw_bim.model.section import Point
from rw_bim.writers.drawing.dxf_entities import Plotter, is_design_result
from rw_bim.writers.drawing.paper.canvas import Canvas
from rw_bim.writers.drawing.paper.layers import Layer
from rw_bim.writers.drawing.paper.lettering import MEDIUM
from rw_bim.writers.drawing.paper.primitives import Box, Text
from rw_bim.writers.drawing.sheet.title_block import verdict
from rw_bim.writers.drawing.views.cuts import Cut, call_out_bars, cuts_of, draw_bars
from rw_bim.writers.drawing.views.selection import scale_for

_SECTION_SIZE = 180.0  # mm on paper: sets the size of our text beside a section
_REACH = 110.0  # mm on paper round a section, within which our text keeps clear of the user's
_TEXTS = ("TEXT", "MTEXT", "ATTRIB")


def write_marked_source(
    results: Sequence[WallResult], source: Path, path: Path, limits: Limits = DEFAULT_LIMITS
) -> None:
    """Whatever an earlier run drew in the source goes, so that no stale bar is left."""
    drawing = open_dxf(source, limits)
    _remove_earlier_marks(drawing)
    drawn = list(_shapes(drawing))
    tree = shapely.STRtree(drawn)
    ours: list[shapely.Geometry] = []
    cuts = [
        (result, cut)
        for result in results
        for cut in cuts_of(result)
        if cut.segment.in_drawing and cut.section is cut.segment.section
    ]
    sizes = [max(cut.section.top, cut.section.base_width) for _, cut in cuts]
    scale = scale_for((median(sizes or [0]), _SECTION_SIZE))  # one size of text throughout
    for result, cut in cuts:
        ours += _mark(drawing, result, cut, Canvas(scale), tree, ours)
    drawing.saveas(path)


def _remove_earlier_marks(drawing: Drawing) -> None:
    for layout in drawing.layouts:
        for entity in [entity for entity in layout if is_design_result(entity)]:
            layout.delete_entity(entity)


def _shapes(drawing: Drawing) -> Iterator[shapely.Geometry]:
    """Every line of the model space, and a box round each text."""
    for whole in drawing.modelspace():
        if isinstance(whole, LineEntity):  # by far the commonest, and quicker this way
            yield shapely.LineString((whole.dxf.start.vec2, whole.dxf.end.vec2))
            continue
        try:
            for part in disassemble.to_primitives(disassemble.recursive_decompose([whole])):
                for path in part.path.sub_paths() if part.path else ():
                    points = [(point.x, point.y) for point in path.flattening(math.inf, 4)]
                    is_text = part.entity.dxftype() in _TEXTS
                    if len(points) > 1:
                        yield (
                            shapely.LineString(points).convex_hull if is_text else shapely.LineString(points)
                        )
        except Exception:  # what ezdxf cannot draw is kept in the copy; it only cannot be avoided
            continue


def _mark(
    drawing: Drawing,
    result: WallResult,
    cut: Cut,
    canvas: Canvas,
    drawn: shapely.STRtree,
    ours: Sequence[shapely.Geometry],
) -> list[shapely.Geometry]:
    """Returns the boxes of the texts that it adds, in the drawing's coordinates."""
    assert cut.segment.in_drawing
    a, b, d, e, x, y = cut.segment.in_drawing
    # Text lies along the base, and is never mirrored or upside down.
    turn = 90 - (90 - round(math.degrees(math.atan2(d, a)), 6)) % 180
    plotter = Plotter(drawing.modelspace(), (x, y), canvas.scale * math.sqrt(abs(a * e - b * d)), turn)
    cos, sin = (ratio(math.radians(turn)) / plotter.scale for ratio in (math.cos, math.sin))

    def paper(point: Point) -> Point:
        east, north = a * point[0] + b * point[1], d * point[0] + e * point[1]
        return cos * east + sin * north, cos * north - sin * east

    outline = [paper(point) for point in cut.section.outline]
    box = Box.around(outline)
    canvas.keep_clear(shapely.Polygon(outline))
    near = shapely.Polygon([plotter.place(point) for point in box.grown(_REACH).points])
    to_paper = (cos, sin, -sin, cos, -cos * x - sin * y, sin * x - cos * y)
    for shape in (*drawn.geometries[drawn.query(near)], *(shape for shape in ours if near.intersects(shape))):
        canvas.keep_clear(affine_transform(shape, to_paper), math.inf if shapely.area(shape) else 0.5)

    call_out_bars(canvas, draw_bars(canvas, cut, paper))
    if result.status != "pass":
        text = Text(verdict(result), (box.centre[0], box.top + 4), Layer.STAMP, MEDIUM, "centre")
        canvas.add(canvas.nearest_free([text]))
    plotter.draw(canvas.figures)
    texts = [figure for figure in canvas.figures if isinstance(figure, Text)]
    return [shapely.Polygon([plotter.place(point) for point in text.points]) for text in texts]
