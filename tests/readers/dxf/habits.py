"""The ways in which drafters draw an outline, and what they draw round it. Each takes a pen and a shape."""

import math

import shapely
from ezdxf.xclip import XClip

from tests.readers.dxf.drafting import box, edges


def closed_polyline(pen, shape):
    pen.polyline(shape.outline)


def old_style_polyline(pen, shape):
    pen.space.add_polyline2d([pen.at(point) for point in shape.outline[::-1]], close=True)


def unclosed_flag(pen, shape):
    pen.polyline([*shape.outline, shape.outline[0]], closed=False)


def last_edge_missing(pen, shape):
    pen.polyline(shape.outline[::-1][-1:] + shape.outline[::-1][:-1], closed=False)


def retraced_edge(pen, shape):
    points, at = shape.outline, pen.rng.randrange(1, len(shape.outline) - 1)
    pen.polyline([*points[: at + 1], points[at - 1], *points[at:]])


def loose_lines(pen, shape):
    for edge in pen.rng.sample(edges(shape.outline), len(shape.outline)):
        pen.line(*pen.rng.sample(edge, 2))


def _along(start, end, distance):
    share = distance / math.dist(start, end)
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def gaps_and_overshoots(pen, shape):
    for start, end in edges(shape.outline):
        pen.line(_along(start, end, pen.rng.uniform(-6, 6)), _along(end, start, pen.rng.uniform(-6, 6)))


def ends_not_snapped(pen, shape):
    for edge in edges(shape.outline):
        pen.line(*((x + pen.rng.uniform(-0.5, 0.5), y + pen.rng.uniform(-0.5, 0.5)) for x, y in edge))


def doubled_and_overlapping(pen, shape):
    for start, end in edges(shape.outline):
        length = math.dist(start, end)
        if pen.rng.random() < 0.5:
            pen.lines([start, end, start])
        else:
            pen.line(start, _along(start, end, 0.7 * length))
            pen.line(_along(start, end, 0.4 * length), end)


def hatch_only(pen, shape):
    pen.hatch(shape.outline)


def hatch_of_edges(pen, shape):
    path = pen.space.add_hatch().paths.add_edge_path()
    for start, end in edges(shape.outline):
        path.add_line(pen.at(start), pen.at(end))


def outline_and_hatch(pen, shape):
    hatch_only(pen, shape)
    loose_lines(pen, shape)


def exploded_hatch(pen, shape):
    loose_lines(pen, shape)
    concrete = shapely.Polygon(shape.outline)
    for start in range(-12_037, 12_000, 190):
        ray = shapely.LineString([(start, -3000), (start + 15_000, 12_000)])
        for part in shapely.get_parts(concrete.intersection(ray)):
            if part.length:
                pen.line(*part.coords)


def separate_shapes(pen, shape):
    for part in (shape.stem, box(0, 0, shape.width, shape.base), shape.downstand):
        if part:
            pen.polyline(part)


def separate_hatches(pen, shape):
    for part in (shape.stem, box(0, 0, shape.width, shape.base), shape.downstand):
        if part:
            pen.hatch(part)


def stem_standing_on_base(pen, shape):
    pen.lines(box(0, 0, shape.width, shape.base), closed=True)
    pen.lines(shape.stem)
    pen.lines(shape.downstand)


def stem_through_base(pen, shape):
    pen.polyline([(shape.rear, -shape.key), *shape.stem, (shape.toe, -shape.key)])
    pen.polyline(box(0, 0, shape.width, shape.base))


def kicker_and_joints(pen, shape):
    kicker = [(shape.rear_at(shape.base + 100), shape.base + 100), (shape.toe, shape.base + 100)]
    points = shape.outline
    at = points.index(shape.stem[1])
    pen.lines([*points[:at], kicker[0], *points[at : at + 2], kicker[1], *points[at + 2 :]], closed=True)
    pen.line(*kicker)
    pen.line(shape.stem[0], shape.stem[3])


def reversed_extrusion(pen, shape):
    points = [(-x, y) for x, y in map(pen.at, shape.outline)]
    pen.space.add_lwpolyline(points, close=True, dxfattribs={"extrusion": (0, 0, -1)})


