"""The closed shapes of a sketch: drawn as such, or bounded by loose lines."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import shapely
from shapely import Polygon, STRtree

from rw_bim.readers.dxf.drawn.sketch import Floats, Sketch, lengths
from rw_bim.readers.dxf.shapes.network import (
    Network,
    Repair,
    joined_at_ends,
    joined_at_tees,
    loops,
    without_rungs,
)
from rw_bim.readers.recognition.drawing_words import Role

_MOST_CORNERS = 2000


class Source(IntEnum):
    """How a shape was drawn, the surest first."""

    POLYLINE = 0
    LOOP = 1  # lines that meet end to end
    HATCH = 2
    UNCLOSED = 3  # a polyline that lacks its last edge
    MEMBER = 4  # lines that also end on one another, less those that run across it
    FACE = 5  # the same, with those
    FIGURE = 6  # the boundary round several faces


@dataclass(frozen=True, eq=False)
class Piece:
    polygon: Polygon
    source: Source
    strokes: tuple[int, ...]
    layers: frozenset[str]
    is_bridged: bool = False  # across a gap in its stem

    @property
    def may_be_a_part(self) -> bool:
        return self.source not in (Source.UNCLOSED, Source.FIGURE)


def find_pieces(sketch: Sketch, roles: Collection[Role]) -> tuple[list[Piece], list[Repair]]:
    """The shapes that strokes of these roles make, each once, and the repairs that it took."""
    wanted = np.array([stroke.role in roles and stroke.data is None for stroke in sketch.strokes], bool)
    is_line = wanted & np.array([stroke.role != "hatch" for stroke in sketch.strokes], bool)
    chosen = (is_line | _stray_edges(sketch, is_line))[sketch.stroke_of]
    at_ends = joined_at_ends(sketch.lines[chosen], sketch.stroke_of[chosen])
    at_tees = joined_at_tees(at_ends)
    members = without_rungs(at_tees)
    rings = [
        *_drawn(sketch, np.flatnonzero(wanted).tolist()),
        *_traced(at_ends, Source.LOOP),
        *_traced(at_tees, Source.FACE),
        *(_traced(members, Source.MEMBER) if len(members.edges) < len(at_tees.edges) else ()),
    ]
    rings = [ring for ring in rings if 3 <= len(ring[0]) <= _MOST_CORNERS]
    if not rings:
        return [], at_tees.repairs
    owners = np.repeat(np.arange(len(rings)), [len(points) for points, _, _ in rings])
    boundaries = shapely.linearrings(np.concatenate([points for points, _, _ in rings]), indices=owners)
    polygons = np.asarray(shapely.polygons(boundaries))
    anticlockwise = np.asarray(shapely.is_ccw(boundaries))
    areas, bounds = shapely.area(polygons), shapely.bounds(polygons)
    pieces: dict[tuple[float, ...], Piece] = {}
    for index in np.flatnonzero(shapely.is_valid(polygons) & (areas > 0)).tolist():
        _, source, strokes = rings[index]
        if source == Source.LOOP and _doubles_back(polygons[index]):
            continue
        if source in (Source.LOOP, Source.MEMBER, Source.FACE) and not anticlockwise[index]:
            source = Source.FIGURE
        key = (*bounds[index].tolist(), float(f"{areas[index]:.6g}"))
        if key not in pieces or source < pieces[key].source:
            distinct = tuple(sorted(set(strokes)))
            layers = frozenset(sketch.strokes[stroke].layer for stroke in distinct)
            pieces[key] = Piece(polygons[index], source, distinct, layers)
    return list(pieces.values()), at_tees.repairs


def _stray_edges(sketch: Sketch, is_line: np.ndarray) -> np.ndarray:
    """Single lines that fill a gap between the others, and have another linetype or layer by accident."""
    roles = np.array([stroke.role if stroke.edges == 1 else "" for stroke in sketch.strokes], str)
    stray: np.ndarray = np.isin(roles, ("hidden", "ground", "annotation")) & ~is_line
    if not stray.any() or not is_line.any():
        return np.zeros(len(is_line), bool)
    lines = sketch.lines[stray[sketch.stroke_of]]
    tree = STRtree(np.asarray(shapely.points(sketch.lines[is_line[sketch.stroke_of]].reshape(-1, 2))))
    ends, _ = tree.query(
        np.asarray(shapely.points(lines.reshape(-1, 2))), "dwithin", np.repeat(1e-3 * lengths(lines), 2)
    )
    met = np.bincount(ends, minlength=2 * len(lines)).reshape(-1, 2)
    loose = (met == 1).sum(axis=1)
    stray[stray] = (met > 0).all(axis=1) & (loose >= np.where(roles[stray] == "hidden", 1, 2))
    return stray


def _doubles_back(polygon: Polygon) -> bool:
    """As a loop does that follows two lines which overlap; only rounding makes such a shape valid."""
    return polygon.minimum_clearance < 1e-5 * polygon.length


def _drawn(sketch: Sketch, strokes: list[int]) -> Iterator[tuple[Floats, Source, list[int]]]:
    for index in strokes:
        stroke = sketch.strokes[index]
        if stroke.closed:
            source = Source.HATCH if stroke.role == "hatch" else Source.POLYLINE
            yield sketch.points(stroke)[:-1], source, [index]
        elif stroke.edges >= 5 and not stroke.is_cut:
            points = sketch.points(stroke)
            if _lacks_a_square_edge(points):
                yield points, Source.UNCLOSED, [index]


def _lacks_a_square_edge(points: Floats) -> bool:
    """Whether the edge that would close a polyline stands square to its first or its last."""
    missing = points[0] - points[-1]
    return any(
        abs(missing @ edge) < 1e-3 * np.hypot(*missing) * np.hypot(*edge)
        for edge in (points[1] - points[0], points[-1] - points[-2])
    )


def _traced(network: Network, source: Source) -> Iterator[tuple[Floats, Source, list[int]]]:
    for nodes, strokes in loops(network):
        yield network.nodes[nodes], source, strokes
