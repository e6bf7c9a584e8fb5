"""Expands the blocks of a layout into one sketch, as it is seen from above."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from ezdxf.document import Drawing
from ezdxf.entities.dimension import Dimension as DimensionEntity
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.image import Wipeout
from ezdxf.entities.insert import Insert
from ezdxf.entities.polygon import DXFPolygon
from ezdxf.layouts.base import BaseLayout
from ezdxf.math import Vec3
from ezdxf.xclip import XClip
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from rw_bim.model.section import Point
from rw_bim.readers.dxf.drawn import entities
from rw_bim.readers.dxf.drawn.sketch import Dimension, Floats, Leader, Placement, Sketch, Stroke, Text
from rw_bim.readers.dxf.drawn.visible import Depth, Masks
from rw_bim.readers.recognition.drawing_words import hatch_role, line_role

APP_ID = "RWBIM"
OWN_LAYERS, OWN_SECTIONS = "RWBIM-", "RWBIM-SECTION"
_FARTHEST = 1e15  # drawing units; a double has no precision left beyond
_OPAQUE = {"REGION": "regions", "3DSOLID": "3D solids", "ACAD_PROXY_ENTITY": "objects of an add-on program"}


class _Chain(NamedTuple):
    handle: str
    layer: str
    linetype: str
    pattern: str | None  # of a hatch
    edges: int
    closed: bool
    data: Mapping[str, str] | None
    order: int


class _Place(NamedTuple):
    layer: str
    order: int  # in which the entities of a block are drawn


@dataclass
class _Content:
    """A block's entities, read once however often the block is placed."""

    chains: list[_Chain] = field(default_factory=list)
    ends: list[tuple[float, float, float]] = field(default_factory=list)  # two to each line
    letterings: list[tuple[_Place, entities.Lettering]] = field(default_factory=list)
    measurements: list[tuple[_Place, entities.Measurement]] = field(default_factory=list)
    leaders: list[tuple[_Place, tuple[Vec3, Vec3]]] = field(default_factory=list)
    inserts: list[tuple[_Place, Insert]] = field(default_factory=list)
    wipeouts: list[tuple[_Place, list[Vec3]]] = field(default_factory=list)

    @cached_property
    def lines(self) -> Floats:
        return np.reshape(self.ends, (-1, 2, 3))


def flatten(drawing: Drawing, layout: BaseLayout) -> Sketch:
    """What cannot be seen is left out, as is what we drew beside our own sections."""
    flattener = _Flattener(drawing)
    flattener.place(flattener.read(layout), np.eye(4), "0", Placement(), Depth())
    lines = np.concatenate([np.empty((0, 2, 2)), *flattener.lines])
    if not (np.abs(lines) < _FARTHEST).all():
        raise ValueError("a coordinate is endless or not a number")
    unread = tuple(sorted(flattener.unread))
    masks = Masks(flattener.wipeouts)
    is_masked = bool(flattener.wipeouts) or flattener.has_clips

    def shows(depth: Depth, *points: Point) -> bool:
        return not is_masked or any(masks.show(depth, point) for point in points)

    sketch = Sketch(
        lines,
        flattener.strokes,
        [text for depth, text in flattener.texts if shows(depth, text.centre)],
        [each for depth, each in flattener.dimensions if shows(depth, each.start, each.end)],
        [each for depth, each in flattener.leaders if shows(depth, *each)],
        unread,
    )
    return masks.applied(sketch, flattener.depths) if is_masked else sketch