def nested_blocks(pen, shape):
    """Drawn in mm about a base point; the references scale, mirror and turn it."""
    inner = pen.drawing.blocks.new("INNER", base_point=(500, -200))
    for start, end in edges([(x + 500, y - 200) for x, y in shape.outline]):
        inner.add_line(start, end)
    pen.drawing.blocks.new("OUTER").add_blockref("INNER", (0, 0)).dxf.unprotected_set("zscale", 0)
    scales = {"xscale": (-1 if pen.mirrored else 1) / pen.scale, "yscale": 1 / pen.scale}
    pen.space.add_blockref("OUTER", pen.origin, dxfattribs=scales | {"rotation": pen.turn})


def one_edge_dashed(pen, shape):
    lines = edges(shape.outline)
    pen.line(*lines.pop(pen.rng.randrange(len(lines))), linetype="DASHED")
    for edge in lines:
        pen.line(*edge)


def grooved(pen, shape):
    points, level = shape.outline, shape.base + 0.4 * shape.height
    at = points.index(shape.stem[2]) + 1
    notch = pen.rng.choice([[(0, 20), (20, 0), (0, -20)], [(0, 25), (15, 15), (15, -15), (0, -25)]])
    pen.polyline([*points[:at], *((shape.toe + x, level + y) for x, y in notch), *points[at:]])


def split_by_a_pipe(pen, shape):
    """In an upright view, as only there is the gap known to lie in a stem."""
    if pen.turn:
        return closed_polyline(pen, shape)
    low = shape.base + pen.rng.uniform(200, 700)
    pipe = shapely.Polygon([(-9000, low - 100), (9000, low + 100), (9000, low + 175), (-9000, low - 25)])
    for part in shapely.Polygon(shape.outline).difference(pipe).geoms:
        pen.polyline(part.exterior.coords[:-1])
    return pen.text("75 WEEP HOLE", (shape.toe - 700, low))


def old_heel_wiped_out(pen, shape):
    pen.polyline([(x + 700 * (x == shape.width), y) for x, y in shape.outline])
    pen.space.add_wipeout(
        [pen.at(point) for point in box(shape.width, -50, shape.width + 900, shape.base + 50)]
    )
    pen.line((shape.width, 0), (shape.width, shape.base))


def clipped_block(pen, shape):
    """The block holds a second wall, which the clip hides."""
    block = pen.drawing.blocks.new("DETAILS")
    for shift in (0, 20_000):
        block.add_lwpolyline([pen.at((x + shift, y)) for x, y in shape.outline], close=True)
    window = box(-500, -2000, shape.width + 500, shape.top + 500)
    XClip(pen.space.add_blockref("DETAILS", (0, 0))).set_block_clipping_path(map(pen.at, window))


OUTLINES = [
    one_edge_dashed,
    grooved,
    split_by_a_pipe,
    old_heel_wiped_out,
    clipped_block,
    closed_polyline,
    old_style_polyline,
    unclosed_flag,
    last_edge_missing,
    retraced_edge,
    loose_lines,
    gaps_and_overshoots,
    ends_not_snapped,
    doubled_and_overlapping,
    hatch_only,
    hatch_of_edges,
    outline_and_hatch,
    exploded_hatch,
    separate_shapes,
    separate_hatches,
    stem_standing_on_base,
    stem_through_base,
    kicker_and_joints,
    reversed_extrusion,
    nested_blocks,
]


def bars(pen, shape):
    pen.lines([(shape.toe + 50, shape.top - 50), (shape.toe + 50, 75), (shape.toe + 500, 75)])
    pen.line((shape.rear - 50, 75), (shape.rear_at(shape.top) - 50, shape.top - 50))
    for level in (75, shape.base - 50):
        pen.line((50, level), (shape.width - 50, level))
    for level in range(int(shape.base), int(shape.top) - 80, 400):
        pen.space.add_circle(pen.at((shape.toe + 66, level)), 8 / pen.scale)


def closed_cage(pen, shape):
    pen.polyline(shapely.Polygon(shape.outline).buffer(-50, join_style="mitre").exterior.coords[:-1])


def dimensions(pen, shape):
    pen.dimension((0, 0), (shape.width, 0), (0, -shape.key - 500))
    pen.dimension((0, shape.base), (shape.toe, shape.top), (-500, 0))
    pen.dimension((shape.toe, shape.base), (shape.rear, shape.base), (0, shape.base + 600))


