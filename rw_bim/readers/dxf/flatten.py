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
from ezdxf.entities.insert import Insert
from ezdxf.entities.polygon import DXFPolygon
from ezdxf.math import Vec3

from rw_bim.model.section import Point
from rw_bim.readers.dxf import entities
from rw_bim.readers.dxf.sketch import Dimension, Floats, Leader, Placement, Sketch, Stroke, Text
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


@dataclass
class _Content:
    """A block's entities, read once however often the block is placed."""

    chains: list[_Chain] = field(default_factory=list)
    ends: list[tuple[float, float, float]] = field(default_factory=list)  # two to each line
    letterings: list[tuple[str, entities.Lettering]] = field(default_factory=list)  # each with its layer
    measurements: list[tuple[str, entities.Measurement]] = field(default_factory=list)
    leaders: list[tuple[str, tuple[Vec3, Vec3]]] = field(default_factory=list)
    inserts: list[Insert] = field(default_factory=list)

    @cached_property
    def lines(self) -> Floats:
        return np.reshape(self.ends, (-1, 2, 3))


def flatten(drawing: Drawing, layout: Iterable[DXFEntity]) -> Sketch:
    """What is frozen, switched off or invisible is left out, as is what we drew beside our own sections."""
    flattener = _Flattener(drawing)
    flattener.place(flattener.read(layout), np.eye(4), "0", Placement())
    lines = np.concatenate([np.empty((0, 2, 2)), *flattener.lines])
    if not (np.abs(lines) < _FARTHEST).all():
        raise ValueError("a coordinate is endless or not a number")
    unread = tuple(sorted(flattener.unread))
    return Sketch(lines, flattener.strokes, flattener.texts, flattener.dimensions, flattener.leaders, unread)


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
        self.texts: list[Text] = []
        self.dimensions: list[Dimension] = []
        self.leaders: list[Leader] = []
        self.unread: set[str] = set()

    def read(self, layout: Iterable[DXFEntity]) -> _Content:
        content = _Content()
        for entity in layout:
            if entity.dxftype() in _OPAQUE:
                self.unread.add(_OPAQUE[entity.dxftype()])
            elif entity.dxf.is_supported("invisible") and not entity.dxf.invisible:
                _add(entity, content)
        return content

    def place(self, content: _Content, matrix: Floats, host_layer: str, placement: Placement) -> None:
        """`matrix` takes row vectors to the drawing; what lies on layer 0 takes on `host_layer`."""
        if content.chains:
            self._place_chains(content, matrix, host_layer, placement)
        if content.letterings or content.measurements or content.leaders:
            self._place_notes(content, matrix, host_layer)
        for insert in content.inserts:
            layer = _layer(insert)
            layer = host_layer if layer == "0" else layer
            if layer.upper() not in self.frozen and not _is_ours(layer):
                self._place_insert(insert, matrix, layer, placement)

    def _shows(self, layer: str, host_layer: str) -> bool:
        layer = host_layer if layer == "0" else layer
        return layer.upper() not in self.unseen and not _is_ours(layer)

    def _place_chains(self, content: _Content, matrix: Floats, host_layer: str, placement: Placement) -> None:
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
            self.count += chain.edges
        lines = content.lines
        if not all(shown):
            lines = lines[np.repeat(shown, [chain.edges for chain in content.chains])]
        with np.errstate(all="ignore"):
            self.lines.append(lines @ matrix[:3, :2] + matrix[3, :2])

    def _place_notes(self, content: _Content, matrix: Floats, host_layer: str) -> None:
        (a, b), (c, d), (e, f), (x, y) = matrix[:, :2].tolist()

        def at(point: Vec3, shift: int = 1) -> Point:
            u, v, w = point.xyz
            return u * a + v * c + w * e + shift * x, u * b + v * d + w * f + shift * y

        for layer, (text, centre, along, width) in content.letterings:
            dx, dy = at(along, 0)
            height = math.hypot(dx, dy)
            if text and _is_finite(*at(centre), height * width) and height and self._shows(layer, host_layer):
                self.texts.append(Text(text, at(centre), (dx / height, dy / height), height, height * width))
        for layer, (text, start, end, along) in content.measurements:
            dx, dy = at(along, 0)
            length = math.hypot(dx, dy)
            if _is_finite(*at(start), *at(end), length) and length and self._shows(layer, host_layer):
                self.dimensions.append(Dimension(text, at(start), at(end), (dx / length, dy / length)))
        for layer, (tip, tail) in content.leaders:
            if _is_finite(*at(tip), *at(tail)) and self._shows(layer, host_layer):
                self.leaders.append(Leader(at(tip), at(tail)))

    def _place_insert(self, insert: Insert, outer: Floats, layer: str, placement: Placement) -> None:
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
                self.place(self.blocks[name], matrix, layer, inner)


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


def _add(entity: DXFEntity, content: _Content) -> None:
    layer = _layer(entity)
    if isinstance(entity, Insert):
        content.inserts.append(entity)
        for attribute in entity.attribs:
            if not attribute.is_invisible and (text := entities.lettering(attribute)):
                content.letterings.append((layer, text))
    elif isinstance(entity, DimensionEntity):
        if measurement := entities.measurement(entity):
            content.measurements.append((layer, measurement))
    else:
        _add_chains(entity, layer, content)
        if text := entities.lettering(entity):
            content.letterings.append((layer, text))
        content.leaders.extend((layer, leader) for leader in entities.leaders(entity))


def _add_chains(entity: DXFEntity, layer: str, content: _Content) -> None:
    for points in entities.chains(entity):
        if len(points) < 2:
            continue
        pattern = entity.dxf.get("pattern_name", "") if isinstance(entity, DXFPolygon) else None
        linetype = entity.dxf.linetype
        linetype = "" if linetype.upper() in ("BYLAYER", "BYBLOCK") else linetype
        closed = len(points) > 3 and points[0].isclose(points[-1], rel_tol=1e-14)
        data = _own_data(entity) if closed and layer.upper() == OWN_SECTIONS else None
        content.chains.append(
            _Chain(entity.dxf.handle, layer, linetype, pattern, len(points) - 1, closed, data)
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