class _Flattener:
    def __init__(self, drawing: Drawing) -> None:
        self.drawing = drawing
        layers = {entities.decoded(layer.dxf.name).upper(): layer for layer in drawing.layers}
        self.frozen = {name for name, layer in layers.items() if layer.is_frozen()}
        self.unseen = self.frozen | {name for name, layer in layers.items() if layer.is_off()}
        self.linetypes = {name: layer.dxf.linetype for name, layer in layers.items()}
        self.blocks: dict[str, _Content] = {}
        self.lines: list[Floats] = []
        self.count = 0
        self.strokes: list[Stroke] = []
        self.depths: list[Depth] = []  # one for each stroke
        self.texts: list[tuple[Depth, Text]] = []
        self.dimensions: list[tuple[Depth, Dimension]] = []
        self.leaders: list[tuple[Depth, Leader]] = []
        self.wipeouts: list[tuple[Depth, Polygon]] = []
        self.has_clips = False
        self.unread: set[str] = set()

    def read(self, layout: BaseLayout) -> _Content:
        content = _Content()
        for entity, order in _in_drawing_order(layout):
            if entity.dxftype() in _OPAQUE:
                self.unread.add(_OPAQUE[entity.dxftype()])
            elif entity.dxf.is_supported("invisible") and not entity.dxf.invisible:
                _add(entity, _Place(_layer(entity), order), content)
        return content

    def place(
        self, content: _Content, matrix: Floats, host_layer: str, placement: Placement, depth: Depth
    ) -> None:
        """`matrix` takes row vectors to the drawing; what lies on layer 0 takes on `host_layer`."""
        if content.chains:
            self._place_chains(content, matrix, host_layer, placement, depth)
        if content.letterings or content.measurements or content.leaders:
            self._place_notes(content, matrix, host_layer, depth)
        for (layer, order), corners in content.wipeouts:
            if self._shows(layer, host_layer) and (shape := _area(corners, matrix)):
                self.wipeouts.append((_at(depth, order), shape))
        for (layer, order), insert in content.inserts:
            layer = host_layer if layer == "0" else layer
            if layer.upper() not in self.frozen and not _is_ours(layer):
                self._place_insert(insert, matrix, layer, placement, _at(depth, order))

    def _shows(self, layer: str, host_layer: str) -> bool:
        layer = host_layer if layer == "0" else layer
        return layer.upper() not in self.unseen and not _is_ours(layer)

    def _place_chains(
        self, content: _Content, matrix: Floats, host_layer: str, placement: Placement, depth: Depth
    ) -> None:
        shown = [self._shows(chain.layer, host_layer) for chain in content.chains]
        for chain in (chain for chain, shows in zip(content.chains, shown, strict=True) if shows):
            layer = host_layer if chain.layer == "0" else chain.layer
            if chain.pattern is None:
                role = line_role(layer, chain.linetype or self.linetypes.get(layer.upper(), ""))
            else:
                role = hatch_role(layer, chain.pattern)
            self.strokes.append(
                Stroke(
                    chain.handle, layer, role, self.count, chain.edges, chain.closed, placement, chain.data
                )
            )
            self.depths.append(_at(depth, chain.order))
            self.count += chain.edges
        lines = content.lines
        if not all(shown):
            lines = lines[np.repeat(shown, [chain.edges for chain in content.chains])]
        with np.errstate(all="ignore"):
            self.lines.append(lines @ matrix[:3, :2] + matrix[3, :2])

    def _place_notes(self, content: _Content, matrix: Floats, host_layer: str, depth: Depth) -> None:
        (a, b), (c, d), (e, f), (x, y) = matrix[:, :2].tolist()

        def at(point: Vec3, shift: int = 1) -> Point:
            u, v, w = point.xyz
            return u * a + v * c + w * e + shift * x, u * b + v * d + w * f + shift * y

        for (layer, order), (text, centre, along, width) in content.letterings:
            dx, dy = at(along, 0)
            height = math.hypot(dx, dy)
            if text and _is_finite(*at(centre), height * width) and height and self._shows(layer, host_layer):
                placed = Text(text, at(centre), (dx / height, dy / height), height, height * width)
                self.texts.append((_at(depth, order), placed))
        for (layer, order), (text, start, end, along) in content.measurements:
            dx, dy = at(along, 0)
            length = math.hypot(dx, dy)
            if _is_finite(*at(start), *at(end), length) and length and self._shows(layer, host_layer):
                dimension = Dimension(text, at(start), at(end), (dx / length, dy / length))
                self.dimensions.append((_at(depth, order), dimension))
        for (layer, order), (tip, tail) in content.leaders:
            if _is_finite(*at(tip), *at(tail)) and self._shows(layer, host_layer):
                self.leaders.append((_at(depth, order), Leader(at(tip), at(tail))))

    def _place_insert(
        self, insert: Insert, outer: Floats, layer: str, placement: Placement, depth: Depth
    ) -> None:
        name = insert.dxf.get("name", "")
        block = self.drawing.blocks.get(name)
        if block is None or block.block is None:
            self.unread.add(f"the missing block {entities.decoded(name)!r}")
            return
        if block.block.is_xref and not len(block):
            self.unread.add(f"the external reference {entities.decoded(name)!r}")
        if name not in self.blocks:
            self.blocks[name] = self.read(block)
        blocks = (*placement.blocks, entities.decoded(name))
        for number, own in enumerate(_matrices(insert, Vec3(block.block.dxf.base_point))):
            with np.errstate(all="ignore"):
                matrix = own @ outer
            (a, b), (c, d) = matrix[:2, :2].tolist()
            scales = math.hypot(a, b), math.hypot(c, d)
            if min(scales) > 0:
                handles = (*placement.handles, insert.dxf.handle + (f".{number}" if number else ""))
                inner = Placement(handles, blocks, (c / scales[1], d / scales[1]), scales)
                self.place(self.blocks[name], matrix, layer, inner, self._clipped(depth, insert, matrix))

    def _clipped(self, depth: Depth, insert: Insert, matrix: Floats) -> Depth:
        if not insert.has_extension_dict or not (clip := XClip(insert)).is_clipping_enabled:
            return depth
        path = clip.get_block_clipping_path()
        inverted = path.is_inverted_clip
        shape: BaseGeometry | None = _area(
            Vec3.list(path.inner_polygon() if inverted else path.vertices), matrix
        )
        if shape is None:
            return depth
        if inverted:
            shape = shape.envelope.buffer(100 * shape.length, quad_segs=1).difference(shape)
        self.has_clips = True
        return Depth(depth.order, shape if depth.clip is None else shape.intersection(depth.clip))