def exploded_dimensions(pen, shape):
    """The extension lines start on the corners, so that they close shapes of their own."""
    low = -shape.key - 400
    xs = sorted({0, shape.toe, shape.rear, shape.width})
    for x in xs:
        pen.line((x, 0), (x, low - 60))
    pen.line((0, low), (shape.width, low))
    for x, y in ((0, 0), (0, shape.base), (shape.toe, shape.top)):
        pen.line((x, y), (-1260, y))
    pen.line((-1200, 0), (-1200, shape.top))
    for x, _ in shape.stem[1:3]:
        pen.line((x, shape.top), (x, shape.top + 360))
    pen.line((shape.toe, shape.top + 300), (shape.stem[1][0], shape.top + 300))


def ground_lines(pen, shape):
    pen.line(shape.stem[1], (shape.width + 2000, shape.top))
    pen.line((-2000, shape.base + 300), (shape.toe, shape.base + 300))


def blinding(pen, shape):
    for left, right in (
        [(-100, shape.toe), (shape.rear, shape.width + 100)] if shape.key else [(-100, shape.width + 100)]
    ):
        pen.lines(box(left, -75, right, 0), closed=True)


def drainage_layer(pen, shape):
    level = shape.top - 300
    pen.lines([(shape.rear + 300, shape.base), (shape.rear + 300, level), (shape.rear_at(level), level)])


def backfill(pen, shape):
    far = shape.width + 1500
    corners = [(shape.width, 0), (shape.width + 300, 0), (far, shape.top), *shape.stem[1::-1]]
    pen.polyline([*corners, (shape.width, shape.base)])


def centre_line(pen, shape):
    x = shape.toe + shape.top_thickness / 2
    pen.line((x, -shape.key - 300), (x, shape.top + 300))


def weep_hole(pen, shape):
    for level in (shape.base + 500, shape.base + 575):
        pen.line((shape.toe, level), (shape.rear_at(level + 20), level + 20))


def fence_post(pen, shape):
    pen.polyline(box(shape.toe + 70, shape.top, shape.toe + 120, shape.top + 1100))


def elevation_and_plan(pen, shape):
    left = shape.width + 3000
    pen.polyline(box(left, 0, left + 12_000, shape.base))
    for panel in range(3):
        pen.polyline(box(left + 4000 * panel, shape.base, left + 4000 * (panel + 1), shape.top - 400 * panel))
    pen.text("ELEVATION", (left + 6000, -700), 200)
    low = -shape.key - 12_000
    corner = [(0, 0), (7000, 0), (7000, 300), (300, 300), (300, 6000), (0, 6000)]
    pen.polyline([(left + x, low + y) for x, y in corner])
    pen.text("PLAN", (left + 3500, low - 700), 200)


def border(pen, shape):
    pen.polyline(box(-6000, -16_000, 30_000, 12_000))
    pen.lines([(20_000, -16_000), (20_000, -13_500), (30_000, -13_500)])
    pen.line((20_000, -15_000), (30_000, -15_000))
    pen.line((24_000, -16_000), (24_000, -15_000))


def numbered_dimensions(pen, shape):
    """Exploded, in the drawing's own unit, with a dot at each end."""
    for start, end in ((0, shape.toe), (shape.toe, shape.rear), (shape.rear, shape.width)):
        if end > start:
            pen.exploded_dimension(
                start, end, shape.base + 340, f"{(end - start) / pen.scale:.6g}", dots=True
            )
    pen.exploded_dimension(0, shape.top, -900, f"{shape.top / pen.scale:.6g}", plumb=True)


def masked_label(pen, shape):
    middle = shape.base + shape.height / 2
    pen.space.add_wipeout(
        [pen.at(point) for point in box(shape.toe - 500, middle, shape.toe + 60, middle + 200)]
    )
    pen.text("FAIR FACE", (shape.toe - 250, middle + 100), 70)


def plan_close_below(pen, shape):
    """Its title stands above it."""
    top = -shape.key - 2200
    pen.polyline(box(0, top - 3000, shape.width, top))
    pen.text("PLAN OF BASE", (shape.width / 2, top + 200), 150)


CLUTTER = [
    numbered_dimensions,
    masked_label,
    plan_close_below,
    bars,
    closed_cage,
    dimensions,
    exploded_dimensions,
    ground_lines,
    blinding,
    drainage_layer,
    backfill,
    centre_line,
    weep_hole,
    fence_post,
    elevation_and_plan,
    border,
]