def _in_drawing_order(layout: BaseLayout) -> Iterable[tuple[DXFEntity, int]]:
    """A table may give an entity another handle to be sorted by."""
    table = dict(layout.get_redraw_order())
    for number, entity in enumerate(layout):
        yield entity, int(table.get(entity.dxf.handle, entity.dxf.handle), 16) if table else number


def _at(depth: Depth, order: int) -> Depth:
    return Depth((*depth.order, order), depth.clip)


def _area(corners: list[Vec3], matrix: Floats) -> Polygon | None:
    """Two corners stand for a rectangle."""
    if len(corners) == 2:
        a, b = corners
        corners = [a, a.replace(x=b.x), b, a.replace(y=b.y)]
    with np.errstate(all="ignore"):
        points = np.reshape([corner.xyz for corner in corners], (-1, 3)) @ matrix[:3, :2] + matrix[3, :2]
    if len(points) < 3 or not _is_finite(*points.ravel()):
        return None
    shape = Polygon(points).buffer(0)
    return shape if isinstance(shape, Polygon) and shape.area else None


def _matrices(insert: Insert, base: Vec3) -> Iterable[Floats]:
    """One for each copy. Made here because ezdxf divides by the z scale, which flat drawings leave at 0."""
    dxf, ocs = insert.dxf, insert.ocs()
    along = Vec3.from_deg_angle(dxf.rotation)
    x, y = ocs.to_wcs(along), ocs.to_wcs(along.orthogonal())
    axes = x * (dxf.xscale or 1), y * (dxf.yscale or 1), ocs.uz * dxf.zscale
    origin = ocs.to_wcs(dxf.insert) - axes[0] * base.x - axes[1] * base.y - axes[2] * base.z
    for row in range(max(dxf.row_count, 1) if dxf.row_spacing else 1):
        for column in range(max(dxf.column_count, 1) if dxf.column_spacing else 1):
            shifted = origin + x * (column * dxf.column_spacing) + y * (row * dxf.row_spacing)
            yield np.array([*((*axis.xyz, 0) for axis in axes), (*shifted.xyz, 1)])


def _add(entity: DXFEntity, place: _Place, content: _Content) -> None:
    if isinstance(entity, Insert):
        content.inserts.append((place, entity))
        for attribute in entity.attribs:
            if not attribute.is_invisible and (text := entities.lettering(attribute)):
                content.letterings.append((place._replace(order=place.order + 1), text))  # over its block
    elif isinstance(entity, DimensionEntity):
        if measurement := entities.measurement(entity):
            content.measurements.append((place, measurement))
    elif isinstance(entity, Wipeout):
        content.wipeouts.append((place, entity.boundary_path_wcs()))
    else:
        _add_chains(entity, place, content)
        if text := entities.lettering(entity):
            content.letterings.append((place, text))
        content.leaders.extend((place, leader) for leader in entities.leaders(entity))


def _add_chains(entity: DXFEntity, place: _Place, content: _Content) -> None:
    layer, order = place
    for points in entities.chains(entity):
        if len(points) < 2:
            continue
        pattern = entity.dxf.get("pattern_name", "") if isinstance(entity, DXFPolygon) else None
        linetype = entity.dxf.linetype
        linetype = "" if linetype.upper() in ("BYLAYER", "BYBLOCK") else linetype
        closed = len(points) > 3 and points[0].isclose(points[-1], rel_tol=1e-14)
        data = _own_data(entity) if closed and layer.upper() == OWN_SECTIONS else None
        content.chains.append(
            _Chain(entity.dxf.handle, layer, linetype, pattern, len(points) - 1, closed, data, order)
        )
        for index in range(1, len(points)):
            content.ends += points[index - 1].xyz, points[index].xyz


def _own_data(entity: DXFEntity) -> Mapping[str, str] | None:
    if not entity.has_xdata(APP_ID):
        return None
    data: dict[str, str] = {}
    for code, value in entity.get_xdata(APP_ID):
        if code == 1000:
            key, _, text = entities.decoded(value).partition("=")
            data[key] = data.get(key, "") + text  # a long value comes in several strings
    return data


def _layer(entity: DXFEntity) -> str:
    name: str = entity.dxf.layer
    return name if name.isascii() and "\\" not in name else entities.decoded(name)


def _is_ours(layer: str) -> bool:
    return layer.upper().startswith(OWN_LAYERS) and layer.upper() != OWN_SECTIONS


def _is_finite(*values: float) -> bool:
    return all(abs(value) < _FARTHEST for value in values)
